import { GalleyError } from '../common/errors.js'
import type { Task } from './task.js'

export interface QueueLimits {
  queueLength: number
  queueBytes: number
  /** The longest that a task may wait. */
  deadlineMs: number
}

/** A full queue is searched for stale tasks no faster than this, or every refusal would cost its length. */
const SWEPT_PER_MS = 20

export function overloaded(cause: string): GalleyError {
  return new GalleyError('overloaded', `${cause} Try again shortly.`)
}

/** Tasks that wait for an engine, oldest first. Heavy ones wait apart, so that light ones can pass them. */
export class TaskQueue {
  private light: Task[] = []
  private heavy: Task[] = []
  private heavyBytes = 0
  private sweptAt = -Infinity
  bytes = 0

  constructor(private readonly limits: QueueLimits) {}

  get length(): number {
    return this.light.length + this.heavy.length
  }

  /** Throws `overloaded` if there is no room. */
  add(task: Task): void {
    if (this.fullSetting(task) && performance.now() - this.sweptAt > this.length / SWEPT_PER_MS) this.sweep()
    const setting = this.fullSetting(task)
    if (setting) throw overloaded(`The queue is full (${setting}).`)
    this.laneOf(task).push(task)
    this.count(task, 1)
  }

  /** Returns tasks that an engine never started to the front. They were admitted once, so no limit applies. */
  putBack(tasks: Task[]): void {
    for (const task of tasks.toReversed()) {
      this.laneOf(task).unshift(task)
      this.count(task, 1)
    }
  }

  /** The oldest task that is still worth running. */
  peek(mayBeHeavy: boolean): Task | undefined {
    for (;;) {
      const light = this.light.at(0)
      const heavy = mayBeHeavy ? this.heavy.at(0) : undefined
      const task = heavy && (!light || heavy.queuedAt <= light.queuedAt) ? heavy : light
      if (!task || !this.rejectIfStale(task)) return task
      this.take(task)
    }
  }

  /** Removes the task that `peek` gave. */
  take(task: Task): void {
    this.laneOf(task).shift()
    this.count(task, -1)
  }

  /** Drops every task whose client has gone or that has waited too long. */
  sweep(): void {
    this.sweptAt = performance.now()
    const keep = (task: Task): boolean => {
      const isStale = this.rejectIfStale(task)
      if (isStale) this.count(task, -1)
      return !isStale
    }
    this.light = this.light.filter(keep)
    this.heavy = this.heavy.filter(keep)
  }

  rejectAll(error: Error): void {
    for (const task of [...this.light.splice(0), ...this.heavy.splice(0)]) task.reject(error)
    this.bytes = this.heavyBytes = 0
  }

  private rejectIfStale(task: Task): boolean {
    if (task.submission.isAbandoned?.()) task.reject(overloaded('The client left before its turn.'))
    else if (performance.now() - task.queuedAt <= this.limits.deadlineMs) return false
    else task.reject(overloaded('No engine came free in time (GALLEY_DEADLINE_MS).'))
    return true
  }

  /** An empty lane takes a task of any size, or one within the body limit might never be served. */
  private fullSetting(task: Task): string | undefined {
    const { bytes, isHeavy } = task.submission
    const { queueLength, queueBytes } = this.limits
    if (this.length >= queueLength || (isHeavy && this.heavy.length >= queueLength / 4)) return 'GALLEY_QUEUE_LENGTH'
    const isPastBytes = this.bytes + bytes > queueBytes || (isHeavy && this.heavyBytes + bytes > queueBytes * 0.75)
    return isPastBytes && this.laneOf(task).length > 0 ? 'GALLEY_QUEUE_BYTES' : undefined
  }

  private laneOf(task: Task): Task[] {
    return task.submission.isHeavy ? this.heavy : this.light
  }

  private count({ submission }: Task, sign: 1 | -1): void {
    this.bytes += sign * submission.bytes
    if (submission.isHeavy) this.heavyBytes += sign * submission.bytes
  }
}
