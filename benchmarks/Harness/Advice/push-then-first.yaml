formatVersion: 1
description: Each meter's readings are all pushed into a list, of which only the newest is kept.
data:
  readings:
    count: 50000
    fields:
      _id: { sequence: 1 }
      site: { int: [1, 4] }
      meter: { int: [1, 60] }
      watts: { int: [0, 9000] }
      at: { sequence: 2025-01-01T00:00:00Z, step: 60 }
operations:
  newest:
    ordered: true
    parameters:
      site: { int: [1, 4] }
designs:
  reported:
    collections:
      readings: { from: readings, indexes: ["{ site: 1 }"] }
    operations:
      newest: |
        db.readings.aggregate([
          { $match: { site: params.site } },
          { $sort: { at: -1 } },
          { $group: { _id: "$meter", all: { $push: "$$ROOT" } } },
          { $replaceRoot: { newRoot: { $arrayElemAt: ["$all", 0] } } },
          { $sort: { meter: 1 } },
        ])
  fixed:
    description: $first over an index that starts with the group.
    collections:
      readings: { from: readings, indexes: ["{ site: 1, meter: 1, at: -1 }"] }
    operations:
      newest: |
        db.readings.aggregate([
          { $match: { site: params.site } },
          { $sort: { meter: 1, at: -1 } },
          { $group: { _id: "$meter", newest: { $first: "$$ROOT" } } },
          { $replaceRoot: { newRoot: "$newest" } },
          { $sort: { meter: 1 } },
        ])
