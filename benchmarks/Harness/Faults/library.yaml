description: A library's loans, joined to their books or carrying the title.
data:
  readers: { count: 800, fields: { _id: { sequence: 1 } } }
  books:
    count: 1200
    fields:
      _id: { sequence: 1 }
      title: { fake: lorem.sentence }
      shelf: { hex: 3, missingRate: 0.002, nullRate: 0.002 }
  loans:
    count: 5000
    fields:
      _id: { sequence: 1 }
      reader: { ref: readers._id, skew: 0.6 }
      book: { ref: books._id, skew: 0.5, nullRate: 0.001 }
      due: { date: [2024-01-01, 2026-01-01], unit: day }
      returned: { date: [2024-01-01, 2026-01-01], missingRate: 0.3, nullRate: 0.002 }
operations:
  history:
    parameters:
      reader: { ref: readers._id }
  overdue:
    parameters:
      reader: { ref: readers._id }
      today: { date: [2025-01-01, 2026-01-01], unit: day }
  retitle:
    parameters:
      book: { ref: books._id }
      title: { fake: lorem.sentence }
designs:
  joined:
    collections:
      books: { from: books }
      loans: { from: loans, indexes: ["{ reader: 1 }"] }
    operations:
      history: |
        db.loans.aggregate([
          { $match: { reader: params.reader } },
          { $lookup: { from: "books", localField: "book", foreignField: "_id", as: "b" } },
          { $unwind: { path: "$b", preserveNullAndEmptyArrays: true } },
          { $project: { title: "$b.title", shelf: { $ifNull: ["$b.shelf", "desk"] } } }])
      overdue: |
        db.loans.find({ reader: params.reader, returned: null, due: { $lt: params.today } }, { due: 1 })
      retitle: |
        db.books.updateOne({ _id: params.book }, { $set: { title: params.title } })
  copied:
    collections:
      loans:
        from: loans
        pipeline: |
          [{ $lookup: { from: "books", localField: "book", foreignField: "_id", as: "b" } },
           { $unwind: { path: "$b", preserveNullAndEmptyArrays: true } },
           { $set: { title: "$b.title", shelf: { $ifNull: ["$b.shelf", "desk"] } } },
           { $unset: "b" }]
        indexes: ["{ reader: 1 }", "{ book: 1 }"]
      open:
        from: loans
        pipeline: |
          [{ $match: { returned: null, due: { $lt: ISODate("2025-12-31") } } },
           { $group: { _id: "$reader", loans: { $push: { _id: "$_id", due: "$due" } } } }]
    operations:
      history: |
        db.loans.find({ reader: params.reader }, { title: 1, shelf: 1 })
      overdue: |
        db.open.aggregate([
          { $match: { _id: params.reader } }, { $unwind: "$loans" }, { $replaceWith: "$loans" },
          { $match: { due: { $lt: params.today } } }])
      retitle: |
        db.loans.updateMany({ book: params.book }, { $set: { title: params.title } })
