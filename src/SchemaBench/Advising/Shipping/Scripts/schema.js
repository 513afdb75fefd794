// The upkeep sees only the application's writes, on one server, and compares text byte by byte.
function sourceProblems() {
  const problems = []
  const shards = new Set()
  for (const name of advice.sources) {
    const option = Object.keys(infoOf(name).options).find(each => !advice.harmlessOptions.includes(each))
    const expiring = indexesOf(name).find(index => index.expireAfterSeconds !== undefined)
    if (option) {
      problems.push(`${name} has the option ${option}, which the upkeep doesn't allow for. Use indexes.js instead.`)
    } else if (expiring) {
      problems.push(`The index ${expiring.name} removes documents of ${name} with no upkeep. Use indexes.js instead.`)
    } else {
      db.getCollection(name).aggregate([{ $collStats: {} }]).forEach(part => shards.add(part.shard))
    }
  }

  for (const { collection } of advice.copies) {
    const wildcard = indexesOf(collection).find(index => (index.weights ?? {})["$**"])
    if (wildcard) {
      problems.push(`The text index ${wildcard.name} would search the new fields too. Use indexes.js instead.`)
    }
  }

  if (shards.size > 1) {
    problems.push(`The upkeep needs ${advice.sources.join(" and ")} on one shard. Use indexes.js instead.`)
  }

  return problems
}

function nameProblems() {
  const problems = []
  const remedy = "Add it to the study and run advise again, which then chooses another name."
  for (const name of advice.newCollections) {
    const noted = noteOf("collection", name)
    if (infoOf(name) && !(noted && isNotedCollection(noted, name))) {
      problems.push(`The collection ${name} exists already, and this script didn't make it. ${remedy}`)
    }
  }

  for (const { collection, fields } of advice.copies) {
    for (const field of Object.keys(fields)) {
      const noted = noteOf("field", collection, field)
      if (!(noted && isNotedCollection(noted, collection))) {
        print(`Checking: No document of ${collection} has a field ${field} already.`)
        const example = db.getCollection(collection).findOne({ [field]: { $exists: true } }, { _id: 1 })
        if (example) {
          problems.push(`Documents of ${collection} have a field ${field} already, such as ${text(example)}. ${remedy}`)
        }
      }
    }
  }

  return problems
}

// A strict validator refuses any change to a document that doesn't pass it. The new fields are tried on a sample.
function validatorProblems() {
  const problems = []
  for (const { collection, lookup, fields } of advice.copies) {
    const { validator, validationLevel = "strict", validationAction = "error" } = infoOf(collection).options
    if (!validator || validationLevel === "off" || validationAction === "warn") {
      continue
    }

    const refused = [{ $match: { $nor: [validator] } }, { $limit: 1 }, { $project: { _id: 1 } }]
    const filled = [{ $match: validator }, { $limit: 1000 }, lookup, { $set: fields }, { $unset: lookup.$lookup.as }]
    const [example] = [
      ...db.getCollection(collection).aggregate([...filled, ...refused]).toArray(),
      ...(validationLevel === "strict" ? db.getCollection(collection).aggregate(refused).toArray() : []),
    ]
    if (example) {
      problems.push(`The validator of ${collection} would refuse ${text(example)} with ` +
        `${Object.keys(fields).join(" and ")} in it. Change the validator first.`)
    }
  }

  return problems
}

// Once the new writes are deployed, a document on which the summary's stages fail could no longer be changed.
function summaryProblems() {
  const problems = []
  const types = { $map: { input: { $objectToArray: "$_id" }, in: { $type: "$$this.v" } } }

  // It reads the whole row, so that the server can't move it before the group or leave the figures out.
  const withDocumentInKey = { $match: { $expr: { $cond: ["$$ROOT", { $in: ["object", types] }, false] } } }
  for (const { summary, source, rows } of advice.summaries) {
    print(`Checking: ${summary} can be worked out from every document of ${source}.`)
    try {
      const found = db.getCollection(source).aggregate([...rows, withDocumentInKey], { allowDiskUse: true })
      let odd
      while (!odd && found.hasNext()) {
        const { _id } = found.next()
        odd = /"\d+":/.test(text(_id)) && _id
      }

      if (odd) {
        problems.push(`The key ${text(odd)} has a number for a field's name, and JavaScript changes the order of ` +
          "such fields. Use indexes.js instead.")
      }
    } catch (error) {
      problems.push(`${summary} can't be worked out from ${source}: ${error.message} Mend the data first.`)
    }
  }

  return problems
}

function claimNames() {
  for (const name of advice.newCollections) {
    if (!infoOf(name)) {
      print(`Creating the collection ${name}`)
      note("collection", name)
      db.createCollection(name)
    } else if (!noteOf("collection", name)) {
      throw new Error(`Something else has made a collection ${name} while the checks ran. It is left as it is.`)
    }

    note("collection", name, null, { uuid: infoOf(name).info.uuid })
  }

  for (const { collection, fields } of advice.copies) {
    for (const field of Object.keys(fields)) {
      note("field", collection, field, { uuid: infoOf(collection).info.uuid })
    }
  }
}

function repairAll() {
  let corrected = 0
  for (const job of [...advice.summaries.map(summaryRepair), ...advice.copies.map(fieldsRepair)]) {
    corrected += repair(job)
  }

  return corrected
}

function applySchema() {
  stopOn([...serverProblems(), ...indexProblems()])
  stopOn([...sourceProblems(), ...nameProblems(), ...validatorProblems()])
  stopOn(brokenAssumptions())
  stopOn(summaryProblems())
  if (!hasTransactions) {
    print("This server has no transactions. What is stored is right only if no two writes overlap, " +
      "and none arrives during the last run of this script.")
  }

  claimNames()
  createIndexes()
  startSession()
  const isFirstRun = !noteOf("filled", null)
  const corrected = repairAll()
  hideReplacedIndexes()
  if (isFirstRun) {
    note("filled", null)
    print("Done. Now deploy the new writes, and then run this script again, before you switch the reads.")
    return
  }

  if (corrected > 0) {
    print("Looking once more, to see that the application keeps it right.")
    if (repairAll() > 0) {
      throw new Error("Some write still doesn't keep the stored values right, so don't switch the reads yet. " +
        "Extend every kind of write that the report lists, on every instance, and run this script again.")
    }
  }

  print("Done: all that is stored is right. If all the new writes are deployed, you can switch the reads.")
  print("A rare write that lacks its upkeep shows only later: run this again then, and it should repair nothing.")
}
