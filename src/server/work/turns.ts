import { overloaded, type QueueLimits } from '../../worker/queue.js'

/** Runs the work for each key one piece after another. Those who wait are bounded as the pool's queue is. */
export class Turns {
  private readonly lines = new Map<string, (() => void)[]>()
  waiting = 0

  constructor(private readonly limits: Pick<QueueLimits, 'queueLength' | 'deadlineMs'>) {}

  async take<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
    const line = this.lines.get(key)
    if (line) await this.waitIn(line)
    else this.lines.set(key, [])
    try {
      return await work()
    } finally {
      const next = this.lines.get(key)?.shift()
      if (next) next()
      else this.lines.delete(key)
    }
  }

  private waitIn(line: (() => void)[]): Promise<void> {
    const { queueLength, deadlineMs } = this.limits
    return new Promise((resolve, reject) => {
      // One busy document may not use up the room of all the others.
      if (this.waiting >= queueLength || line.length >= queueLength / 2) {
        throw overloaded('Too many requests are waiting for this document (GALLEY_QUEUE_LENGTH).')
      }
      const start = (): void => {
        this.waiting--
        clearTimeout(timer)
        resolve()
      }
      const timer = setTimeout(() => {
        this.waiting--
        line.splice(line.indexOf(start), 1)
        reject(overloaded('Earlier requests for this document took too long (GALLEY_DEADLINE_MS).'))
      }, deadlineMs)
      this.waiting++
      line.push(start)
    })
  }
}
