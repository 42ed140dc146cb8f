import { GalleyError } from '../common/errors.js'
import type { Cold, JobResult } from '../engine/jobs.js'
import { EngineProcess, type EndReason, type ProcessOptions } from './engine-process.js'
import { overloaded, TaskQueue, type QueueLimits } from './queue.js'
import type { Submission } from './task.js'

export interface PoolOptions extends ProcessOptions, QueueLimits {
  workers: number
  onStart: (pid?: number) => void
  onRestart: (reason: EndReason, cause: string) => void
  /** A replacement engine did not start. Another will be tried. */
  onStartFailure: (error: Error) => void
}

/** How many extra jobs one will wait behind to reach the engine that has its document open. */
const AFFINITY_PATIENCE = 4
const RETRY_START_MS = 1000
const SWEEP_MS = 250

function hashOf(key: string): number {
  let hash = 0
  for (let i = 0; i < key.length; i++) hash = (Math.imul(hash, 31) + key.charCodeAt(i)) >>> 0
  return hash
}

/** Runs jobs on a fixed number of engine processes, and replaces any that crashes or passes the deadline. */
export class EnginePool {
  fontsFingerprint = ''
  readonly queue: TaskQueue
  private readonly engines: EngineProcess[] = []
  private readonly sweeper: NodeJS.Timeout
  private isClosed = false

  private constructor(private readonly options: PoolOptions) {
    this.queue = new TaskQueue(options)
    this.sweeper = setInterval(() => this.queue.sweep(), SWEEP_MS).unref()
  }

  /** Resolves when every engine is ready. If one cannot start, none is left running. */
  static async start(options: PoolOptions): Promise<EnginePool> {
    const pool = new EnginePool(options)
    try {
      await Promise.all(Array.from({ length: options.workers }, (_, slot) => pool.startEngine(slot)))
      return pool
    } catch (error) {
      await pool.close()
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
    while (this.queue.length > 0) {
      let leastLoaded: EngineProcess | undefined
      let heldUp = 0
      for (const engine of this.engines) {
        if (engine.isHeldUp) heldUp++
        else if (engine.hasRoom() && engine.load < (leastLoaded?.load ?? Infinity)) leastLoaded = engine
      }
      // Heavy jobs leave one engine to the light ones, unless there is only one.
      const task = leastLoaded && this.queue.peek(heldUp < Math.max(1, this.engines.length - 1))
      if (!leastLoaded || !task) return
      this.queue.take(task)
      const { affinity } = task.submission
      const home = affinity === undefined ? undefined : this.engines[hashOf(affinity) % this.engines.length]
      const engine = home?.hasRoom(AFFINITY_PATIENCE) ? home : leastLoaded
      engine.send(task)
    }
  }
}
