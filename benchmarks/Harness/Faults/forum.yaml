description: A forum's posts, found by tag and by topic, with or without a summary for each topic.
data:
  topics: { count: 500, fields: { _id: { sequence: 1 } } }
  posts:
    count: 5000
    fields:
      _id: { sequence: 1 }
      topic: { ref: topics._id, skew: 0.8 }
      score: { int: [-20, 300] }
      tags: { array: [0, 3], of: { int: [1, 400] } }
      hidden: { oneOf: [false, true], weights: [300, 1], missingRate: 0.3 }
operations:
  best-of-topic:
    description: Posts tie on their score.
    ordered: true
    parameters:
      topic: { ref: topics._id }
  topic-totals:
    parameters:
      topic: { ref: topics._id }
  tagged:
    parameters:
      tag: { ref: posts.tags }
      least: { int: [0, 300] }
  post:
    parameters:
      id: { sequence: 100000 }
      topic: { ref: topics._id }
      score: { int: [-20, 300] }
      tags: { array: [0, 3], of: { int: [1, 400] } }
designs:
  flat:
    collections:
      posts: { from: posts, indexes: ["{ topic: 1, score: -1 }", "{ tags: 1 }"] }
    operations:
      best-of-topic: |
        db.posts.find({ topic: params.topic, hidden: { $ne: true } }, { score: 1 }).sort({ score: -1 }).limit(10)
      topic-totals: |
        db.posts.aggregate([
          { $match: { topic: params.topic } },
          { $group: { _id: "$topic", posts: { $sum: 1 }, best: { $max: "$score" },
                      liked: { $sum: { $cond: [{ $gt: ["$score", 100] }, 1, 0] } } } }])
      tagged: |
        db.posts.find({ tags: params.tag, score: { $gte: params.least } }, { _id: 1 })
      post: |
        db.posts.insertOne({ _id: params.id, topic: params.topic, score: params.score, tags: params.tags })
  summarized:
    collections:
      posts: { from: posts, indexes: ["{ tags: 1, score: 1 }"] }
      tops:
        from: posts
        pipeline: |
          [{ $match: { hidden: { $ne: true } } },
           { $group: { _id: "$topic", top: { $topN: { n: 10, sortBy: { score: -1, _id: -1 }, output: { _id: "$_id", score: "$score" } } } } }]
      totals:
        from: posts
        pipeline: |
          [{ $group: { _id: "$topic", posts: { $sum: 1 }, best: { $max: "$score" },
                       liked: { $sum: { $cond: [{ $gt: ["$score", 100] }, 1, 0] } } } }]
    operations:
      best-of-topic: |
        db.tops.aggregate([{ $match: { _id: params.topic } }, { $unwind: "$top" }, { $replaceWith: "$top" }])
      topic-totals: |
        db.totals.find({ _id: params.topic })
      tagged: |
        db.posts.find({ tags: params.tag, score: { $gte: params.least } }, { _id: 1 })
      post: |
        db.posts.insertOne({ _id: params.id, topic: params.topic, score: params.score, tags: params.tags })
        db.tops.updateOne({ _id: params.topic },
          { $push: { top: { $each: [{ _id: params.id, score: params.score }], $sort: { score: -1 }, $slice: 10 } } },
          { upsert: true })
        db.totals.updateOne({ _id: params.topic }, [{ $set: {
          posts: { $add: [{ $ifNull: ["$posts", 0] }, 1] },
          best: { $max: ["$best", params.score] },
          liked: { $add: [{ $ifNull: ["$liked", 0] }, { $cond: [{ $gt: [params.score, 100] }, 1, 0] }] } } }],
          { upsert: true })
