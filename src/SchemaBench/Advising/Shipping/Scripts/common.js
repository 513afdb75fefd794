// Whatever is made or hidden is noted here first. So a later run knows what is its own, and undo.js what to remove.
const journal = db.getCollection("schemabench_changes")

function noteOf(kind, collection, name = null) {
  return journal.findOne({ _id: { advice: advice.id, kind, collection, name } })
}

function note(kind, collection, name = null, details = {}) {
  journal.replaceOne({ _id: { advice: advice.id, kind, collection, name } }, details, { upsert: true })
}

function forget(kind, collection, name = null) {
  journal.deleteOne({ _id: { advice: advice.id, kind, collection, name } })
}

function infoOf(collection) {
  return db.getCollectionInfos({ name: collection })[0]
}

function indexesOf(collection) {
  return infoOf(collection)?.type === "collection" ? db.getCollection(collection).getIndexes() : []
}

// The same text for the same value, whichever of MongoDB's whole and binary number types holds it.
function text(value) {
  return value === undefined
    ? "missing"
    : EJSON.stringify(value, { relaxed: false }).replace(/\{"\$number(?:Int|Long|Double)":"(.*?)(?:\.0)?"\}/g, "$1")
}

// A collection that was dropped and made again has another UUID, and is no longer the one that was noted.
// A note has no UUID yet if a run was stopped just as it made the collection.
function isNotedCollection(noted, collection) {
  const existing = infoOf(collection)
  if (existing?.type !== "collection") {
    return false
  }

  return noted.uuid ? text(noted.uuid) === text(existing.info.uuid) : !db.getCollection(collection).findOne()
}

function stopOn(problems) {
  if (problems.length > 0) {
    throw new Error(`Nothing was changed in the database ${db.getName()}:\n- ${problems.join("\n- ")}`)
  }
}

if (db.getMongo().getReadPrefMode() !== "primary") {
  db.getMongo().setReadPref("primary")
}
