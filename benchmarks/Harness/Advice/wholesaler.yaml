formatVersion: 1
description: The reports of a plant wholesaler, most of them joins, on collections with an index for each key.
data:
  zones: { count: 4, fields: { _id: { sequence: 1 }, name: { hex: 3 } } }
  lands: { count: 12, fields: { _id: { sequence: 1 }, name: { hex: 4 }, zone: { ref: zones._id } } }
  growers: { count: 50, fields: { _id: { sequence: 1 }, name: { fake: company.companyName }, land: { ref: lands._id } } }
  plants:
    count: 200
    fields: { _id: { sequence: 1 }, kind: { int: [1, 40] }, pot: { int: [1, 20] }, colour: { fake: commerce.color } }
  offers:
    count: 600
    fields:
      _id: { sequence: 1 }
      plant: { ref: plants._id }
      grower: { ref: growers._id }
      cents: { int: [100, 9000] }
      stock: { int: [1, 900] }
  shops:
    count: 100
    fields:
      _id: { sequence: 1 }
      name: { fake: company.companyName }
      land: { ref: lands._id }
      trade: { oneOf: [florist, market, nursery, online, supermarket] }
      balance: { int: [-1000, 9000] }
  orders:
    count: 500
    fields:
      _id: { sequence: 1 }
      shop: { ref: shops._id }
      urgency: { int: [1, 5] }
      done: bool
      placedOn: &day { date: [2019-01-01, 2026-01-01], unit: day }
      note: { fake: lorem.sentence }
  lines:
    count: 2000
    fields:
      _id: { sequence: 1 }
      order: { ref: orders._id }
      plant: { ref: plants._id }
      grower: { ref: growers._id }
      crates: { int: [1, 50] }
      cents: { int: [900, 90000] }
      rebate: { int: [0, 10] }
      way: { oneOf: [air, rail, ship, van, post] }
      back: { bool: 0.25 }
      sentOn: *day
      dueOn: *day
      note: { fake: lorem.sentence }
operations:
  summary:
    ordered: true
    requests: 3
    parameters:
      to: { date: [2025-06-01, 2025-10-01], unit: day }
  cheapest-grower:
    ordered: true
    requests: 3
    parameters:
      pot: { int: [1, 20] }
      zone: { ref: zones.name }
  unsent-orders:
    ordered: true
    requests: 3
    parameters:
      trade: { ref: shops.trade }
      day: { date: [2022-03-01, 2022-04-01], unit: day }
  late-by-urgency:
    ordered: true
    requests: 3
    parameters:
      from: { date: [2020-01-01, 2020-03-01], unit: day }
      to: { date: [2020-04-01, 2020-06-01], unit: day }
  home-sales:
    ordered: true
    requests: 3
    parameters:
      zone: { ref: zones.name }
      from: { date: [2020-01-01, 2020-03-01], unit: day }
      to: { date: [2021-01-01, 2021-03-01], unit: day }
  rebates-given:
    ordered: true
    requests: 3
    parameters:
      from: { date: [2020-01-01, 2020-03-01], unit: day }
      to: { date: [2021-01-01, 2021-03-01], unit: day }
  two-way-trade:
    ordered: true
    requests: 3
    parameters:
      land: { ref: lands.name }
      other: { ref: lands.name }
      from: { date: [2020-01-01, 2020-03-01], unit: day }
      to: { date: [2021-01-01, 2021-03-01], unit: day }
  market-share:
    ordered: true
    requests: 3
    parameters:
      kind: { ref: plants.kind }
      zone: { ref: zones.name }
      land: { ref: lands._id }
  colour-by-land:
    ordered: true
    requests: 3
    parameters:
      colour: { ref: plants.colour }
  returns:
    ordered: true
    requests: 3
    parameters:
      from: { date: [2020-01-01, 2020-03-01], unit: day }
      to: { date: [2020-04-01, 2020-06-01], unit: day }
  stock-in-a-land:
    ordered: true
    requests: 3
    parameters:
      land: { ref: lands.name }
  late-by-way:
    ordered: true
    requests: 3
    parameters:
      way: { ref: lines.way }
      from: { date: [2020-01-01, 2020-03-01], unit: day }
      to: { date: [2021-01-01, 2021-03-01], unit: day }
  orders-a-shop:
    ordered: true
    requests: 3
    parameters:
      urgency: { int: [1, 5] }
  share-of-shrubs:
    ordered: true
    requests: 3
    parameters:
      from: { date: [2020-01-01, 2020-03-01], unit: day }
      to: { date: [2020-04-01, 2020-06-01], unit: day }
  best-grower:
    ordered: true
    requests: 3
    parameters:
      from: { date: [2020-01-01, 2020-03-01], unit: day }
      to: { date: [2020-04-01, 2020-06-01], unit: day }
  growers-a-kind:
    ordered: true
    requests: 3
    parameters:
      pot: { int: [1, 20] }
  small-lots:
    ordered: true
    requests: 3
    parameters:
      kind: { ref: plants.kind }
  large-orders:
    ordered: true
    requests: 3
    parameters:
      crates: { int: [200, 220] }
  three-offers:
    ordered: true
    requests: 3
    parameters:
      kind: { ref: plants.kind }
  kept-waiting:
    ordered: true
    requests: 3
    parameters:
      land: { ref: lands.name }
  quiet-shops:
    ordered: true
    requests: 3
    parameters:
      cents: { int: [1000, 5000] }
designs:
  reported:
    collections:
      zones: { from: zones }
      lands: { from: lands, indexes: ["{ zone: 1 }"] }
      growers: { from: growers, indexes: ["{ land: 1 }"] }
      plants: { from: plants }
      offers: { from: offers, indexes: ["{ plant: 1 }", "{ grower: 1 }"] }
      shops: { from: shops, indexes: ["{ land: 1 }"] }
      orders: { from: orders, indexes: ["{ shop: 1 }"] }
      lines: { from: lines, indexes: ["{ order: 1 }", "{ plant: 1 }", "{ grower: 1 }"] }
    operations:
      summary: |
        db.lines.aggregate([
          { $match: { sentOn: { $lte: params.to } } },
          { $group: { _id: { back: "$back", way: "$way" }, crates: { $sum: "$crates" }, rebate: { $avg: "$rebate" },
                      net: { $sum: { $multiply: ["$cents", { $subtract: [100, "$rebate"] }] } } } },
          { $sort: { _id: 1 } },
        ])
      cheapest-grower: |
        db.plants.aggregate([
          { $match: { pot: params.pot } },
          { $lookup: { from: "offers", localField: "_id", foreignField: "plant", as: "offer" } }, { $unwind: "$offer" },
          { $lookup: { from: "growers", localField: "offer.grower", foreignField: "_id", as: "grower" } }, { $unwind: "$grower" },
          { $lookup: { from: "lands", localField: "grower.land", foreignField: "_id", as: "land" } }, { $unwind: "$land" },
          { $lookup: { from: "zones", localField: "land.zone", foreignField: "_id", as: "zone" } }, { $unwind: "$zone" },
          { $match: { "zone.name": params.zone } },
          { $sort: { "offer.cents": 1, "offer._id": 1 } },
          { $group: { _id: "$_id", cents: { $first: "$offer.cents" }, grower: { $first: "$grower.name" } } },
          { $sort: { cents: 1, _id: 1 } }, { $limit: 20 },
        ])
      unsent-orders: |
        db.shops.aggregate([
          { $match: { trade: params.trade } },
          { $lookup: { from: "orders", localField: "_id", foreignField: "shop", as: "order" } }, { $unwind: "$order" },
          { $match: { "order.placedOn": { $lt: params.day } } },
          { $lookup: { from: "lines", localField: "order._id", foreignField: "order", as: "line" } }, { $unwind: "$line" },
          { $match: { "line.sentOn": { $gt: params.day } } },
          { $group: { _id: "$order._id", net: { $sum: { $multiply: ["$line.cents", { $subtract: [100, "$line.rebate"] }] } } } },
          { $sort: { net: -1, _id: 1 } }, { $limit: 10 },
        ])
      late-by-urgency: |
        db.orders.aggregate([
          { $match: { placedOn: { $gte: params.from, $lt: params.to } } },
          { $lookup: { from: "lines", let: { id: "$_id" }, as: "late", pipeline: [
            { $match: { $expr: { $and: [{ $eq: ["$order", "$$id"] }, { $lt: ["$dueOn", "$sentOn"] }] } } },
          ] } },
          { $match: { late: { $ne: [] } } },
          { $group: { _id: "$urgency", orders: { $sum: 1 } } }, { $sort: { _id: 1 } },
        ])
      home-sales: |
        db.lines.aggregate([
          { $lookup: { from: "orders", localField: "order", foreignField: "_id", as: "o" } }, { $unwind: "$o" },
          { $match: { "o.placedOn": { $gte: params.from, $lt: params.to } } },
          { $lookup: { from: "shops", localField: "o.shop", foreignField: "_id", as: "shop" } }, { $unwind: "$shop" },
          { $lookup: { from: "growers", localField: "grower", foreignField: "_id", as: "g" } }, { $unwind: "$g" },
          { $match: { $expr: { $eq: ["$shop.land", "$g.land"] } } },
          { $lookup: { from: "lands", localField: "g.land", foreignField: "_id", as: "land" } }, { $unwind: "$land" },
          { $lookup: { from: "zones", localField: "land.zone", foreignField: "_id", as: "zone" } }, { $unwind: "$zone" },
          { $match: { "zone.name": params.zone } },
          { $group: { _id: "$land.name", net: { $sum: { $multiply: ["$cents", { $subtract: [100, "$rebate"] }] } } } },
          { $sort: { net: -1, _id: 1 } },
        ])
      rebates-given: |
        db.lines.aggregate([
          { $match: { sentOn: { $gte: params.from, $lt: params.to }, rebate: { $gte: 5, $lte: 7 }, crates: { $lt: 24 } } },
          { $group: { _id: null, given: { $sum: { $multiply: ["$cents", "$rebate"] } } } },
        ])
      two-way-trade: |
        db.lines.aggregate([
          { $match: { sentOn: { $gte: params.from, $lt: params.to } } },
          { $lookup: { from: "growers", localField: "grower", foreignField: "_id", as: "g" } }, { $unwind: "$g" },
          { $lookup: { from: "orders", localField: "order", foreignField: "_id", as: "o" } }, { $unwind: "$o" },
          { $lookup: { from: "shops", localField: "o.shop", foreignField: "_id", as: "s" } }, { $unwind: "$s" },
          { $lookup: { from: "lands", localField: "g.land", foreignField: "_id", as: "source" } }, { $unwind: "$source" },
          { $lookup: { from: "lands", localField: "s.land", foreignField: "_id", as: "target" } }, { $unwind: "$target" },
          { $match: { $or: [{ "source.name": params.land, "target.name": params.other },
                            { "source.name": params.other, "target.name": params.land }] } },
          { $group: { _id: { from: "$source.name", year: { $year: "$sentOn" } }, cents: { $sum: "$cents" } } },
          { $sort: { _id: 1 } },
        ])
      market-share: |
        db.orders.aggregate([
          { $match: { placedOn: { $gte: ISODate("2021-01-01"), $lt: ISODate("2023-01-01") } } },
          { $lookup: { from: "shops", localField: "shop", foreignField: "_id", as: "s" } }, { $unwind: "$s" },
          { $lookup: { from: "lands", localField: "s.land", foreignField: "_id", as: "l" } }, { $unwind: "$l" },
          { $lookup: { from: "zones", localField: "l.zone", foreignField: "_id", as: "z" } }, { $unwind: "$z" },
          { $match: { "z.name": params.zone } },
          { $lookup: { from: "lines", localField: "_id", foreignField: "order", as: "line" } }, { $unwind: "$line" },
          { $lookup: { from: "plants", localField: "line.plant", foreignField: "_id", as: "p" } }, { $unwind: "$p" },
          { $match: { "p.kind": params.kind } },
          { $lookup: { from: "growers", localField: "line.grower", foreignField: "_id", as: "g" } }, { $unwind: "$g" },
          { $group: { _id: { $year: "$placedOn" }, all: { $sum: "$line.cents" },
                      own: { $sum: { $cond: [{ $eq: ["$g.land", params.land] }, "$line.cents", 0] } } } },
          { $project: { share: { $divide: ["$own", "$all"] } } }, { $sort: { _id: 1 } },
        ])
      colour-by-land: |
        db.lines.aggregate([
          { $lookup: { from: "plants", localField: "plant", foreignField: "_id", as: "p" } }, { $unwind: "$p" },
          { $match: { $expr: { $regexMatch: { input: "$p.colour", regex: params.colour } } } },
          { $lookup: { from: "growers", localField: "grower", foreignField: "_id", as: "g" } }, { $unwind: "$g" },
          { $lookup: { from: "lands", localField: "g.land", foreignField: "_id", as: "l" } }, { $unwind: "$l" },
          { $lookup: { from: "orders", localField: "order", foreignField: "_id", as: "o" } }, { $unwind: "$o" },
          { $group: { _id: { land: "$l.name", year: { $year: "$o.placedOn" } }, cents: { $sum: "$cents" } } },
          { $sort: { "_id.land": 1, "_id.year": -1 } },
        ])
      returns: |
        db.shops.aggregate([
          { $lookup: { from: "orders", localField: "_id", foreignField: "shop", as: "o" } }, { $unwind: "$o" },
          { $lookup: { from: "lines", localField: "o._id", foreignField: "order", as: "line" } }, { $unwind: "$line" },
          { $lookup: { from: "lands", localField: "land", foreignField: "_id", as: "l" } }, { $unwind: "$l" },
          { $match: { "o.placedOn": { $gte: params.from, $lt: params.to }, "line.back": true } },
          { $group: { _id: { shop: "$_id", name: "$name", land: "$l.name" }, lost: { $sum: "$line.cents" } } },
          { $sort: { lost: -1, "_id.shop": 1 } }, { $limit: 20 },
        ])
      stock-in-a-land: |
        db.offers.aggregate([
          { $lookup: { from: "growers", localField: "grower", foreignField: "_id", as: "g" } }, { $unwind: "$g" },
          { $lookup: { from: "lands", localField: "g.land", foreignField: "_id", as: "l" } }, { $unwind: "$l" },
          { $match: { "l.name": params.land } },
          { $group: { _id: "$plant", worth: { $sum: { $multiply: ["$cents", "$stock"] } } } },
          { $facet: { all: [{ $group: { _id: null, worth: { $sum: "$worth" } } }],
                      top: [{ $sort: { worth: -1, _id: 1 } }, { $limit: 10 }] } },
        ])
      late-by-way: |
        db.orders.aggregate([
          { $lookup: { from: "lines", localField: "_id", foreignField: "order", as: "line" } }, { $unwind: "$line" },
          { $match: { "line.way": { $in: [params.way, "rail"] }, "line.sentOn": { $gte: params.from, $lt: params.to },
                      $expr: { $lt: ["$line.dueOn", "$line.sentOn"] } } },
          { $group: { _id: "$line.way", urgent: { $sum: { $cond: [{ $lte: ["$urgency", 2] }, 1, 0] } } } },
          { $sort: { _id: 1 } },
        ])
      orders-a-shop: |
        db.shops.aggregate([
          { $lookup: { from: "orders", localField: "_id", foreignField: "shop", as: "all" } },
          { $project: { n: { $size: { $filter: { input: "$all", cond: { $ne: ["$$this.urgency", params.urgency] } } } } } },
          { $group: { _id: "$n", shops: { $sum: 1 } } }, { $sort: { shops: -1, _id: -1 } },
        ])
      share-of-shrubs: |
        db.lines.aggregate([
          { $match: { sentOn: { $gte: params.from, $lt: params.to } } },
          { $lookup: { from: "plants", localField: "plant", foreignField: "_id", as: "p" } }, { $unwind: "$p" },
          { $group: { _id: null, all: { $sum: "$cents" }, some: { $sum: { $cond: [{ $lt: ["$p.kind", 9] }, "$cents", 0] } } } },
          { $project: { _id: 0, share: { $divide: ["$some", "$all"] } } },
        ])
      best-grower: |
        db.growers.aggregate([
          { $lookup: { from: "lines", localField: "_id", foreignField: "grower", as: "sold", pipeline: [
            { $match: { sentOn: { $gte: params.from, $lt: params.to } } },
          ] } },
          { $project: { name: 1, cents: { $sum: "$sold.cents" } } },
          { $sort: { cents: -1, _id: 1 } }, { $limit: 1 },
        ])
      growers-a-kind: |
        db.offers.aggregate([
          { $lookup: { from: "plants", localField: "plant", foreignField: "_id", as: "p" } }, { $unwind: "$p" },
          { $match: { "p.kind": { $ne: 3 }, "p.pot": { $in: [params.pot, 4, 9] } } },
          { $lookup: { from: "growers", localField: "grower", foreignField: "_id", as: "g" } }, { $unwind: "$g" },
          { $match: { "g.name": { $not: /Group/ } } },
          { $group: { _id: { kind: "$p.kind", pot: "$p.pot" }, growers: { $addToSet: "$grower" } } },
          { $project: { growers: { $size: "$growers" } } }, { $sort: { growers: -1, _id: 1 } },
        ])
      small-lots: |
        db.plants.aggregate([
          { $match: { kind: params.kind } },
          { $lookup: { from: "lines", localField: "_id", foreignField: "plant", as: "sold" } },
          { $set: { usual: { $avg: "$sold.crates" } } }, { $unwind: "$sold" },
          { $match: { $expr: { $lt: ["$sold.crates", { $multiply: [0.3, "$usual"] }] } } },
          { $group: { _id: null, cents: { $sum: "$sold.cents" } } },
        ])
      large-orders: |
        db.orders.aggregate([
          { $lookup: { from: "lines", localField: "_id", foreignField: "order", as: "lines" } },
          { $lookup: { from: "shops", localField: "shop", foreignField: "_id", as: "s" } }, { $unwind: "$s" },
          { $set: { crates: { $sum: "$lines.crates" } } },
          { $match: { crates: { $gt: params.crates } } },
          { $project: { name: "$s.name", placedOn: 1, crates: 1 } },
          { $sort: { crates: -1, _id: 1 } }, { $limit: 50 },
        ])
      three-offers: |
        db.lines.aggregate([
          { $lookup: { from: "plants", localField: "plant", foreignField: "_id", as: "p" } }, { $unwind: "$p" },
          { $match: { way: { $in: ["air", "van"] }, $or: [
            { "p.kind": params.kind, "p.pot": { $lte: 10 }, crates: { $lte: 20 } },
            { "p.kind": 12, "p.pot": { $lte: 15 }, crates: { $gte: 10, $lte: 30 } },
          ] } },
          { $group: { _id: null, net: { $sum: { $multiply: ["$cents", { $subtract: [100, "$rebate"] }] } } } },
        ])
      kept-waiting: |
        db.lines.aggregate([
          { $match: { $expr: { $gt: ["$sentOn", "$dueOn"] } } },
          { $lookup: { from: "growers", localField: "grower", foreignField: "_id", as: "g" } }, { $unwind: "$g" },
          { $lookup: { from: "lands", localField: "g.land", foreignField: "_id", as: "l" } }, { $unwind: "$l" },
          { $match: { "l.name": params.land } },
          { $lookup: { from: "orders", localField: "order", foreignField: "_id", as: "o" } }, { $unwind: "$o" },
          { $match: { "o.done": true } },
          { $lookup: { from: "lines", let: { order: "$order", grower: "$grower" }, as: "others", pipeline: [
            { $match: { $expr: { $and: [{ $eq: ["$order", "$$order"] }, { $ne: ["$grower", "$$grower"] }] } } },
          ] } },
          { $match: { "others.0": { $exists: true } } },
          { $group: { _id: "$g.name", waits: { $sum: 1 } } }, { $sort: { waits: -1, _id: 1 } },
        ])
      quiet-shops: |
        db.shops.aggregate([
          { $lookup: { from: "orders", localField: "_id", foreignField: "shop", as: "orders" } },
          { $match: { balance: { $gt: params.cents }, orders: { $not: { $elemMatch: { done: false, urgency: 1 } } } } },
          { $group: { _id: "$land", shops: { $sum: 1 }, balance: { $sum: "$balance" } } }, { $sort: { _id: 1 } },
        ])
