description: A clinic's visits, asked for by ward through the patient, or with the ward copied into each.
data:
  patients:
    count: 900
    fields:
      _id: { sequence: 1 }
      ward: { int: [1, 150] }
      age: { int: [0, 99] }
  visits:
    count: 3000
    fields:
      _id: { sequence: 1 }
      patient: { ref: patients._id, skew: 0.6 }
      day: { date: [2025-01-01, 2026-01-01], unit: day }
      doses: { array: [0, 4], of: { object: { drug: { int: [1, 60] }, mg: { int: [1, 500] } } } }
operations:
  seniors-of-ward:
    parameters:
      ward: { ref: patients.ward }
      since: { date: [2025-01-01, 2026-01-01], unit: day }
  high-doses:
    parameters:
      drug: { ref: visits.doses.drug }
      mg: { int: [100, 500] }
  move:
    parameters:
      patient: { ref: patients._id }
      ward: { ref: patients.ward }
designs:
  joined:
    collections:
      patients: { from: patients, indexes: ["{ ward: 1 }"] }
      visits: { from: visits, indexes: ["{ patient: 1 }", "{ 'doses.drug': 1 }"] }
    operations:
      seniors-of-ward: |
        db.patients.aggregate([
          { $match: { ward: params.ward, age: { $gte: 65 } } },
          { $lookup: { from: "visits", localField: "_id", foreignField: "patient", as: "v",
                       pipeline: [{ $match: { $expr: { $lte: [params.since, "$day"] } } }] } },
          { $unwind: "$v" },
          { $project: { _id: "$v._id" } }])
      high-doses: |
        db.visits.countDocuments({ doses: { $elemMatch: { drug: params.drug, mg: { $gt: params.mg } } } })
      move: |
        db.patients.updateOne({ _id: params.patient }, { $set: { ward: params.ward } })
  copied:
    collections:
      visits:
        from: visits
        pipeline: |
          [{ $lookup: { from: "patients", localField: "patient", foreignField: "_id", as: "p" } },
           { $set: { place: { $first: "$p.ward" }, senior: { $gte: [{ $first: "$p.age" }, 65] } } },
           { $unset: ["p", "doses"] }]
        indexes: ["{ place: 1, day: 1 }", "{ patient: 1 }"]
      peaks:
        from: visits
        pipeline: |
          [{ $unwind: "$doses" },
           { $group: { _id: { visit: "$_id", drug: "$doses.drug" }, peak: { $max: "$doses.mg" } } },
           { $match: { peak: { $gt: 100 } } },
           { $set: { drug: "$_id.drug" } }]
        indexes: ["{ drug: 1, peak: 1 }"]
    operations:
      seniors-of-ward: |
        db.visits.find({ place: params.ward, senior: true, day: { $gte: params.since } }, { _id: 1 })
      high-doses: |
        db.peaks.countDocuments({ drug: params.drug, peak: { $gt: params.mg } })
      move: |
        db.visits.updateMany({ patient: params.patient }, { $set: { place: params.ward } })
