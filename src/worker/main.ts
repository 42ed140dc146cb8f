// The entry of an engine process: it takes jobs from the pool, one at a time, and answers them in order.
import { setImmediate as nextTurn } from 'node:timers/promises'
import { Worker } from 'node:worker_threads'
import { GalleyError, type ErrorCode, type FieldError } from '../common/errors.js'
import { tuneHeap } from '../common/heap.js'
import type { Engine } from '../engine/engine.js'
import type { Cold, EngineSettings, Job, JobResult } from '../engine/jobs.js'

export interface EngineSetup {
  settings: EngineSettings
  /** The URL of a module whose `Engine` stands in for the real one. */
  engineModule?: string
}

export interface Order {
  job: Job
  /** The revision that the job's history starts from, if that history has no snapshot. */
  since?: string
}

/** More jobs, or word that so many of the latest have gone to another engine. */
export type Instruction = Order[] | { withdraw: number }

export type Greeting = { fontsFingerprint: string } | { failure: string }

export type Answer =
  | { result: JobResult | Cold }
  | { refusal: { code: ErrorCode; detail: string; errors?: FieldError[] } }
  | { fault: { name: string; message: string; stack?: string } }
  | { skipped: true }

/** Jobs not yet begun. A gap is one that was withdrawn, and is still owed an answer. */
const orders: (Order | undefined)[] = []
let isWorking = false

/** Resolves once the message has left, so that the pool always knows which job a crash or a hang belongs to. */
function send(message: Greeting | Answer): Promise<void> {
  return new Promise((resolve) => process.send?.(message, () => resolve()))
}

async function run(engine: Engine, { job, since }: Order): Promise<JobResult | Cold> {
  if (since !== undefined && 'source' in job && 'stored' in job.source) {
    // Changes alone would corrupt any other revision, and this may not be the engine that asked for them.
    const { id, revision } = job.source.stored
    const probe = await engine.run({ ...job, source: { stored: { id, revision } } })
    if (!('cold' in probe) || probe.since !== since) return probe
  }
  return engine.run(job)
}

function answerFor(error: unknown): Answer {
  if (error instanceof GalleyError)
    return { refusal: { code: error.code, detail: error.message, errors: error.errors } }
  const { name, message, stack } = error instanceof Error ? error : new Error(String(error))
  return { fault: { name, message, stack } }
}

async function work(engine: Engine): Promise<void> {
  isWorking = true
  while (orders.length > 0) {
    // A turn of the event loop brings any withdrawal, and is when canvas frees native memory.
    await nextTurn()
    const order = orders.shift()
    await send(order ? await run(engine, order).then((result) => ({ result }), answerFor) : { skipped: true })
  }
  isWorking = false
}

async function start({ settings, engineModule }: EngineSetup): Promise<void> {
  try {
    const module = (await import(engineModule ?? '../engine/engine.js')) as { Engine: typeof Engine }
    const engine = await module.Engine.start(settings)
    process.on('message', (instruction: Instruction) => {
      if (Array.isArray(instruction)) orders.push(...instruction)
      else orders.fill(undefined, -instruction.withdraw)
      if (!isWorking) void work(engine)
    })
    await send({ fontsFingerprint: engine.fontsFingerprint })
  } catch (error) {
    await send({ failure: error instanceof Error ? error.message : String(error) })
  }
}

tuneHeap()
// A terminal or a service manager signals the whole group, but accepted work has to be finished first.
for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => {})
process.on('disconnect', () => process.exit())
process.once('message', (setup: EngineSetup) => void start(setup))
new Worker(new URL('watchdog.js', import.meta.url), { workerData: Number(process.argv[2]) }).unref()
