formatVersion: 1
description: A class list asks for each pupil's guardian with a query of its own.
data:
  guardians: { count: 4000, fields: { _id: objectId, phone: { fake: phone.phoneNumber } } }
  pupils:
    count: 5000
    fields:
      _id: { sequence: 1 }
      year: { int: [1, 60] }
      name: { fake: name.fullName }
      guardian: { ref: guardians._id }
operations:
  class-list:
    parameters:
      year: { int: [1, 60] }
designs:
  reported:
    collections: &collections
      guardians: { from: guardians }
      pupils: { from: pupils, indexes: ["{ year: 1 }"] }
    operations:
      class-list: |
        const pupils = await db.collection("pupils").find({ year: params.year }).toArray();
        const list = [];
        for (const pupil of pupils) {
          const guardian = await db.collection("guardians").findOne({ _id: pupil.guardian });
          list.push({ name: pupil.name, phone: guardian.phone });
        }
        return list;
  fixed:
    description: One $in for all the guardians.
    collections: *collections
    operations:
      class-list: |
        const pupils = await db.collection("pupils").find({ year: params.year }).toArray();
        const found = await db.collection("guardians").find({ _id: { $in: pupils.map(p => p.guardian) } }).toArray();
        const byId = new Map(found.map(guardian => [String(guardian._id), guardian]));
        return pupils.map(pupil => ({ name: pupil.name, phone: byId.get(String(pupil.guardian)).phone }));
