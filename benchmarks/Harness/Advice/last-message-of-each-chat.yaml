formatVersion: 1
description: An inbox joins all the messages of each chat to show the last one.
data:
  chats: { count: 600, fields: { _id: { sequence: 1 }, owner: { int: [1, 20] } } }
  messages:
    count: 60000
    fields:
      chat: { ref: chats._id }
      text: { fake: lorem.sentence }
      sentAt: { sequence: 2025-01-01T00:00:00Z, step: 300 }
operations:
  inbox:
    ordered: true
    parameters:
      owner: { int: [1, 20] }
designs:
  reported:
    collections:
      chats: { from: chats, indexes: ["{ owner: 1 }"] }
      messages: { from: messages, indexes: ["{ chat: 1 }"] }
    operations:
      inbox: |
        db.chats.aggregate([
          { $match: { owner: params.owner } },
          { $lookup: { from: "messages", localField: "_id", foreignField: "chat", as: "message" } },
          { $unwind: "$message" },
          { $sort: { "message.sentAt": -1 } },
          { $group: { _id: "$_id", text: { $first: "$message.text" }, sentAt: { $first: "$message.sentAt" } } },
          { $sort: { sentAt: -1 } },
        ])
  fixed:
    description: The sort and the limit are inside the join, on an index.
    collections:
      chats: { from: chats, indexes: ["{ owner: 1 }"] }
      messages: { from: messages, indexes: ["{ chat: 1, sentAt: -1 }"] }
    operations:
      inbox: |
        db.chats.aggregate([
          { $match: { owner: params.owner } },
          { $lookup: { from: "messages", localField: "_id", foreignField: "chat", as: "message", pipeline: [
            { $sort: { sentAt: -1 } }, { $limit: 1 },
          ] } },
          { $unwind: "$message" },
          { $project: { text: "$message.text", sentAt: "$message.sentAt" } },
          { $sort: { sentAt: -1 } },
        ])
