# yaml-language-server: $schema=study.schema.json
formatVersion: 1
description: Should what a customer has spent be added up on each read, or kept up to date on each write?

# The data, before any schema. It can also come from a file: `orders: { file: orders.jsonl }`.
data:
  customers:
    count: 20
    fields:
      _id: { sequence: 1 }
      name: { fake: name.fullName }
  orders:
    count: 20000
    fields:
      customerId: { ref: customers._id }
      placed: { date: [2024-01-01, 2026-01-01] }
      total: { int: [5, 500] }

# What the application asks. Every design gets the same requests.
operations:
  spent-by-customer:
    parameters:
      customer: { ref: customers._id }
  place-order:
    parameters:
      customer: { ref: customers._id }
      placed: { date: [2026-01-01, 2026-02-01] }
      total: { int: [5, 500] }

# The candidates. The first is the reference: the others must give its answers, also after the writes.
designs:
  summed:
    description: The read adds up all of a customer's orders.
    collections:
      orders: { from: orders, indexes: ["{ customerId: 1 }"] }
    operations:
      spent-by-customer: |
        db.orders.aggregate([
          { $match: { customerId: params.customer } },
          { $group: { _id: "$customerId", spent: { $sum: "$total" } } }])
      place-order: |
        db.orders.insertOne({ customerId: params.customer, placed: params.placed, total: params.total })

  computed:
    description: The read fetches one small document, and each order must update it.
    collections:
      orders: { from: orders }
      totals:
        from: orders
        # A pipeline reshapes the data for this design. It sees every data set by name.
        pipeline: |
          [{ $group: { _id: "$customerId", spent: { $sum: "$total" } } }]
    operations:
      spent-by-customer: |
        db.totals.find({ _id: params.customer })
      place-order: |
        db.orders.insertOne({ customerId: params.customer, placed: params.placed, total: params.total })
        db.totals.updateOne({ _id: params.customer }, { $inc: { spent: params.total } }, { upsert: true })
