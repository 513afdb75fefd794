# Each bad design is wrong for a few prefixes only.
data:
  parts: { count: 3000, fields: { code: { hex: 5 } } }
  people: { count: 3000, fields: { name: { fake: name.fullName } } }
operations:
  by-code: { requests: 2, parameters: { start: { hex: 4 } } }
  by-name: { requests: 2, parameters: { start: { fake: name.firstName } } }
designs:
  regex:
    collections: &stored { parts: { from: parts }, people: { from: people } }
    operations:
      by-code: 'db.parts.find({ code: new RegExp("^" + params.start) })'
      by-name: 'db.people.find({ name: { $regex: `^${params.start}` } })'
  range:
    collections: *stored
    operations:
      by-code: 'db.parts.find({ code: { $gte: params.start, $lt: params.start + "g" } })'
      by-name: 'db.people.find({ name: { $gte: params.start, $lt: params.start + "\uffff" } })'
  bad-end:
    collections: *stored
    operations:
      by-code: 'db.parts.find({ code: { $gte: params.start, $lt: params.start + "f" } })'
      by-name: 'db.people.find({ name: { $gte: params.start, $lt: params.start + "!" } })'
  bad-anchor:
    collections: *stored
    operations:
      by-code: 'db.parts.find({ code: { $regex: params.start } })'
      by-name: 'db.people.find({ name: { $regex: params.start } })'
