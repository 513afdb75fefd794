formatVersion: 1
description: A playlist's tracks are joined with $in inside $expr, which scans all tracks for each playlist.
data:
  tracks:
    count: 12000
    fields: { _id: { sequence: 1 }, title: { fake: commerce.productName }, seconds: { int: [90, 500] } }
  playlists:
    count: 1500
    fields: { _id: { sequence: 1 }, owner: { int: [1, 200] }, tracks: { array: [3, 20], of: { ref: tracks._id } } }
operations:
  lengths:
    parameters:
      owner: { ref: playlists.owner }
designs:
  reported:
    collections: &collections
      tracks: { from: tracks }
      playlists: { from: playlists, indexes: ["{ owner: 1 }"] }
    operations:
      lengths: |
        db.playlists.aggregate([
          { $match: { owner: params.owner } },
          { $lookup: { from: "tracks", let: { ids: "$tracks" }, as: "found", pipeline: [
            { $match: { $expr: { $in: ["$_id", "$$ids"] } } },
            { $project: { seconds: 1 } },
          ] } },
          { $project: { seconds: { $sum: "$found.seconds" } } },
        ])
  fixed:
    description: A plain join on the list.
    collections: *collections
    operations:
      lengths: |
        db.playlists.aggregate([
          { $match: { owner: params.owner } },
          { $lookup: { from: "tracks", localField: "tracks", foreignField: "_id", as: "found" } },
          { $project: { seconds: { $sum: "$found.seconds" } } },
        ])
