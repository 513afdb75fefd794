formatVersion: 1
description: A month's invoices are found by computing the year and month of every invoice.
data:
  invoices:
    count: 50000
    fields:
      status: { oneOf: [paid, open, void] }
      cents: { int: [500, 90000] }
      issuedAt: { date: [2018-01-01, 2026-01-01] }
operations:
  month:
    ordered: true
    parameters:
      year: { int: [2018, 2025] }
      month: { int: [1, 12] }
designs:
  reported:
    collections:
      invoices: { from: invoices }
    operations:
      month: |
        db.invoices.aggregate([
          { $project: { status: 1, cents: 1, year: { $year: "$issuedAt" }, month: { $month: "$issuedAt" } } },
          { $match: { year: params.year, month: params.month } },
          { $group: { _id: "$status", cents: { $sum: "$cents" } } },
          { $sort: { _id: 1 } },
        ])
  fixed:
    description: A range on an indexed date.
    collections:
      invoices: { from: invoices, indexes: ["{ issuedAt: 1 }"] }
    operations:
      month: |
        db.invoices.aggregate([
          { $match: { $expr: { $and: [
            { $gte: ["$issuedAt", { $dateFromParts: { year: params.year, month: params.month } }] },
            { $lt: ["$issuedAt", { $dateFromParts: { year: params.year, month: { $add: [params.month, 1] } } }] },
          ] } } },
          { $group: { _id: "$status", cents: { $sum: "$cents" } } },
          { $sort: { _id: 1 } },
        ])
