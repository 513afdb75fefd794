formatVersion: 1
description: A page of a forum's threads is cut only after every thread has its author and its number of replies.
data:
  users: { count: 800, fields: { _id: objectId, name: { fake: name.fullName }, email: { fake: internet.email } } }
  threads:
    count: 6000
    fields:
      _id: objectId
      board: { int: [1, 5] }
      author: { ref: users._id }
      title: { fake: lorem.sentence }
      deleted: { bool: 0.05 }
      createdAt: { date: [2024-01-01, 2026-01-01] }
  replies: { count: 20000, fields: { thread: { ref: threads._id }, text: { fake: lorem.sentence } } }
operations:
  page:
    ordered: true
    parameters:
      board: { int: [1, 5] }
      skip: { oneOf: [0, 20, 40] }
designs:
  reported:
    collections:
      users: { from: users }
      threads: { from: threads, indexes: ["{ board: 1 }"] }
      replies: { from: replies, indexes: ["{ thread: 1 }"] }
    operations:
      page: |
        db.threads.aggregate([
          { $match: { board: params.board, deleted: false } },
          { $lookup: { from: "users", localField: "author", foreignField: "_id", as: "author" } },
          { $unwind: "$author" },
          { $lookup: { from: "replies", localField: "_id", foreignField: "thread", as: "replies" } },
          { $project: { title: 1, createdAt: 1, "author.name": 1, replyCount: { $size: "$replies" } } },
          { $sort: { createdAt: -1, _id: -1 } }, { $skip: params.skip }, { $limit: 20 },
        ])
  fixed:
    description: Page on an index, then join.
    collections:
      users: { from: users }
      threads: { from: threads, indexes: ["{ board: 1, deleted: 1, createdAt: -1, _id: -1 }"] }
      replies: { from: replies, indexes: ["{ thread: 1 }"] }
    operations:
      page: |
        db.threads.aggregate([
          { $match: { board: params.board, deleted: false } },
          { $sort: { createdAt: -1, _id: -1 } }, { $skip: params.skip }, { $limit: 20 },
          { $lookup: { from: "users", localField: "author", foreignField: "_id", as: "author" } },
          { $unwind: "$author" },
          { $lookup: { from: "replies", localField: "_id", foreignField: "thread", as: "replies" } },
          { $project: { title: 1, createdAt: 1, "author.name": 1, replyCount: { $size: "$replies" } } },
        ])
