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

// After a restore from a backup, nothing shows whether a collection is still the one that apply.js wrote to.
function replacedCollections() {
  const problems = []
  for (const noted of [...notesOf("collection"), ...notesOf("field")]) {
    const { collection } = noted._id
    if (infoOf(collection) && !isNotedCollection(noted, collection)) {
      const filter = EJSON.stringify({ "_id.advice": advice.id, "_id.collection": collection })
      problems.push(`${collection} is not the collection that apply.js wrote to. If it is a restored copy, run ` +
        `db.schemabench_changes.updateMany(${filter}, { $set: { uuid: UUID("${infoOf(collection).info.uuid}") } }). ` +
        "To leave it as it is, use deleteMany with that filter. Then run this again.")
    }
  }

  return problems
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
  if (journal.countDocuments({ "_id.kind": "index", "_id.collection": collection, "_id.name": name }) > 1) {
    print(`Leaving the index ${name} of ${collection}, which other advice needs too`)
  } else if (notedIndex(noted)) {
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
    for (const name of advice.newCollections.filter(name => infoOf(name))) {
      print(`There is a collection ${name}. If an advised write has made it since the last undo, drop it yourself.`)
    }

    return
  }

  stopOn(replacedCollections())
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
