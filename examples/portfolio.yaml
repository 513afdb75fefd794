# yaml-language-server: $schema=../docs/study.schema.json
# The query and indexes are those of the built-in portfolio study's first design, which follows Graeme Robinson's
# design review. See docs/studies/portfolio.md.
formatVersion: 1
description: Price and volume over a period, for every stock that a region's customers hold.

data:
  bars:
    count: 100000
    fields:
      symbol: &symbol
        oneOf: [ALSP, BVDT, CRNO, DUXE, EMBR, FJRD, GLYN, HOLT, IVRY, JUNO, KELP, LUMA, MIRE, NOVL, ORYX, PIKE]
      # One stock trades every half minute, around the clock: 35 days, with 180 bars a day for each stock.
      start: { sequence: 2025-03-01T00:00:00Z, step: 30 }
      end: { sequence: 2025-03-01T00:01:00Z, step: 30 }
      opening: &price { double: [12, 14], places: 2 }
      high: { double: [14, 15], places: 2 }
      low: { double: [11, 12], places: 2 }
      closing: *price
      volume: &volume { int: [100, 90000] }
  customers:
    count: 20
    fields:
      _id: { hex: 12 }
      region: { oneOf: [WEST, MOUNTAIN, CENTRAL, SOUTH, EAST, OVERSEAS] }
      firstname: { fake: name.firstName }
      lastname: { fake: name.lastName }
      portfolio: { array: [2, 4], of: *symbol }

operations:
  report:
    description: Opening, high, low, closing and volume for each holding of each customer of a region.
    perDay: 150
    requests: 4
    parameters:
      region: { ref: customers.region }
      start: { date: [2025-03-01, 2025-03-04], unit: day }
      end: { date: [2025-03-28, 2025-04-07], unit: day }
  add-bar:
    description: A stock has traded for another minute.
    perDay: 2880
    requests: 10
    parameters:
      symbol: *symbol
      start: { sequence: 2025-04-05T00:00:00Z, step: 30 }
      end: { sequence: 2025-04-05T00:01:00Z, step: 30 }
      opening: *price
      high: { double: [14, 15], places: 2 }
      low: { double: [11, 12], places: 2 }
      closing: *price
      volume: *volume

designs:
  original:
    description: A correlated $lookup into the minute bars for each holding.
    collections: &collections
      customers: { from: customers, indexes: ["{ region: 1 }"] }
      bars: { from: bars, indexes: ["{ symbol: 1, start: 1 }"] }
    operations:
      report: |
        db.customers.aggregate([
          { $match: { region: params.region } },
          { $set: { symbol: "$portfolio" } },
          { $unwind: "$symbol" },
          { $lookup: { from: "bars", as: "activity", let: { symbol: "$symbol" }, pipeline: [
              { $match: { $expr: { $and: [
                  { $eq: ["$symbol", "$$symbol"] },
                  { $gte: ["$start", params.start] },
                  { $lt: ["$start", params.end] } ] } } },
              { $sort: { start: 1 } },
              { $group: {
                  _id: "$symbol",
                  opening: { $first: "$opening" },
                  high: { $max: "$high" },
                  low: { $min: "$low" },
                  closing: { $last: "$closing" },
                  volume: { $sum: "$volume" } } },
              { $project: { _id: 0, symbol: "$_id", opening: 1, high: 1, low: 1, closing: 1, volume: 1 } } ] } },
          { $unwind: { path: "$activity", preserveNullAndEmptyArrays: true } },
          { $group: {
              _id: "$_id",
              firstname: { $first: "$firstname" },
              lastname: { $first: "$lastname" },
              portfolio: { $first: "$portfolio" },
              activity: { $push: "$activity" } } }])
      add-bar: &add-bar |
        db.bars.insertOne({ symbol: params.symbol, start: params.start, end: params.end, opening: params.opening,
                            high: params.high, low: params.low, closing: params.closing, volume: params.volume })

  plain-filter:
    description: The same join without $expr. It still reads every bar, so it gains little.
    collections: *collections
    operations:
      report: |
        db.customers.aggregate([
          { $match: { region: params.region } },
          { $set: { symbol: "$portfolio" } },
          { $unwind: "$symbol" },
          { $lookup: { from: "bars", as: "activity", localField: "symbol", foreignField: "symbol", pipeline: [
              { $match: { start: { $gte: params.start, $lt: params.end } } },
              { $sort: { start: 1 } },
              { $group: {
                  _id: "$symbol",
                  opening: { $first: "$opening" },
                  high: { $max: "$high" },
                  low: { $min: "$low" },
                  closing: { $last: "$closing" },
                  volume: { $sum: "$volume" } } },
              { $project: { _id: 0, symbol: "$_id", opening: 1, high: 1, low: 1, closing: 1, volume: 1 } } ] } },
          { $unwind: { path: "$activity", preserveNullAndEmptyArrays: true } },
          { $group: {
              _id: "$_id",
              firstname: { $first: "$firstname" },
              lastname: { $first: "$lastname" },
              portfolio: { $first: "$portfolio" },
              activity: { $push: "$activity" } } }])
      add-bar: *add-bar
