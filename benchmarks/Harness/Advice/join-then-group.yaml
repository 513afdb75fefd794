formatVersion: 1
description: Every sale of a quarter is joined to its product, only to be totalled by the product's category.
data:
  products: { count: 150, fields: { _id: { sequence: 1 }, category: { fake: commerce.department } } }
  sales:
    count: 30000
    fields:
      product: { ref: products._id }
      cents: { int: [100, 20000] }
      soldAt: { date: [2025-01-01, 2026-01-01] }
operations:
  by-category:
    ordered: true
    parameters:
      from: { date: [2025-01-01, 2025-02-01] }
      to: { date: [2025-04-01, 2025-05-01] }
designs:
  reported:
    collections:
      products: { from: products }
      sales: { from: sales, indexes: ["{ soldAt: 1 }"] }
    operations:
      by-category: |
        db.sales.aggregate([
          { $match: { soldAt: { $gte: params.from, $lt: params.to } } },
          { $lookup: { from: "products", localField: "product", foreignField: "_id", as: "item" } },
          { $unwind: "$item" },
          { $group: { _id: "$item.category", cents: { $sum: "$cents" }, usual: { $avg: "$cents" } } },
          { $sort: { cents: -1, _id: 1 } },
        ])
  fixed:
    description: Total each product from a covering index, and then join.
    collections:
      products: { from: products }
      sales: { from: sales, indexes: ["{ soldAt: 1, product: 1, cents: 1 }"] }
    operations:
      by-category: |
        db.sales.aggregate([
          { $match: { soldAt: { $gte: params.from, $lt: params.to } } },
          { $group: { _id: "$product", cents: { $sum: "$cents" }, sales: { $sum: 1 } } },
          { $lookup: { from: "products", localField: "_id", foreignField: "_id", as: "item" } },
          { $unwind: "$item" },
          { $group: { _id: "$item.category", cents: { $sum: "$cents" }, sales: { $sum: "$sales" } } },
          { $project: { cents: 1, usual: { $divide: ["$cents", "$sales"] } } },
          { $sort: { cents: -1, _id: 1 } },
        ])
