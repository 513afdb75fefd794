# yaml-language-server: $schema=../docs/study.schema.json
description: What does a query for each reader cost, against one query for all of them?
now: 2026-01-01

data:
  readers:
    count: 300
    fields:
      _id: { sequence: 1 }
      branch: { oneOf: [central, riverside, hilltop, harbour] }
  loans:
    count: 10000
    fields:
      reader: { ref: readers._id }
      title: { fake: commerce.productName }
      lentAt: { date: [2025-01-01, 2026-01-01] }

operations:
  recent-loans:
    parameters:
      branch: { ref: readers.branch }
      days: { oneOf: [7, 14, 30] }

designs:
  one-query:
    collections: &stored
      readers: { from: readers }
      loans: { from: loans, indexes: ["db.loans.createIndex({ reader: 1, lentAt: 1 })"] }
    operations:
      recent-loans: |
        const since = new Date(Date.now() - params.days * 864e5);
        const ids = await db.collection("readers").distinct("_id", { branch: params.branch });
        return db.collection("loans")
          .find({ reader: { $in: ids }, lentAt: { $gte: since } }, { projection: { title: 1 } });

  pasted:
    collections: *stored
    operations:
      recent-loans: |
        library> const since = new Date(Date.now() - params.days * 24 * 60 * 60 * 1000)
        library> db.readers.find({ branch: params.branch }).toArray().flatMap(reader =>
        ...   db.loans.find({ reader: reader._id, lentAt: { $gte: since } }, { title: 1 }).toArray())
