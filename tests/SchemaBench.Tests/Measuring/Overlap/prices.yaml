description: Sales that keep the price at which they were made, although the pipeline copies today's.
data:
  items: { count: 5, fields: { _id: { sequence: 1 }, price: { constant: 10 } } }
  sales: { count: 20, fields: { _id: { sequence: 1 }, item: &item { ref: items._id } } }
operations:
  takings: { parameters: { item: *item } }
  sell: { requests: 2, parameters: { id: { sequence: 1000 }, item: *item } }
  reprice: { requests: 2, parameters: { item: *item, price: { int: [11, 999] } } }
designs:
  at-sale:
    collections:
      items: { from: items }
      sales: &sales
        from: sales
        pipeline: |
          [{ $lookup: { from: "items", localField: "item", foreignField: "_id", as: "price" } },
           { $set: { price: { $first: "$price.price" } } }]
    operations:
      takings: &takings |
        db.sales.find({ item: params.item }, { price: 1 })
      sell: &sell |
        db.sales.insertOne({ _id: params.id, item: params.item, price: db.items.findOne({ _id: params.item }).price })
      reprice: |
        db.items.updateOne({ _id: params.item }, { $set: { price: params.price } })

  # Each of these is right for either write alone, and sells at the old price after the other.
  stale-copy:
    collections:
      items: { from: items, pipeline: '[{ $set: { asked: "$price" } }]' }
      sales: *sales
    operations:
      takings: *takings
      sell: |
        db.sales.insertOne({ _id: params.id, item: params.item, price: db.items.findOne({ _id: params.item }).asked })
      reprice: |
        db.items.updateOne({ _id: params.item }, { $set: { price: params.price } })
  stale-bucket:
    collections:
      items:
        from: sales
        pipeline: '[{ $group: { _id: "$item", sales: { $push: { _id: "$_id", price: 10 } } } }]'
    operations:
      takings: |
        db.items.aggregate([{ $match: { _id: params.item } }, { $unwind: "$sales" }, { $replaceWith: "$sales" }])
      sell: |
        db.items.updateOne({ _id: params.item }, { $push: { sales: { _id: params.id, price: 10 } } }, { upsert: true })
      reprice: |
        db.items.updateOne({ _id: params.item }, { $set: { price: params.price } })
