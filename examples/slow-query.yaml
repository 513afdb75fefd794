# yaml-language-server: $schema=../docs/study.schema.json
formatVersion: 1
description: A shop's newest orders, a page at a time, with each customer's name.

data:
  customers:
    count: 1000
    fields:
      _id: { sequence: 1 }
      name: { fake: name.fullName }
  orders:
    count: 20000
    fields:
      shop: &shop { int: [1, 12] }
      customer: &customer { ref: customers._id }
      placed: { date: [2024-01-01, 2026-01-01] }

operations:
  newest-orders:
    perDay: 5000
    ordered: true
    parameters: { shop: *shop, skip: { oneOf: [0, 20] } }
  place-order:
    perDay: 800
    parameters: { shop: *shop, customer: *customer }

designs:
  current:
    collections:
      customers: { from: customers }
      orders: { from: orders, indexes: ["{ shop: 1 }"] }
    operations:
      newest-orders: |
        db.orders.aggregate([
          { $match: { shop: params.shop } },
          { $lookup: { from: "customers", localField: "customer", foreignField: "_id", as: "buyer" } },
          { $unwind: "$buyer" },
          { $sort: { placed: -1, _id: -1 } }, { $skip: params.skip }, { $limit: 20 },
        ])
      place-order: |
        db.orders.insertOne({ shop: params.shop, customer: params.customer, placed: new Date() })
