formatVersion: 1
description: Open tickets are sorted by their customer's name, so every one is joined before the page is cut.
data:
  customers:
    count: 1500
    fields: { _id: { sequence: 1 }, name: { fake: company.companyName }, city: { fake: address.city } }
  tickets:
    count: 12000
    fields:
      _id: { sequence: 1 }
      customer: { ref: customers._id }
      state: { oneOf: [open, waiting, closed] }
      subject: { fake: lorem.sentence }
operations:
  by-customer:
    ordered: true
    parameters:
      state: { oneOf: [open, waiting, closed] }
designs:
  reported:
    collections:
      customers: { from: customers }
      tickets: { from: tickets, indexes: ["{ state: 1 }"] }
    operations:
      by-customer: |
        db.tickets.aggregate([
          { $match: { state: params.state } },
          { $lookup: { from: "customers", localField: "customer", foreignField: "_id", as: "who" } },
          { $unwind: "$who" },
          { $sort: { "who.name": 1, _id: 1 } }, { $limit: 25 },
          { $project: { subject: 1, name: "$who.name", city: "$who.city" } },
        ])
  fixed:
    description: Each ticket has a copy of its customer's name.
    collections:
      customers: { from: customers }
      tickets:
        from: tickets
        pipeline: |
          [{ $lookup: { from: "customers", localField: "customer", foreignField: "_id", as: "name" } },
           { $set: { name: { $first: "$name.name" } } }]
        indexes: ["{ state: 1, name: 1, _id: 1 }"]
    operations:
      by-customer: |
        db.tickets.aggregate([
          { $match: { state: params.state } },
          { $sort: { name: 1, _id: 1 } }, { $limit: 25 },
          { $lookup: { from: "customers", localField: "customer", foreignField: "_id", as: "who" } },
          { $project: { subject: 1, name: 1, city: { $first: "$who.city" } } },
        ])
