import { GalleyError } from '../common/errors.js'
import type { Cold, JobResult } from '../engine/jobs.js'
import { EngineProcess, type EndReason, type ProcessOptions } from './engine-process.js'
import { overloaded, TaskQueue, type QueueLimits, type Submission } from './queue.js'

export interface PoolOptions extends ProcessOptions, QueueLimits {
  workers: number
  onStart: (pid?: number) => void
  onRestart: (reason: EndReason, cause: string) => void
  /** A replacement engine did not start. Another will be tried. */
  onStartFailure: (error: Error) => void
}

/** How many extra jobs one will wait behind to reach the engine that has its document open. */
const AFFINITY_PATIENCE = 4
/** How many it will wait behind to reach one that has its grammar, if no engine is idle. */
const NEEDS_PATIENCE = 2
const RETRY_START_MS = 1000
const SWEEP_MS = 100

function hashOf(key: string): number {
  let hash = 0
  for (let i = 0; i < key.length; i++) hash = (Math.imul(hash, 31) + key.charCodeAt(i)) >>> 0
  return hash
}

/** Runs jobs on a fixed number of engine processes, and replaces any that crashes or passes the deadline. */
export class EnginePool {
  fontsFingerprint = ''
  readonly restarts: Record<EndReason, number> = { crash: 0, deadline: 0 }
  readonly queue: TaskQueue
  private readonly engines: EngineProcess[] = []
  private readonly sweeper: NodeJS.Timeout
  private isClosed = false

  constructor(private readonly options: PoolOptions) {
    this.queue = new TaskQueue(options)
    this.sweeper = setInterval(() => this.queue.sweep(performance.now()), SWEEP_MS).unref()
  }

  /** Resolves when every engine is ready. If one cannot start, none is left running. */
  async start(): Promise<void> {
    try {
      await Promise.all(Array.from({ length: this.options.workers }, (_, slot) => this.startEngine(slot)))
    } catch (error) {
      await this.close()
      throw error
    }
  }

  get readyEngines(): number {
    return this.engines.filter((engine) => engine.isReady).length
  }

  get busyEngines(): number {
    return this.engines.filter((engine) => engine.load > 0).length
  }

  run(submission: Submission): Promise<JobResult | Cold> {
    return new Promise((resolve, reject) => {
      if (this.isClosed) throw overloaded('The server is shutting down.')
      this.queue.add({ submission, queuedAt: performance.now(), resolve, reject })
      this.dispatch()
    })
  }

  /** Ends the engines at once. Whatever is still unfinished fails. */
  async close(): Promise<void> {
    this.isClosed = true
    clearInterval(this.sweeper)
    for (const engine of this.engines) engine.kill()
    await Promise.all(this.engines.map((engine) => engine.ended))
    this.queue.rejectAll(overloaded('The server is shutting down.'))
  }

  private async startEngine(slot: number): Promise<void> {
    let hasStarted = false
    const engine = new EngineProcess(this.options, {
      onProgress: () => this.dispatch(),
      onReturned: (tasks) => {
        this.queue.putBack(tasks)
        this.dispatch()
      },
      onEnd: (reason, cause) => {
        if (!hasStarted || this.isClosed) return
        this.restarts[reason]++
        this.options.onRestart(reason, cause)
        this.replaceEngine(slot)
      },
    })
    this.engines[slot] = engine
    this.fontsFingerprint = await engine.started
    hasStarted = true
    this.options.onStart(engine.pid)
  }

  private replaceEngine(slot: number): void {
    if (this.isClosed) return
    this.startEngine(slot).catch((error: Error) => {
      if (this.isClosed) return
      this.options.onStartFailure(error)
      if (this.readyEngines === 0) this.queue.rejectAll(new GalleyError('engine_failed', 'No engine is running.'))
      setTimeout(() => this.replaceEngine(slot), RETRY_START_MS).unref()
    })
  }

  private dispatch(): void {
    const { engines, queue } = this
    while (queue.length > 0 && engines.some((engine) => engine.hasRoom())) {
      const heldUp = engines.reduce((count, engine) => count + Number(engine.isHeldUp), 0)
      // Heavy jobs leave one engine to the light ones, unless there is only one.
      const task = queue.take(heldUp < Math.max(1, engines.length - 1), performance.now())
      if (!task) return
      this.engineFor(task.submission).send(task)
    }
  }

  /** Some engine must have room. */
  private engineFor({ affinity, needs, isQuick }: Submission): EngineProcess {
    const { engines } = this
    const home = affinity === undefined ? undefined : engines[hashOf(affinity) % engines.length]
    if (home?.hasRoom(AFFINITY_PATIENCE)) return home
    // Quick jobs that follow one another share a message, and spare a second engine the cost of waking.
    const awake = isQuick && engines.find((engine) => engine.isBusyWithQuickJobs && engine.hasRoom())
    if (awake) return awake
    // An idle engine always beats a busy one, or a run of one language would never spread.
    const costOf = (engine: EngineProcess): number => {
      if (engine.hasLoaded(needs)) return engine.hasRoom(needs ? NEEDS_PATIENCE : 0) ? engine.load : Infinity
      return engine.hasRoom() ? engine.load + (engine.load === 0 ? 0.5 : NEEDS_PATIENCE + 0.5) : Infinity
    }
    return engines.reduce((best, engine) => (costOf(engine) < costOf(best) ? engine : best))
  }
}
