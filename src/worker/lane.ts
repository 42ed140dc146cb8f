// One line of waiting tasks, which goes by waiting time as CoDel does.
//
// A burst makes tasks late, but then drains, and is served in full and in order. Overload is when tasks are late and
// more still come than start. Serving the oldest would then serve everyone late, so the lane serves the newest, and
// sheds those that have waited too long.

/** How many more tasks must come than start, while the oldest is late, before that is more than chance. */
const OVERLOAD_SURPLUS = 32
/** Overload lasts this many waits after its last sign, which bridges the gaps in load that comes in waves. */
const CALM_WAITS = 2

export class Lane<Task extends { queuedAt: number }> {
  /** Oldest first. */
  waiting: Task[] = []
  /** Tasks that have had a turn before. They go first, and are never shed. */
  resumed: Task[] = []
  /** The totals of both lists, which the queue keeps. */
  length = 0
  bytes = 0
  private surplus = 0
  private overloadedUntil = -Infinity

  constructor(
    readonly owner: string,
    readonly isHeavy: boolean,
    private readonly maxWaitMs: number,
  ) {}

  isOverloaded(now: number): boolean {
    return now < this.overloadedUntil
  }

  /** Counts a task that has come, whether or not there is room for it. */
  noteArrival(now: number): void {
    this.surplus = this.waiting.length > 0 && this.isLate(this.waiting[0], now) ? this.surplus + 1 : 0
    if (this.surplus > OVERLOAD_SURPLUS) this.prolongOverload(now)
  }

  noteStart(): void {
    if (this.surplus > 0) this.surplus--
  }

  /** Whether a waiting task is to be refused. That it is shows that the overload goes on. */
  sheds(task: Task, now: number): boolean {
    const isShed = this.isOverloaded(now) && this.isLate(task, now)
    if (isShed) this.prolongOverload(now)
    return isShed
  }

  /** Removes the next to serve. The lane must not be empty. */
  take(now: number): Task {
    return this.resumed.shift() ?? (this.isOverloaded(now) ? this.waiting.pop() : this.waiting.shift())!
  }

  /** Removes the waiting task that would be served last. */
  evict(now: number): Task | undefined {
    if (!this.isOverloaded(now)) return this.waiting.pop()
    this.prolongOverload(now)
    return this.waiting.shift()
  }

  keep(isKept: (task: Task, isResumed: boolean) => boolean): void {
    this.waiting = this.waiting.filter((task) => isKept(task, false))
    this.resumed = this.resumed.filter((task) => isKept(task, true))
  }

  private isLate(task: Task, now: number): boolean {
    return now - task.queuedAt > this.maxWaitMs
  }

  private prolongOverload(now: number): void {
    this.overloadedUntil = now + CALM_WAITS * this.maxWaitMs
  }
}
