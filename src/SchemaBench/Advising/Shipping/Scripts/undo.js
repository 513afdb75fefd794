function notesOf(kind) {
  return journal.find({ "_id.advice": advice.id, "_id.kind": kind }).toArray()
}

// Only the advised reads and writes use a collection that the advice made.
function stillInUse(names) {
  const countUses = () => names.map(name => {
    const [{ latencyStats }] = db.getCollection(name).aggregate([{ $collStats: { latencyStats: {} } }]).toArray()
    return Number(latencyStats.reads.ops) + Number(latencyStats.writes.ops)
  })
  if (names.length === 0) {
    return []
  }

  // Asking counts as one use.
  print("Checking: The application no longer uses the new collections.")
  const before = countUses()
  sleep(2000)
  const after = countUses()
  return names.filter((name, i) => after[i] - before[i] > 1).map(name =>
    `The collection ${name} is still in use. Switch the reads back, then deploy the old writes, and run this again.`)
}

function notedIndex({ _id: { collection, name }, key }) {
  return indexesOf(collection).find(index => index.name === name && text(index.key) === text(key))
}

function unhide(noted) {
  const { collection, name } = noted._id
  if (notedIndex(noted)) {
    print(`Unhiding the index ${name} of ${collection}`)
    db.getCollection(collection).unhideIndex(name)
  } else if (infoOf(collection)) {
    // It has been dropped since, and the queries that it served would be left with no index at all.
    print(`Building the index ${name} of ${collection} again`)
    db.getCollection(collection).createIndex(noted.key, noted.options)
  }
}

function dropIndex(noted) {
  const { collection, name } = noted._id
  if (notedIndex(noted)) {
    print(`Dropping the index ${name} of ${collection}`)
    db.getCollection(collection).dropIndex(name)
  }
}

function removeField(noted) {
  const { collection, name } = noted._id
  const hasIt = { [name]: { $exists: true } }
  if (isNotedCollection(noted, collection)) {
    print(`Removing the field ${name} from ${collection}`)
    inBatches(name, collection, batch => {
      db.getCollection(collection).updateMany({ ...batch, ...hasIt }, { $unset: { [name]: "" } })
    })
    const example = db.getCollection(collection).findOne(hasIt, { _id: 1 })
    if (example) {
      throw new Error(`Something still writes ${name} to ${collection}, as in ${text(example)}. ` +
        "Deploy the old writes on every instance, and run this again.")
    }
  }
}

function dropCollection(noted) {
  const { collection } = noted._id
  if (isNotedCollection(noted, collection)) {
    print(`Dropping the collection ${collection}`)
    db.getCollection(collection).drop()
  }
}

function endSession(noted) {
  db.runCommand({ killSessions: [noted.session] })
}

function undo() {
  if (!journal.findOne({ "_id.advice": advice.id })) {
    print(`There is nothing to undo: this advice's scripts have changed nothing in the database ${db.getName()}.`)
    return
  }

  stopOn(stillInUse(notesOf("collection").map(noted => noted._id.collection).filter(name => infoOf(name))))
  forget("filled", null)

  // The old indexes come back before the new ones go, so that no query is ever without one.
  const steps = {
    session: endSession, hidden: unhide, index: dropIndex, field: removeField, collection: dropCollection,
  }
  for (const [kind, takeBack] of Object.entries(steps)) {
    for (const noted of notesOf(kind)) {
      takeBack(noted)
      journal.deleteOne({ _id: noted._id })
    }
  }

  if (!journal.findOne()) {
    journal.drop()
  }

  print("Done.")
}
