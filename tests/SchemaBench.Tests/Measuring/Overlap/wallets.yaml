description: A balance for each wallet, in fractions, kept up in right ways and in wrong ones.
data:
  entries:
    count: 3000
    fields:
      _id: { sequence: 1 }
      wallet: &wallet { int: [1, 30] }
      amount: &amount { double: [1, 900000], places: 2 }
operations:
  balance: { requests: 3, parameters: { wallet: *wallet } }
  add: { requests: 3, parameters: { id: { sequence: 1000000 }, wallet: *wallet, amount: *amount } }
  correct: { requests: 3, parameters: { id: { ref: entries._id }, amount: *amount } }
  remove: { requests: 3, parameters: { id: { ref: entries._id } } }
designs:
  plain:
    collections:
      entries: &entries { from: entries }
    operations:
      balance: |
        db.entries.aggregate([
          { $match: { wallet: params.wallet } }, { $group: { _id: "$wallet", total: { $sum: "$amount" } } }])
      add: |
        db.entries.insertOne({ _id: params.id, wallet: params.wallet, amount: params.amount })
      correct: |
        db.entries.updateOne({ _id: params.id }, { $set: { amount: params.amount } })
      remove: |
        db.entries.deleteOne({ _id: params.id })

  # Right: each write adds the difference that it made itself. An empty wallet's row stays, with a residue.
  differences:
    collections: &summed
      entries: *entries
      totals:
        from: entries
        pipeline: '[{ $group: { _id: "$wallet", total: { $sum: "$amount" }, count: { $sum: 1 } } }]'
    operations:
      balance: &balance |
        db.totals.find({ _id: params.wallet, count: { $gt: 0 } }, { total: 1 })
      add: &add |
        db.entries.insertOne({ _id: params.id, wallet: params.wallet, amount: params.amount })
        db.totals.updateOne({ _id: params.wallet }, { $inc: { total: params.amount, count: 1 } }, { upsert: true })
      correct: |
        const old = db.entries.findOneAndUpdate({ _id: params.id }, { $set: { amount: params.amount } })
        if (old) db.totals.updateOne({ _id: old.wallet }, { $inc: { total: params.amount - old.amount } })
      remove: |
        const old = db.entries.findOneAndDelete({ _id: params.id })
        if (old) db.totals.updateOne({ _id: old.wallet }, { $inc: { total: -old.amount, count: -1 } })

  read-then-write:
    collections: *summed
    operations:
      balance: *balance
      add: |
        db.entries.insertOne({ _id: params.id, wallet: params.wallet, amount: params.amount })
        const row = db.totals.findOne({ _id: params.wallet }) ?? { total: 0, count: 0 }
        db.totals.updateOne(
          { _id: params.wallet }, { $set: { total: row.total + params.amount, count: row.count + 1 } }, { upsert: true })

  take-off-then-add:
    collections: *summed
    operations:
      balance: *balance
      add: *add
      correct: |
        const old = db.entries.findOne({ _id: params.id })
        db.totals.updateOne({ _id: old.wallet }, { $inc: { total: -old.amount } })
        db.entries.updateOne({ _id: params.id }, { $set: { amount: params.amount } })
        db.totals.updateOne({ _id: old.wallet }, { $inc: { total: params.amount } })

  remade:
    collections: *summed
    operations:
      balance: *balance
      correct: |
        const old = db.entries.findOneAndUpdate({ _id: params.id }, { $set: { amount: params.amount } })
        db.totals.deleteOne({ _id: old.wallet })
        db.entries.aggregate([
          { $match: { wallet: old.wallet } },
          { $group: { _id: "$wallet", total: { $sum: "$amount" }, count: { $sum: 1 } } },
          { $merge: { into: "totals" } }])

  # It has no source to build from, so only the orders of its writes can tell.
  embedded:
    collections:
      wallets:
        from: entries
        pipeline: '[{ $group: { _id: "$wallet", amounts: { $push: "$amount" } } }]'
    operations:
      balance: |
        db.wallets.aggregate([{ $match: { _id: params.wallet } }, { $project: { total: { $sum: "$amounts" } } }])
      add: |
        const amounts = db.wallets.findOne({ _id: params.wallet })?.amounts ?? []
        db.wallets.updateOne({ _id: params.wallet }, { $set: { amounts: [...amounts, params.amount] } }, { upsert: true })
