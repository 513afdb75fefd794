// An application in mongosh: three writers and a reader on a few hot keys, while `steps` ships or undoes advice.
// `app` has the code as the report prints it, each piece as a function of (db, params).
function runApplication(app, steps) {
  let seed = 7
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647
  const pick = (...choices) => choices[Math.floor(random() * choices.length)]
  const draw = () => ({
    order: pick(1, 2, 3, 4),
    customer: pick(1, 1, 2, 13),
    town: pick("Lyon", "Oslo", "Bern", null),
    status: pick("new", "paid", null),
    tag: pick("gift", "$5 off"),
    units: pick(1, 2, 7, null),
    price: Math.round(random() * 9000) / 100 + 0.005,
    time: pick(new Date("2025-01-02T03:00:00Z"), new Date("2025-01-02T23:30:00Z"), null),
    from: new Date("2025-01-01"),
    until: new Date("2025-01-09"),
  })

  // Each transaction lingers before its commit, so that writes meet far more often than they would by themselves.
  function startLingeringSession() {
    const session = db.getMongo().startSession()
    return {
      getDatabase: name => session.getDatabase(name),
      endSession: () => session.endSession(),
      withTransaction: work => session.withTransaction(() => { work(); sleep(12) }),
    }
  }

  const lingering = {
    orders: db.orders,
    customers: db.customers,
    getName: () => db.getName(),
    getMongo: () => ({ startSession: startLingeringSession }),
  }

  const state = { writes: app.oldWrites, read: app.interimRead, written: 0, reads: 0, running: [], ...app.start }

  // As in the answer check, the order of a row's fields doesn't count: a join puts its result where the copy stood.
  const rounded = rows => rows
    .map(row => Object.fromEntries(Object.keys(row).sort().map(name => [name, row[name]])))
    .map(row => EJSON.stringify(row).replace(/-?\d+\.\d+(e-?\d+)?/g, number => Number(Number(number).toFixed(5))))
    .sort().join("\n")

  async function write(writer) {
    while (!state.ended) {
      const isOld = state.writes === app.oldWrites
      state.running[writer] = state.writes
      pick(...state.writes)(isOld ? db : lingering, draw())
      state.written++
      sleep(isOld ? 100 : 1)
    }
  }

  // The read in use and the first one see the same snapshot, the first without the fields that the advice adds.
  async function read() {
    while (!state.ended) {
      const session = db.getMongo().startSession({ snapshot: true })
      const [snapshot, params, inUse] = [session.getDatabase(db.getName()), draw(), state.read]
      const right = rounded(app.rightRead(snapshot, params).toArray())
      const given = rounded(inUse(snapshot, params).toArray())
      session.endSession()
      if (given !== right) {
        throw new Error(`A wrong read after ${state.written} writes:\n${given}\nin place of\n${right}`)
      }

      state.reads++
      sleep(60)
    }
  }

  function waitUntil(isDone) {
    while (!isDone() && !state.ended) {
      sleep(10)
    }
  }

  const control = {
    deploy(writes) {
      state.writes = writes
      waitUntil(() => state.running.every(running => running === writes))
    },
    switchTo(read) {
      const reads = state.reads
      state.read = read
      waitUntil(() => state.reads > reads + 1)
    },
    goOn(writes, reads) {
      const [written, read] = [state.written + writes, state.reads + reads]
      waitUntil(() => state.written >= written && state.reads >= read)
    },
  }

  const ship = async () => steps(control)
  const tasks = [write(0), write(1), write(2), read(), ship()].map(task => task.finally(() => { state.ended = true }))
  return Promise.allSettled(tasks).then(results => {
    const failed = results.find(result => result.status === "rejected")
    if (failed) {
      throw failed.reason
    }

    print(`${state.written} writes and ${state.reads} reads, none of them wrong`)
  })
}
