// Sums of doubles differ in their last digits with the order of the terms, and a decimal may have more zeros.
function isSame(stored, right) {
  const types = [stored?._bsontype, right?._bsontype]
  if (text(stored) === text(right) || !types.every(type => ["Int32", "Long", "Double", "Decimal128"].includes(type))) {
    return text(stored) === text(right)
  }

  const [a, b] = [Number(String(stored)), Number(String(right))]
  return types.includes("Double")
    ? Math.abs(a - b) <= 1e-11 * Math.max(1, Math.abs(b))
    : types.includes("Decimal128") && a === b
}

function differ(stored, right) {
  return Object.keys({ ...stored, ...right }).some(field => !isSame(stored[field], right[field]))
}

// As in the application's upkeep, this is a write that always changes its document, so that others on it conflict.
function lock(collection, ids) {
  const update = { $inc: { lock: 1 } }
  collection.bulkWrite(ids.map(_id => ({ updateOne: { filter: { _id }, update, upsert: true } })))
}

// A summary's `rows` are the stages that make it from its `source`, and `keys` make only the rows' ids.
// `documentsOf` gives a filter for the documents behind the row with an id.
function summaryRepair({ summary, source, rows, keys, documentsOf }) {
  const rightRows = ids => [{ $match: { $or: ids.map(documentsOf) } }, ...rows, { $match: { _id: { $in: ids } } }]
  return {
    name: summary,
    unit: "rows",
    most: 200,
    // The second walk finds the rows that no document is behind any more.
    walks: [[source, keys], [summary, [{ $project: { _id: 1 } }]]],
    repeatsIds: true,

    findWrong(tx, ids, options) {
      const pairs = tx.getCollection(source).aggregate([
        ...rightRows(ids),
        { $replaceWith: { right: "$$ROOT" } },
        { $lookup: { from: summary, localField: "right._id", foreignField: "_id", as: "stored" } },
      ], options).toArray()
      const leftOver = tx.getCollection(summary)
        .aggregate([{ $match: { _id: { $in: ids, $nin: pairs.map(pair => pair.right._id) } } }], options).toArray()
      const wrong = pairs.filter(({ stored: [row], right }) => !row || differ({ ...row, _id: right._id }, right))
      return [...wrong.map(pair => pair.right._id), ...leftOver.map(row => row._id)]
    },

    correct(tx, ids, options) {
      lock(tx.getCollection(summary), ids)
      const right = tx.getCollection(source).aggregate(rightRows(ids), options).toArray()
      tx.getCollection(summary).bulkWrite([
        ...right.map(({ _id, ...figures }) => ({ replaceOne: { filter: { _id }, replacement: figures } })),
        { deleteMany: { filter: { _id: { $in: ids, $nin: right.map(row => row._id) } } } },
      ])
      return ids
    },
  }
}

// The `fields` of a `collection` are expressions that follow its `lookup`. `key` is a document's id in `locks`.
function fieldsRepair({ collection, locks, key, lookup, fields }) {
  const names = Object.keys(fields)
  const stored = Object.fromEntries(names.map(name => [name, `$${name}`]))
  const wrongAmong = (tx, ids, options) => tx.getCollection(collection).aggregate([
    { $match: { _id: { $in: ids } } },
    lookup,
    { $replaceWith: { _id: "$_id", key, stored, right: fields } },
    { $match: { $expr: { $ne: ["$stored", "$right"] } } },
  ], options).toArray().filter(each => differ(each.stored, each.right))
  return {
    name: names.map(name => `${collection}.${name}`).join(", "),
    unit: "documents",
    most: 1000,
    walks: [[collection, [{ $project: { _id: 1 } }]]],
    repeatsIds: false,

    findWrong(tx, ids, options) {
      return wrongAmong(tx, ids, options).map(each => each._id)
    },

    correct(tx, ids, options) {
      const wrong = wrongAmong(tx, ids, options)
      if (wrong.length > 0) {
        lock(tx.getCollection(locks), [...new Map(wrong.map(each => [text(each.key), each.key])).values()])
        tx.getCollection(collection).bulkWrite(wrong.map(({ _id, right }) => ({
          updateOne: { filter: { _id }, update: names[0] in right ? { $set: right } : { $unset: { [names[0]]: "" } } },
        })))
      }

      return wrong.map(each => each._id)
    },
  }
}

// Looks at everything that is stored, which holds up no write, and corrects what is wrong. Gives how much was.
function repair(job) {
  const [looking, correcting] = [{ size: 1, most: job.most }, { size: 1, most: job.most }]
  const seen = new Set()
  const isNew = id => !job.repeatsIds || seen.size < seen.add(text(id)).size
  let corrected = 0
  for (const [collection, toIds] of job.walks) {
    inBatches(job.name, collection, batch => {
      // To forget costs only a second look, and keeps the memory bounded.
      if (seen.size > 2000000) {
        seen.clear()
      }

      const found = db.getCollection(collection).aggregate([{ $match: batch }, ...toIds]).toArray()
      const wrong = inShortTransactions(found.map(each => each._id).filter(isNew), looking, job.findWrong)
      corrected += inShortTransactions(wrong, correcting, job.correct).length
    })
  }

  print(`${job.name}: ${corrected} ${job.unit} were missing or wrong, and are now right.`)
  return corrected
}
