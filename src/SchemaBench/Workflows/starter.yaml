# yaml-language-server: $schema=study.schema.json
formatVersion: 1
description: Should a customer's orders be looked up, or kept inside the customer?

# The data, before any schema. It can also come from a file: `orders: { file: orders.jsonl }`.
data:
  customers:
    count: 1000
    fields:
      _id: { sequence: 1 }
      name: { fake: name.fullName }
  orders:
    count: 10000
    fields:
      customerId: { ref: customers._id }
      placed: { date: [2024-01-01, 2026-01-01] }
      total: { double: [5, 500], places: 2 }

# What the application asks. Every design gets the same requests.
operations:
  spent-by-customer:
    parameters:
      customer: { ref: customers._id }

# The candidates. The first is the reference: the others must give its answers.
designs:
  referenced:
    collections:
      orders: { from: orders, indexes: ["{ customerId: 1 }"] }
    operations:
      spent-by-customer: |
        db.orders.aggregate([
          { $match: { customerId: params.customer } },
          { $group: { _id: "$customerId", spent: { $sum: "$total" } } }])

  embedded:
    collections:
      customers:
        from: customers
        # A pipeline reshapes the data for this design. It sees every data set by name.
        pipeline: |
          [{ $lookup: { from: "orders", localField: "_id", foreignField: "customerId", as: "orders" } },
           { $unset: "orders.customerId" }]
    operations:
      spent-by-customer: |
        db.customers.find({ _id: params.customer, orders: { $ne: [] } }, { spent: { $sum: "$orders.total" } })
