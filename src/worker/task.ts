import type { Cold, JobResult } from '../engine/jobs.js'
import type { Order } from './main.js'

/** A job, and what the pool needs to know to schedule it. */
export interface Submission {
  order: Order
  /** The memory that it holds while it waits. */
  bytes: number
  /** Whether it is likely to hold an engine for long. */
  isHeavy: boolean
  /** Jobs with the same key go to the same engine when they can. */
  affinity?: string
  /** Asked before the job starts, so that work nobody waits for is dropped. */
  isAbandoned?: () => boolean
}

export interface Task {
  submission: Submission
  queuedAt: number
  resolve: (result: JobResult | Cold) => void
  reject: (error: Error) => void
}
