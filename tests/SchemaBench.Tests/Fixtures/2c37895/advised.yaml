formatVersion: 1
name: summary
description: Revenue of a shop over a range of days, with an insert and an update.
data:
  orders:
    count: 60000
    fields:
      _id: {sequence: 1}
      shop: {int: [1, 4]}
      cents: {int: [100, 9000]}
      placed: {date: [2025-10-01, 2026-01-01]}
operations:
  revenue:
    parameters:
      shop: {int: [1, 4]}
      from: {date: [2025-10-01, 2025-10-20], unit: day}
      to: {date: [2025-12-10, 2026-01-01], unit: day}
    perDay: 20000
  place:
    parameters:
      id: {sequence: 1000000}
      shop: {int: [1, 4]}
      cents: {int: [100, 9000]}
      at: {date: [2025-12-01, 2026-01-01]}
    perDay: 2000
  amend:
    parameters:
      id: {ref: orders._id}
      cents: {int: [100, 9000]}
    perDay: 200
designs:
  current:
    collections:
      orders:
        from: orders
        indexes:
          - "{ shop: 1, placed: 1, cents: 1 }"
    operations:
      revenue: |
        db.orders.aggregate([
          { $match: { shop: params.shop, placed: { $gte: params.from, $lt: params.to } } },
          { $group: { _id: null, cents: { $sum: "$cents" }, orders: { $sum: 1 } } }
        ])
      place: |
        db.orders.insertOne({ _id: params.id, shop: params.shop, cents: params.cents, placed: params.at })
      amend: |
        db.orders.updateOne({ _id: params.id }, { $set: { cents: params.cents } })
  advised:
    description: A schema that stores more than current, so that its reads do less.
    collections:
      orders:
        from: orders
        indexes:
          - "{ shop: 1, placed: 1, cents: 1 }"
      ordersByShopAndDay:
        from: orders
        pipeline: |
          [
            { $group: {
              _id: { shop: "$shop", day: { $dateTrunc: { date: "$placed", unit: "day" } } },
              cents: { $sum: "$cents" },
              orders: { $sum: 1 }
            } }
          ]
    operations:
      revenue: |
        db.ordersByShopAndDay.aggregate([
          { $match: { "_id.shop": params.shop, "_id.day": { $gte: params.from, $lt: params.to } } },
          { $group: { _id: null, cents: { $sum: "$cents" }, orders: { $sum: "$orders" } } }
        ])
      place: |
        db.orders.insertOne({ _id: params.id, shop: params.shop, cents: params.cents, placed: params.at })
        db.ordersByShopAndDay.updateOne({
          _id: { shop: params.shop, day: new Date(params.at.toISOString().slice(0, 10)) }
        }, { $inc: { cents: params.cents, orders: 1 } }, { upsert: true })
      amend: |
        db.orders.aggregate([
          { $match: { _id: params.id } },
          { $group: {
            _id: { shop: "$shop", day: { $dateTrunc: { date: "$placed", unit: "day" } } },
            cents: { $sum: "$cents" },
            orders: { $sum: 1 }
          } },
          { $merge: {
            into: "ordersByShopAndDay",
            whenMatched: [
              { $set: {
                cents: { $subtract: ["$cents", "$$new.cents"] },
                orders: { $subtract: ["$orders", "$$new.orders"] }
              } }
            ]
          } }
        ])
        db.orders.updateOne({ _id: params.id }, { $set: { cents: params.cents } })
        db.orders.aggregate([
          { $match: { _id: params.id } },
          { $group: {
            _id: { shop: "$shop", day: { $dateTrunc: { date: "$placed", unit: "day" } } },
            cents: { $sum: "$cents" },
            orders: { $sum: 1 }
          } },
          { $merge: {
            into: "ordersByShopAndDay",
            whenMatched: [
              { $set: {
                cents: { $add: ["$cents", "$$new.cents"] },
                orders: { $add: ["$orders", "$$new.orders"] }
              } }
            ]
          } }
        ])
        db.ordersByShopAndDay.deleteMany({ orders: 0 })
