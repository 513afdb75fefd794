formatVersion: 1
description: A staff list joins every person to a team, and then one $facet takes a page and the total.
data:
  teams: { count: 80, fields: { _id: { sequence: 1 }, name: { fake: commerce.department } } }
  staff:
    count: 12000
    fields:
      _id: { sequence: 1 }
      company: { int: [1, 4] }
      team: { ref: teams._id, missingRate: 0.1 }
      name: { fake: name.fullName }
operations:
  list:
    ordered: true
    parameters:
      company: { int: [1, 4] }
      skip: { oneOf: [0, 10, 50] }
designs:
  reported:
    collections:
      teams: { from: teams }
      staff: { from: staff, indexes: ["{ company: 1 }"] }
    operations:
      list: |
        db.staff.aggregate([
          { $match: { company: params.company } },
          { $lookup: { from: "teams", localField: "team", foreignField: "_id", as: "team" } },
          { $unwind: { path: "$team", preserveNullAndEmptyArrays: true } },
          { $sort: { name: 1, _id: 1 } },
          { $facet: { total: [{ $count: "count" }], rows: [{ $skip: params.skip }, { $limit: 10 }] } },
        ])
  fixed:
    description: The page is read in index order and joined, and the total is counted from the index.
    collections:
      teams: { from: teams }
      staff: { from: staff, indexes: ["{ company: 1, name: 1, _id: 1 }"] }
    operations:
      list: |
        db.staff.aggregate([
          { $match: { company: params.company } },
          { $sort: { name: 1, _id: 1 } }, { $skip: params.skip }, { $limit: 10 },
          { $facet: { rows: [
            { $lookup: { from: "teams", localField: "team", foreignField: "_id", as: "team" } },
            { $unwind: { path: "$team", preserveNullAndEmptyArrays: true } },
          ] } },
          { $lookup: { from: "staff", as: "total", pipeline: [
            { $match: { company: params.company } }, { $count: "count" },
          ] } },
        ])
