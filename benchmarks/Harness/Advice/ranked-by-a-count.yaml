formatVersion: 1
description: The most liked recipes are found by joining every like to its recipe and counting the lists.
data:
  recipes:
    count: 2000
    fields: { _id: { sequence: 1 }, course: { oneOf: [starter, main, sweet] }, title: { fake: commerce.productName } }
  likes: { count: 40000, fields: { recipe: { ref: recipes._id, skew: 0.7 }, user: { int: [1, 9000] } } }
operations:
  most-liked:
    ordered: true
    parameters:
      course: { oneOf: [starter, main, sweet] }
designs:
  reported:
    collections:
      recipes: { from: recipes, indexes: ["{ course: 1 }"] }
      likes: { from: likes, indexes: ["{ recipe: 1 }"] }
    operations:
      most-liked: |
        db.recipes.aggregate([
          { $match: { course: params.course } },
          { $lookup: { from: "likes", localField: "_id", foreignField: "recipe", as: "likes" } },
          { $addFields: { likes: { $size: "$likes" } } },
          { $sort: { likes: -1, _id: 1 } }, { $limit: 10 },
        ])
  fixed:
    description: Each recipe keeps its count.
    collections:
      likes: { from: likes, indexes: ["{ recipe: 1 }"] }
      recipes:
        from: recipes
        pipeline: |
          [{ $lookup: { from: "likes", as: "counts", pipeline: [{ $sortByCount: "$recipe" }] } },
           { $set: { counts: { $filter: { input: "$counts", cond: { $eq: ["$$this._id", "$_id"] } } } } },
           { $set: { likes: { $sum: "$counts.count" } } }, { $unset: "counts" }]
        indexes: ["{ course: 1, likes: -1, _id: 1 }"]
    operations:
      most-liked: |
        db.recipes.find({ course: params.course }).sort({ likes: -1, _id: 1 }).limit(10)
