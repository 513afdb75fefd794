# Every new reading is later than all that are stored, so only two writes on one device can be out of order.
data:
  devices: { count: 5000, fields: { _id: { sequence: 1 }, at: { date: [2024-01-01, 2025-01-01] }, value: { int: [1, 1000] } } }
operations:
  latest: { requests: 2, parameters: { device: { ref: devices._id } } }
  report:
    requests: 2
    parameters: { device: { ref: devices._id }, at: { date: [2025-01-01, 2026-01-01] }, value: { int: [1, 1000] } }
designs:
  guarded:
    collections: &stored { devices: { from: devices } }
    operations:
      latest: &latest 'db.devices.find({ _id: params.device })'
      report: 'db.devices.updateOne({ _id: params.device, at: { $lte: params.at } }, { $set: { at: params.at, value: params.value } })'
  read-first:
    collections: *stored
    operations:
      latest: *latest
      report: |
        if (db.devices.findOne({ _id: params.device }).at <= params.at)
          db.devices.updateOne({ _id: params.device }, { $set: { at: params.at, value: params.value } })
  bad-overwrite:
    collections: *stored
    operations:
      latest: *latest
      report: 'db.devices.updateOne({ _id: params.device }, { $set: { at: params.at, value: params.value } })'
