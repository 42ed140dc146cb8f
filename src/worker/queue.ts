// Jobs that wait for an engine. Each owner's wait in lanes of their own, one for light jobs and one for heavy ones, and
// the lanes take turns. So light jobs pass heavy ones, and an owner who sends too much delays and loses only their own.
import { GalleyError } from '../common/errors.js'
import type { Cold, JobResult } from '../engine/jobs.js'
import { Lane } from './lane.js'
import type { Order } from './protocol.js'

/** A job, and what the pool needs to know to schedule it. */
export interface Submission {
  order: Order
  owner: string
  /** The memory that it holds while it waits. */
  bytes: number
  /** Whether it is likely to hold an engine for long. */
  isHeavy: boolean
  /** Whether it is likely to take less time than waking an engine does. */
  isQuick?: boolean
  /** Whether it goes on with a request that has had its turn, whose work would be wasted if it were shed. */
  isResumed?: boolean
  /** Jobs with the same key go to the same engine when they can. */
  affinity?: string
  /** Names what an engine has to load for it, such as a grammar. One that has done so is preferred. */
  needs?: string
  /** Asked before the job starts, so that work nobody waits for is dropped. */
  isAbandoned?: () => boolean
}

export interface Task {
  submission: Submission
  queuedAt: number
  resolve: (result: JobResult | Cold) => void
  reject: (error: Error) => void
}

export interface QueueLimits {
  queueLength: number
  queueBytes: number
  /** The longest that a task may wait. */
  deadlineMs: number
  /** The longest that a task may wait in a lane that is overloaded. */
  overloadWaitMs: number
}

/** Which limit is reached, and whether it is the one on heavy jobs alone. */
interface Shortage {
  of: 'length' | 'bytes'
  isHeavyOnly: boolean
}

/** A full queue is searched for stale tasks no faster than this, or every refusal would cost its length. */
const SWEPT_PER_MS = 20

export function overloaded(cause: string): GalleyError {
  return new GalleyError('overloaded', `${cause} Try again shortly.`)
}

export class TaskQueue {
  length = 0
  bytes = 0
  private readonly heavy = { length: 0, bytes: 0 }
  /** Owners are API keys, so their number is fixed. */
  private readonly owners = new Map<string, { light: Lane<Task>; heavy: Lane<Task> }>()
  /** The lanes that have tasks, the one whose turn is next first. */
  private readonly turns: Lane<Task>[] = []
  private sweptAt = -Infinity
  /** Made once, because a stack trace for each would be much of the cost of a refusal. */
  private readonly refusals = {
    length: overloaded('The queue is full (GALLEY_QUEUE_LENGTH).'),
    bytes: overloaded('The queue is full (GALLEY_QUEUE_BYTES).'),
    shed: overloaded('Requests keep coming faster than they can be served (GALLEY_OVERLOAD_WAIT_MS).'),
    late: overloaded('No engine came free in time (GALLEY_DEADLINE_MS).'),
    left: overloaded('The client left before its turn.'),
  }

  constructor(private readonly limits: QueueLimits) {}

  /** Throws `overloaded` if there is no room. The time is that of `task.queuedAt`. */
  add(task: Task): void {
    const { submission, queuedAt: now } = task
    const lane = this.laneOf(task)
    lane.noteArrival(now)
    if (this.shortageFor(task) && now - this.sweptAt > this.length / SWEPT_PER_MS) this.sweep(now)
    for (let shortage; (shortage = this.shortageFor(task));) {
      const donor = this.donorFor(task, shortage)
      const evicted = donor?.evict(now)
      if (!evicted) throw this.refusals[shortage.of]
      this.refuse(evicted, this.refusals[shortage.of])
    }
    if (submission.isResumed) lane.resumed.push(task)
    else lane.waiting.push(task)
    this.count(task, 1)
  }

  /** Returns tasks that an engine never started to the front. They were admitted once, so no limit applies. */
  putBack(tasks: Task[]): void {
    for (const task of tasks.toReversed()) {
      this.laneOf(task).resumed.unshift(task)
      this.count(task, 1)
    }
  }

  /** Removes the task whose turn it is, and refuses those on the way that are no longer worth running. */
  take(mayBeHeavy: boolean, now: number): Task | undefined {
    for (;;) {
      const turn = this.turns.findIndex((lane) => mayBeHeavy || !lane.isHeavy)
      if (turn < 0) return undefined
      const lane = this.turns[turn]
      const isResumed = lane.resumed.length > 0
      const task = lane.take(now)
      const refusal = this.refusalOf(task, isResumed, now)
      if (refusal) {
        this.refuse(task, refusal)
        continue
      }
      if (this.turns.length > 1) this.turns.push(...this.turns.splice(turn, 1))
      lane.noteStart()
      this.count(task, -1)
      return task
    }
  }

  /** Refuses every task whose client has gone or that has waited too long. */
  sweep(now: number): void {
    this.sweptAt = now
    this.refuseWhere((task, isResumed) => this.refusalOf(task, isResumed, now))
  }

  rejectAll(error: Error): void {
    this.refuseWhere(() => error)
  }

  private refuseWhere(refusalOf: (task: Task, isResumed: boolean) => Error | undefined): void {
    for (const lane of [...this.turns]) {
      const refused: [Task, Error][] = []
      lane.keep((task, isResumed) => {
        const refusal = refusalOf(task, isResumed)
        if (refusal) refused.push([task, refusal])
        return !refusal
      })
      for (const [task, refusal] of refused) this.refuse(task, refusal)
    }
  }

  private refusalOf(task: Task, isResumed: boolean, now: number): Error | undefined {
    if (task.submission.isAbandoned?.()) return this.refusals.left
    if (now - task.queuedAt > this.limits.deadlineMs) return this.refusals.late
    return !isResumed && this.laneOf(task).sheds(task, now) ? this.refusals.shed : undefined
  }

  private refuse(task: Task, refusal: Error): void {
    this.count(task, -1)
    task.reject(refusal)
  }

  /** With none of its kind waiting, a task of any size is taken, or one within the body limit might never be served. */
  private shortageFor({ submission: { bytes, isHeavy } }: Task): Shortage | undefined {
    const { queueLength, queueBytes } = this.limits
    if (isHeavy && this.heavy.length >= queueLength / 4) return { of: 'length', isHeavyOnly: true }
    if (this.length >= queueLength) return { of: 'length', isHeavyOnly: false }
    if ((isHeavy ? this.heavy.length : this.length - this.heavy.length) === 0) return undefined
    if (isHeavy && this.heavy.bytes + bytes > queueBytes * 0.75) return { of: 'bytes', isHeavyOnly: true }
    return this.bytes + bytes > queueBytes ? { of: 'bytes', isHeavyOnly: false } : undefined
  }

  /** The lane that makes room for a task: another owner's that holds more, or its own if that prefers the newest. */
  private donorFor(task: Task, { of, isHeavyOnly }: Shortage): Lane<Task> | undefined {
    const { owner, bytes } = task.submission
    const own = this.laneOf(task)
    let donor = own.isOverloaded(task.queuedAt) ? own : undefined
    let most = own[of] + (of === 'bytes' ? bytes : 1)
    for (const lane of this.turns) {
      if (lane.owner === owner || (isHeavyOnly && !lane.isHeavy) || lane[of] <= most) continue
      donor = lane
      most = lane[of]
    }
    return donor
  }

  private laneOf({ submission: { owner, isHeavy } }: Task): Lane<Task> {
    let lanes = this.owners.get(owner)
    if (!lanes) {
      const { overloadWaitMs } = this.limits
      lanes = { light: new Lane(owner, false, overloadWaitMs), heavy: new Lane(owner, true, overloadWaitMs) }
      this.owners.set(owner, lanes)
    }
    return isHeavy ? lanes.heavy : lanes.light
  }

  private count(task: Task, sign: 1 | -1): void {
    const lane = this.laneOf(task)
    const bytes = sign * task.submission.bytes
    for (const total of lane.isHeavy ? [this, lane, this.heavy] : [this, lane]) {
      total.length += sign
      total.bytes += bytes
    }
    if (lane.length === 0) this.turns.splice(this.turns.indexOf(lane), 1)
    else if (lane.length === 1 && sign > 0) this.turns.push(lane)
  }
}
