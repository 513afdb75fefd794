formatVersion: 1
description: A conversation's latest messages, in both directions, are found by walking the index on the time.
data:
  messages:
    count: 60000
    fields:
      _id: { sequence: 1 }
      from: { int: [1, 40] }
      to: { int: [1, 40] }
      body: { fake: lorem.sentence }
      sentAt: { sequence: 2025-01-01T00:00:00Z, step: 300 }
operations:
  conversation:
    ordered: true
    parameters:
      me: { int: [1, 40] }
      other: { int: [1, 40] }
designs:
  reported:
    collections:
      messages: { from: messages, indexes: ["{ sentAt: -1 }"] }
    operations:
      conversation: &query |
        db.messages.find({ $or: [{ from: params.me, to: params.other }, { from: params.other, to: params.me }] })
          .sort({ sentAt: -1 }).limit(25)
  fixed:
    description: One index serves both branches, which are merged in order.
    collections:
      messages: { from: messages, indexes: ["{ from: 1, to: 1, sentAt: -1 }"] }
    operations:
      conversation: *query
