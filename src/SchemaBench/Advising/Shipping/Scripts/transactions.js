const hello = db.hello()
const hasTransactions = Boolean(hello.setName) || hello.msg === "isdbgrid"
let session

// A run that was killed may have left a transaction open, and writes to its documents would wait a minute for that.
function startSession() {
  const earlier = noteOf("session", null)
  if (earlier) {
    db.runCommand({ killSessions: [earlier.session] })
  }

  session = db.getMongo().startSession()
  note("session", null, null, { session: session.id })
}

function atomically(work) {
  if (!hasTransactions) {
    return work(db)
  }

  session.startTransaction()
  let result
  try {
    result = work(session.getDatabase(db.getName()))
  } catch (error) {
    session.abortTransaction()
    throw error
  }

  session.commitTransaction()
  return result
}

function isWorthRetrying(error) {
  const labels = ["TransientTransactionError", "UnknownTransactionCommitResult"]
  return error.codeName === "MaxTimeMSExpired" || labels.some(label => (error.errorLabels ?? []).includes(label))
}

// Gives `work` a few ids at a time, each time in a transaction, and joins the lists that it returns. The application's
// writes wait for these transactions, so it takes fewer ids whenever one is slow or meets such a write.
function inShortTransactions(ids, pace, work) {
  const results = []
  let lastSuccess = Date.now()
  for (let done = 0; done < ids.length;) {
    const some = ids.slice(done, done + pace.size)
    const options = { promoteValues: false, ...(some.length > 1 ? { maxTimeMS: 2000 } : {}) }
    const started = Date.now()
    try {
      results.push(...atomically(tx => work(tx, some, options)))
      done += some.length
      lastSuccess = Date.now()
      pace.size = lastSuccess - started < 200 ? Math.min(2 * pace.size, pace.most) : Math.ceil(some.length / 2)
    } catch (error) {
      if (!isWorthRetrying(error)) {
        throw error
      }

      if (Date.now() - lastSuccess > 180000) {
        throw new Error(`No transaction for ${text(some[0])} got through in three minutes: ${error.message} ` +
          "If it has too many documents to read in one, raise transactionLifetimeLimitSeconds, and run this again.")
      }

      pace.size = Math.ceil(some.length / 2)
      sleep(Math.random() * 5)
    }
  }

  return results
}
