import { spawn, type ChildProcess } from 'node:child_process'
import { createRequire } from 'node:module'
import { GalleyError } from '../common/errors.js'
import type { EngineSettings } from '../engine/jobs.js'
import { ANSWER_FD, frameReader, readAnswer, writeInstruction } from './protocol.js'
import type { Answer, Greeting, Instruction, Order } from './protocol.js'
import type { Task } from './queue.js'

export interface ProcessOptions {
  settings: EngineSettings
  deadlineMs: number
  engineHeapMib: number
}

export type EndReason = 'deadline' | 'crash'

interface Listener {
  /** The engine may have room again. */
  onProgress: () => void
  /** These were sent to the engine, but it will not start them soon, or ever. */
  onReturned: (tasks: Task[]) => void
  onEnd: (reason: EndReason, cause: string) => void
}

/** A job that has run this long is treated as heavy, and those sent behind it go elsewhere. */
const SLOW_MS = 100
/** Jobs are sent ahead, to about this much work, so that an engine never waits for the server between them. */
const SEND_AHEAD_MS = 10
const MAX_DEPTH = 32
const QUICK_RUN_MS = 2
/** Half of V8's default, which keeps an engine under 150 MB in ordinary work. */
const YOUNG_MIB = 8
const START_TIMEOUT_MS = 60_000
const MAX_REMEMBERED_NEEDS = 1000

/** Left to itself, glibc keeps the memory of freed canvases, in an arena for each thread. */
const ALLOCATOR = { MALLOC_ARENA_MAX: '2', MALLOC_MMAP_THRESHOLD_: '1048576', MALLOC_TRIM_THRESHOLD_: '4194304' }

/** An engine reads untrusted input and has no use for the server's keys, nor for a debugger on the server's port. */
export function engineEnvironment(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const options = env.NODE_OPTIONS?.match(/(?:"(?:\\.|[^"\\])*"|\S)+/g) ?? []
  return {
    ...ALLOCATOR,
    ...Object.fromEntries(Object.entries(env).filter(([name]) => !name.startsWith('GALLEY_'))),
    NODE_OPTIONS: options.filter((option) => !/^"?--inspect([-_](brk|wait))?("?$|=)/.test(option)).join(' '),
    DISABLE_SYSTEM_FONTS_LOAD: '1',
  }
}

function spawnEngine(heapMib: number): ChildProcess {
  const flags = [`--max-old-space-size=${heapMib}`, `--max-semi-space-size=${YOUNG_MIB}`]
  const entry = createRequire(import.meta.url).resolve('#dist/src/worker/main.js')
  return spawn(process.execPath, [...flags, entry, String(process.pid)], {
    env: engineEnvironment(process.env),
    stdio: ['pipe', 'ignore', 'inherit', 'pipe'],
  })
}

/** One engine process, from its start to its end. It answers in order, so the oldest unanswered job is the one running. */
export class EngineProcess {
  /** Gives the fingerprint of the engine's fonts. */
  readonly started: Promise<string>
  readonly ended: Promise<void>
  isReady = false

  private readonly child: ChildProcess
  /** Unanswered jobs, oldest first. A gap is a job that was given to another engine meanwhile. */
  private sent: (Task | undefined)[] = []
  private readonly outbox: Order[] = []
  /** What its jobs have needed, and it has therefore loaded. */
  private readonly loaded = new Set<string>()
  private heavyCount = 0
  private isSlow = false
  private isOverdue = false
  private typicalMs = SEND_AHEAD_MS / 2
  private readonly slowTimer: NodeJS.Timeout
  private deadlineTimer?: NodeJS.Timeout

  constructor(
    private readonly options: ProcessOptions,
    private readonly listener: Listener,
  ) {
    const child = (this.child = spawnEngine(options.engineHeapMib))
    this.slowTimer = setTimeout(() => this.turnSlow(), Math.min(SLOW_MS, options.deadlineMs)).unref()
    // Unlike `exit`, `close` comes after the last message. It also follows a failure to spawn.
    const closed = new Promise<string>((resolve) => child.once('close', (code, signal) => resolve(`${signal ?? code}`)))
    child.on('error', () => this.kill())
    // A broken pipe means that the process has ended, which `close` tells.
    for (const pipe of child.stdio ?? []) pipe?.on('error', () => {})
    this.ended = closed.then((cause) => this.end(cause))
    this.started = this.greet(closed)
  }

  get pid(): number | undefined {
    return this.child.pid
  }

  get load(): number {
    return this.sent.length
  }

  get isHeldUp(): boolean {
    return this.isSlow || this.heavyCount > 0
  }

  /** Whether a job sent now would start soon. `patience` is how many more jobs than usual it may wait behind. */
  hasRoom(patience = 0): boolean {
    const depth = Math.min(MAX_DEPTH, 1 + Math.floor(SEND_AHEAD_MS / this.typicalMs))
    return this.isReady && !this.isHeldUp && this.sent.length < depth + patience
  }

  /** Whether it is awake, and will be through its jobs in a moment. */
  get isBusyWithQuickJobs(): boolean {
    const { sent } = this
    return (
      sent.length > 0 && sent.length * this.typicalMs < QUICK_RUN_MS && sent.every((task) => task?.submission.isQuick)
    )
  }

  hasLoaded(need: string | undefined): boolean {
    return need === undefined || this.loaded.has(need)
  }

  send(task: Task): void {
    const { needs } = task.submission
    if (this.loaded.size >= MAX_REMEMBERED_NEEDS) this.loaded.clear()
    if (needs !== undefined) this.loaded.add(needs)
    if (task.submission.isHeavy) this.heavyCount++
    if (this.sent.push(task) === 1) this.slowTimer.refresh()
    // All that arrives in one turn of the event loop crosses in one message.
    if (this.outbox.push(task.submission.order) === 1) setImmediate(() => this.flush())
  }

  kill(): void {
    this.isReady = false
    if (this.child.pid !== undefined) this.child.kill('SIGKILL')
  }

  private async greet(closed: Promise<string>): Promise<string> {
    const timeout = setTimeout(() => this.kill(), START_TIMEOUT_MS)
    this.instruct({ settings: this.options.settings })
    const greeting = await Promise.race([
      new Promise<Greeting>((resolve) => {
        const read = frameReader((frame) => {
          const answer = readAnswer(frame)
          if ('fontsFingerprint' in answer || 'failure' in answer) resolve(answer)
          else this.receive(answer)
        })
        this.child.stdio?.[ANSWER_FD]?.on('data', read)
      }),
      closed.then((cause) => ({ failure: `An engine process ended as it started (${cause}).` })),
    ])
    clearTimeout(timeout)
    if ('failure' in greeting) {
      this.kill()
      throw new Error(greeting.failure)
    }
    this.isReady = true
    this.listener.onProgress()
    return greeting.fontsFingerprint
  }

  private flush(): void {
    if (this.outbox.length > 0) this.instruct(this.outbox.splice(0))
  }

  private instruct(instruction: Instruction): void {
    const { stdin } = this.child
    if (!stdin?.writable) return
    stdin.cork()
    for (const piece of writeInstruction(instruction)) stdin.write(piece)
    stdin.uncork()
  }

  private receive(answer: Answer): void {
    if (this.isOverdue) return
    const task = this.sent.shift()
    if ('result' in answer && 'stages' in answer.result) this.learnPace(answer.result.stages)
    if (task?.submission.isHeavy) this.heavyCount--
    if (this.isSlow) clearTimeout(this.deadlineTimer)
    this.isSlow = false
    if (this.sent.length > 0) this.slowTimer.refresh()

    if ('result' in answer) task?.resolve(answer.result)
    else if ('fault' in answer) task?.reject(Object.assign(new Error(), answer.fault))
    else if ('refusal' in answer)
      task?.reject(new GalleyError(answer.refusal.code, answer.refusal.detail, answer.refusal.errors))
    this.listener.onProgress()
  }

  /** By the engine's own clock. The gap between answers grows when little is sent ahead, which would keep it little. */
  private learnPace(stages: Record<string, number>): void {
    let ms = 0
    for (const stage in stages) ms += stages[stage]
    this.typicalMs += (Math.min(ms, 2 * SEND_AHEAD_MS) - this.typicalMs) / 16
  }

  private turnSlow(): void {
    if (this.sent.length === 0) return
    this.isSlow = true
    this.deadlineTimer = setTimeout(() => this.turnOverdue(), Math.max(0, this.options.deadlineMs - SLOW_MS))
    this.flush()
    if (this.sent.length > 1) this.instruct({ withdraw: this.sent.length - 1 })
    this.returnWaiting()
  }

  /** The engine may begin one before it hears of this. That is harmless, because a job changes nothing outside the engine. */
  private returnWaiting(): void {
    const waiting = this.sent.slice(1).filter((task) => task !== undefined)
    this.sent.fill(undefined, 1)
    this.heavyCount = this.sent[0]?.submission.isHeavy ? 1 : 0
    this.listener.onReturned(waiting)
  }

  private turnOverdue(): void {
    this.isOverdue = true
    this.kill()
  }

  private end(cause: string): void {
    this.isReady = false
    clearTimeout(this.slowTimer)
    clearTimeout(this.deadlineTimer)
    const { deadlineMs, engineHeapMib } = this.options
    const tooSlow = `The work took more than ${deadlineMs} ms (GALLEY_DEADLINE_MS). Ask for less at once.`
    const crashed = `The engine ended during this request. It may need more than ${engineHeapMib} MiB (GALLEY_ENGINE_HEAP_MIB).`
    this.sent[0]?.reject(
      this.isOverdue ? new GalleyError('deadline', tooSlow) : new GalleyError('engine_failed', crashed),
    )
    this.sent[0] = undefined
    this.isSlow = false
    this.returnWaiting()
    this.sent = []
    this.listener.onEnd(this.isOverdue ? 'deadline' : 'crash', cause)
  }
}
