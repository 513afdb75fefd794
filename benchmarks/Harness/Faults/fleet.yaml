description: Vans' trips, one to a document or in a bucket for each van and month.
data:
  trips:
    count: 6000
    fields:
      _id: { sequence: 1 }
      van: { int: [1, 40] }
      start: { date: [2025-01-01, 2025-05-01], unit: minute }
      km: { double: [0, 120], places: 1 }
      fault: { oneOf: [brakes, lights, engine], weights: [20, 20, 1], missingRate: 0.95, nullRate: 0.002 }
operations:
  long-trips:
    parameters:
      van: { int: [1, 40] }
      since: { date: [2025-01-01, 2025-05-01], unit: hour }
      km: { double: [0, 120], places: 1 }
  faults:
    parameters:
      van: { int: [1, 45] }
  purge:
    parameters:
      van: { int: [1, 40] }
      before: { date: [2025-01-01, 2025-02-15], unit: hour }
designs:
  rows:
    collections:
      trips: { from: trips, indexes: ["{ van: 1, start: 1 }"] }
    operations:
      long-trips: |
        db.trips.find({ van: params.van, start: { $gte: params.since }, km: { $gt: params.km } }, { km: 1 })
      faults: |
        db.trips.find({ van: params.van, fault: { $ne: null } }, { fault: 1 })
      purge: |
        db.trips.deleteMany({ van: params.van, start: { $lt: params.before } })
  buckets:
    collections:
      months:
        from: trips
        pipeline: |
          [{ $group: { _id: { van: "$van", month: { $dateTrunc: { date: "$start", unit: "month" } } },
                       last: { $max: "$start" }, trips: { $push: { _id: "$_id", start: "$start", km: "$km" } } } },
           { $set: { van: "$_id.van" } }]
        indexes: ["{ van: 1, last: 1 }"]
      faults:
        from: trips
        pipeline: '[{ $match: { fault: { $in: ["brakes", "lights", "engine"] } } }]'
        indexes: ["{ van: 1 }"]
    operations:
      long-trips: |
        db.months.aggregate([
          { $match: { van: params.van, last: { $gte: params.since } } },
          { $unwind: "$trips" },
          { $match: { "trips.start": { $gte: params.since }, "trips.km": { $gt: params.km } } },
          { $project: { _id: "$trips._id", km: "$trips.km" } }])
      faults: |
        db.faults.find({ van: params.van }, { fault: 1 })
      purge: |
        db.months.updateMany({ van: params.van }, { $pull: { trips: { start: { $lt: params.before } } } })
        db.faults.deleteMany({ van: params.van, start: { $lt: params.before } })
