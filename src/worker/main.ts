// The entry of an engine process: it takes jobs from the pool, one at a time, and answers them in order.
import { writeSync } from 'node:fs'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { Worker } from 'node:worker_threads'
import { cacheCompiledCode } from '../common/compile-cache.js'
import { GalleyError } from '../common/errors.js'
import { tuneHeap } from '../common/heap.js'
import type { Cold, EngineSettings, Job, JobResult } from '../engine/jobs.js'
import { JsonWriter } from './json-writer.js'
import { ANSWER_FD, frameReader, readInstruction, writeAnswer } from './protocol.js'
import type { Answer, Greeting, Order } from './protocol.js'

type Runner = (job: Job) => Promise<JobResult | Cold>

/** A turn of the event loop brings any withdrawal, and is when canvas frees native memory. Quick jobs share one. */
const TURN_MS = 2

/** Returns once the answer has left, so that the pool always knows which job a crash or a hang belongs to. */
function send(answer: Greeting | Answer): void {
  const pieces = writeAnswer(answer)
  try {
    for (const piece of pieces) for (let at = 0; at < piece.length;) at += writeSync(ANSWER_FD, piece, at)
  } catch {
    // The server has gone.
    process.exit(1)
  }
}

async function obey(run: Runner, { job, since }: Order): Promise<Answer> {
  try {
    if (since !== undefined && 'source' in job && 'stored' in job.source) {
      // Changes alone would corrupt any other revision, and this may not be the engine that asked for them.
      const { id, revision } = job.source.stored
      const probe = await run({ ...job, source: { stored: { id, revision } } })
      if (!('cold' in probe) || probe.since !== since) return { result: probe }
    }
    return { result: await run(job) }
  } catch (error) {
    if (error instanceof GalleyError)
      return { refusal: { code: error.code, detail: error.message, errors: error.errors } }
    const { name, message, stack } = error instanceof Error ? error : new Error(String(error))
    return { fault: { name, message, stack } }
  }
}

class Inbox {
  /** Jobs not yet begun. A gap is one that was withdrawn, and is still owed an answer. */
  private readonly orders: (Order | undefined)[] = []
  private run?: Runner
  private isWorking = false

  async start(settings: EngineSettings): Promise<void> {
    try {
      // Loaded late, so that the compile cache covers them and a failure to load is told to the pool.
      const [{ Engine }, { runJob }] = await Promise.all([import('../engine/engine.js'), import('./replies.js')])
      const engine = await Engine.start(settings)
      const out = new JsonWriter()
      this.run = (job) => runJob(engine, job, out)
      send({ fontsFingerprint: engine.fontsFingerprint })
    } catch (error) {
      send({ failure: error instanceof Error ? error.message : String(error) })
    }
  }

  add(orders: Order[]): void {
    this.orders.push(...orders)
    if (this.run && !this.isWorking) void this.work(this.run)
  }

  withdraw(count: number): void {
    this.orders.fill(undefined, -count)
  }

  private async work(run: Runner): Promise<void> {
    this.isWorking = true
    for (let turnAt = performance.now(); this.orders.length > 0;) {
      const order = this.orders.shift()
      send(order ? await obey(run, order) : { skipped: true })
      if (performance.now() - turnAt < TURN_MS) continue
      // The first may end this very turn, before anything has been read.
      await nextTurn()
      await nextTurn()
      turnAt = performance.now()
    }
    this.isWorking = false
  }
}

tuneHeap()
cacheCompiledCode()
// A terminal or a service manager signals the whole group, but accepted work has to be finished first.
for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => {})
const inbox = new Inbox()
const read = frameReader((frame) => {
  const instruction = readInstruction(frame)
  if (Array.isArray(instruction)) inbox.add(instruction)
  else if ('withdraw' in instruction) inbox.withdraw(instruction.withdraw)
  else void inbox.start(instruction.settings)
})
process.stdin.on('data', read).on('close', () => process.exit())
// Without the environment, so that it does not load again whatever NODE_OPTIONS preloads.
new Worker(new URL('watchdog.js', import.meta.url), {
  workerData: Number(process.argv[2]),
  env: {},
  execArgv: [],
}).unref()
