description: Transfers between accounts, as one ledger or as a statement inside each account.
data:
  accounts: { count: 600, fields: { _id: { sequence: 1 } } }
  transfers:
    count: 5000
    fields:
      _id: { sequence: 1 }
      payer: { ref: accounts._id, skew: 0.7 }
      payee: { ref: accounts._id }
      cents: { int: [1, 2000] }
      booked: { date: [2025-01-01, 2025-07-01], unit: hour }
      state: { oneOf: [settled, pending, disputed, void], weights: [900, 60, 2, 40] }
operations:
  statement:
    parameters:
      account: { ref: accounts._id }
      from: { date: [2025-01-01, 2025-04-01], unit: day }
      until: { date: [2025-04-01, 2025-07-02], unit: day }
  large-payments:
    parameters:
      account: { ref: accounts._id }
  cancel:
    parameters:
      transfer: { ref: transfers._id }
designs:
  ledger:
    collections:
      transfers: { from: transfers, indexes: ["{ payer: 1 }", "{ payee: 1 }"] }
    operations:
      statement: |
        db.transfers.find({
          $or: [{ payer: params.account }, { payee: params.account }],
          booked: { $gte: params.from, $lt: params.until },
          state: { $in: ["settled", "pending", "disputed"] } }, { cents: 1 })
      large-payments: |
        db.transfers.countDocuments({ payer: params.account, cents: { $gte: 1000 }, state: { $ne: "void" } })
      cancel: |
        db.transfers.updateOne({ _id: params.transfer }, { $set: { state: "void" } })
  statements:
    collections:
      accounts:
        from: transfers
        pipeline: |
          [{ $match: { state: { $in: ["settled", "pending", "disputed"] } } },
           { $set: { party: { $setUnion: [["$payer", "$payee"]] } } },
           { $unwind: "$party" },
           { $group: { _id: "$party", lines: { $push: { _id: "$_id", cents: "$cents", booked: "$booked" } } } }]
        indexes: ["{ 'lines._id': 1 }"]
    operations:
      statement: |
        db.accounts.aggregate([
          { $match: { _id: params.account } },
          { $project: { lines: { $filter: { input: "$lines", cond: { $and: [
              { $gte: ["$$this.booked", params.from] }, { $lt: ["$$this.booked", params.until] }] } } } } },
          { $unwind: "$lines" },
          { $project: { _id: "$lines._id", cents: "$lines.cents" } }])
      cancel: |
        db.accounts.updateMany({ "lines._id": params.transfer }, { $pull: { lines: { _id: params.transfer } } })
  flagged:
    collections:
      transfers:
        from: transfers
        pipeline: '[{ $match: { cents: { $gte: 1000 }, state: { $ne: "void" } } }]'
        indexes: ["{ payer: 1 }"]
    operations:
      large-payments: |
        db.transfers.countDocuments({ payer: params.account })
      cancel: |
        db.transfers.deleteOne({ _id: params.transfer })
