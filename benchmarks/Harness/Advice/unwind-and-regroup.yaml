formatVersion: 1
description: Every order is unwound and put together again, to keep the lines of one product.
data:
  orders:
    count: 15000
    fields:
      _id: { sequence: 1 }
      buyer: { fake: name.lastName }
      lines: { array: [1, 6], of: { object: { sku: { int: [1, 900] }, qty: { int: [1, 9] } } } }
operations:
  with-product:
    parameters:
      sku: { int: [1, 900] }
designs:
  reported:
    collections:
      orders: { from: orders }
    operations:
      with-product: |
        db.orders.aggregate([
          { $unwind: "$lines" },
          { $match: { "lines.sku": params.sku } },
          { $group: { _id: "$_id", buyer: { $first: "$buyer" }, lines: { $push: "$lines" } } },
        ])
  fixed:
    description: Find the orders on an index, and filter their arrays.
    collections:
      orders: { from: orders, indexes: ["{ 'lines.sku': 1 }"] }
    operations:
      with-product: |
        db.orders.aggregate([
          { $match: { "lines.sku": params.sku } },
          { $project: { buyer: 1, lines: { $filter: { input: "$lines", cond: { $eq: ["$$this.sku", params.sku] } } } } },
        ])
