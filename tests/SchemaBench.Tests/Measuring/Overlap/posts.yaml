description: Posts that carry a copy of their author's name, with every write in a transaction.
data:
  users: { count: 200, fields: { _id: { sequence: 1 }, name: { fake: name.fullName } } }
  posts:
    count: 2000
    fields: { _id: { sequence: 1 }, forum: &forum { int: [1, 8] }, authorId: &author { ref: users._id } }
operations:
  newest: { requests: 3, ordered: true, parameters: { forum: *forum } }
  add-post: { requests: 3, parameters: { id: { sequence: 1000000 }, forum: *forum, author: *author } }
  rename: { requests: 3, parameters: { id: *author, name: { hex: 8 } } }
designs:
  joined:
    collections: { users: { from: users }, posts: { from: posts } }
    operations:
      newest: |
        db.posts.aggregate([
          { $match: { forum: params.forum } }, { $sort: { _id: -1 } }, { $limit: 20 },
          { $lookup: { from: "users", localField: "authorId", foreignField: "_id", as: "author" } },
          { $project: { name: { $first: "$author.name" } } }])
      add-post: |
        db.posts.insertOne({ _id: params.id, forum: params.forum, authorId: params.author })
      rename: |
        db.users.updateOne({ _id: params.id }, { $set: { name: params.name } })

  # The two transactions change different documents, so neither waits for the other.
  skewed:
    collections:
      users: { from: users }
      posts: &copied
        from: posts
        pipeline: |
          [{ $lookup: { from: "users", localField: "authorId", foreignField: "_id", as: "name" } },
           { $set: { name: { $first: "$name.name" } } }]
    operations:
      newest: &newest |
        db.posts.find({ forum: params.forum }, { name: 1 }).sort({ _id: -1 }).limit(20)
      add-post: |
        const session = db.getMongo().startSession()
        const tx = session.getDatabase(db.getName())
        session.withTransaction(() => {
          const { name } = tx.users.findOne({ _id: params.author })
          tx.posts.insertOne({ _id: params.id, forum: params.forum, authorId: params.author, name })
        })
        session.endSession()
      rename: |
        const session = db.getMongo().startSession()
        const tx = session.getDatabase(db.getName())
        session.withTransaction(() => {
          tx.users.updateOne({ _id: params.id }, { $set: { name: params.name } })
          tx.posts.updateMany({ authorId: params.id }, { $set: { name: params.name } })
        })
        session.endSession()

  # Right: both write the author's lock, whose content means nothing.
  locked:
    collections: { users: { from: users }, posts: *copied, locks: {} }
    operations:
      newest: *newest
      add-post: |
        const session = db.getMongo().startSession()
        const tx = session.getDatabase(db.getName())
        session.withTransaction(() => {
          tx.locks.updateOne({ _id: params.author }, { $currentDate: { at: { $type: "timestamp" } } }, { upsert: true })
          const { name } = tx.users.findOne({ _id: params.author })
          tx.posts.insertOne({ _id: params.id, forum: params.forum, authorId: params.author, name })
        })
        session.endSession()
      rename: |
        const session = db.getMongo().startSession()
        const tx = session.getDatabase(db.getName())
        session.withTransaction(() => {
          tx.locks.updateOne({ _id: params.id }, { $currentDate: { at: { $type: "timestamp" } } }, { upsert: true })
          tx.users.updateOne({ _id: params.id }, { $set: { name: params.name } })
          tx.posts.updateMany({ authorId: params.id }, { $set: { name: params.name } })
        })
        session.endSession()
