function serverProblems() {
  const problems = []
  const [major, minor] = db.version().split(".").map(Number)
  const [leastMajor, leastMinor] = advice.leastVersion
  if (major < leastMajor || (major === leastMajor && minor < leastMinor)) {
    problems.push(`The advice needs MongoDB ${leastMajor}.${leastMinor}, and this is ${db.version()}. ` +
      "Run advise again on that version.")
  }

  for (const name of advice.collections) {
    if (!infoOf(name)) {
      problems.push(`There is no collection ${name}. Put the application's database in the URI.`)
    }
  }

  return problems
}

// The index that holds and orders the same as the wanted one, under whatever name.
function twinOf({ collection, key, options }) {
  const described = (index, collation) => text([
    index.key, index.partialFilterExpression, Boolean(index.sparse),
    collation?.locale ?? "simple", collation?.strength ?? 3,
  ])
  const defaults = infoOf(collection)?.options ?? {}
  const wanted = described({ key, ...options }, options.collation ?? defaults.collation)
  return indexesOf(collection).find(index => described(index, index.collation) === wanted)
}

function indexProblems() {
  const problems = []
  const added = new Map()
  for (const index of advice.indexes) {
    const { collection, options: { name } } = index
    const existing = indexesOf(collection)
    const twin = twinOf(index)
    const namesake = existing.find(each => each.name === name)
    added.set(collection, (added.get(collection) ?? 0) + (twin ? 0 : 1))
    if (twin?.hidden && !noteOf("hidden", collection, twin.name)) {
      problems.push(`${collection} has the advised index as ${twin.name}, but someone has hidden it. Unhide it first.`)
    } else if (!twin && namesake) {
      problems.push(`${collection} has another index named ${name}: ${text(namesake)}. ` +
        "Give the new one another name at the top of this script.")
    } else if (!twin && existing.length + added.get(collection) > 64) {
      problems.push(`${collection} has no room for the index ${name}, as a collection can have only 64.`)
    }
  }

  return problems
}

function brokenAssumptions() {
  const problems = []
  for (const { claim, search } of advice.assumptions) {
    print(`Checking: ${claim}`)
    const [example] = search().toArray()
    if (example) {
      problems.push(`The advice assumes this: ${claim} That is false for ${EJSON.stringify(example).slice(0, 300)}. ` +
        "Mend the data, or put such documents in the study and run advise again.")
    }
  }

  return problems
}

// One that other advice made is noted for this too, and stays until both are undone.
function isAdvised(collection, name) {
  return journal.countDocuments({ "_id.kind": "index", "_id.collection": collection, "_id.name": name }) > 0
}

function createIndexes() {
  for (const index of advice.indexes) {
    const { collection, key, options } = index
    const twin = twinOf(index)
    if (twin?.hidden) {
      print(`Unhiding the index ${twin.name} of ${collection}`)
      db.getCollection(collection).unhideIndex(twin.name)
      forget("hidden", collection, twin.name)
    } else if (twin && !isAdvised(collection, twin.name)) {
      print(`${collection} has the index ${twin.name} already`)
    } else {
      // An index of an earlier run may still be being built, and this waits for it.
      const name = twin?.name ?? options.name
      print(`Building the index ${name} of ${collection}`)
      note("index", collection, name, { key })
      db.getCollection(collection).createIndex(key, { ...options, name })
    }
  }
}

// The planner often prefers a shorter index to the new one that starts with it. A hidden one is still kept up.
function hideReplacedIndexes() {
  for (const index of advice.replaced) {
    const { collection } = index
    const twin = twinOf(index)
    if (twin?.unique || twin?.expireAfterSeconds !== undefined) {
      print(`Leaving the index ${twin.name} of ${collection} as it is, as it is unique or has a TTL`)
    } else if (twin && !twin.hidden) {
      print(`Hiding the index ${twin.name} of ${collection}. A query that names it in a hint will fail until undo.js.`)
      const { v, key, ...options } = twin
      note("hidden", collection, twin.name, { key, options })
      db.getCollection(collection).hideIndex(twin.name)
    }
  }
}

function applyIndexes() {
  stopOn([...serverProblems(), ...indexProblems()])
  stopOn(brokenAssumptions())
  createIndexes()
  hideReplacedIndexes()
  print("Done. undo.js takes it back.")
}
