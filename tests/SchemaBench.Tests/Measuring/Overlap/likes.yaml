description: A stored count of likes, where a second like is refused as a duplicate, and posts tie in their counts.
data:
  users: { count: 300, fields: { _id: { sequence: 1 } } }
  posts: { count: 100, fields: { _id: { sequence: 1 } } }
  likes: { count: 100, fields: { user: { ref: users._id, unique: true }, post: &post { ref: posts._id } } }
operations:
  top: { ordered: true }
  count: { parameters: { post: *post } }
  like: { requests: 1, parameters: { user: { ref: users._id }, post: *post } }
designs:
  counted:
    collections: &stored
      likes: { from: likes, indexes: ["{ user: 1, post: 1 }, { unique: true }"] }
      posts:
        from: posts
        pipeline: |
          [{ $lookup: { from: "likes", localField: "_id", foreignField: "post", as: "likes" } },
           { $set: { likes: { $size: "$likes" } } }]
    operations:
      top: &top |
        db.posts.find({}, { likes: 1 }).sort({ likes: -1 }).limit(3)
      count: &count |
        db.posts.find({ _id: params.post }, { likes: 1 })
      like: |
        db.likes.insertOne({ user: params.user, post: params.post })
        db.posts.updateOne({ _id: params.post }, { $inc: { likes: 1 }, $currentDate: { at: { $type: "timestamp" } } })
  recounted:
    collections: *stored
    operations:
      top: *top
      count: *count
      like: |
        db.likes.insertOne({ user: params.user, post: params.post })
        db.posts.updateOne({ _id: params.post }, { $set: { likes: db.likes.countDocuments({ post: params.post }) },
          $currentDate: { at: { $type: "timestamp" } } })
