const BATCH = 5000

// Goes through a collection in the order of _id, and gives `work` a filter for each batch of documents.
// The filter uses $expr, as a plain range would pass over ids of another type.
function inBatches(title, name, work) {
  const collection = db.getCollection(name)
  const total = collection.estimatedDocumentCount()
  let after = []
  let printedAt = Date.now()
  for (let done = BATCH; ; done += BATCH) {
    const [last] = collection.find({ $expr: { $and: after } }, { _id: 1 })
      .sort({ _id: 1 }).skip(BATCH - 1).limit(1).toArray()
    const upTo = last ? [{ $lte: ["$_id", { $literal: last._id }] }] : []
    work({ $expr: { $and: [...after, ...upTo] } })
    if (!last) {
      return
    }

    after = [{ $gt: ["$_id", { $literal: last._id }] }]
    if (Date.now() - printedAt >= 2000) {
      print(`${title}: ${done} of about ${total} documents of ${name}`)
      printedAt = Date.now()
    }
  }
}
