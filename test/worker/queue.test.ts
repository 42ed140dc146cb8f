// The queue under a simulated clock, in front of one engine that takes 10 ms for each job.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { TaskQueue, type QueueLimits, type Submission, type Task } from '../../src/worker/queue.js'

const LIMITS = { queueLength: 512, queueBytes: 1e9, deadlineMs: 10_000, overloadWaitMs: 800 }
const JOB_MS = 10

type Arrival = { at: number } & Partial<Submission>
type Outcome = Arrival & { waited: number; isServed: boolean }

function simulate(arrivals: Arrival[], limits: Partial<QueueLimits> = {}): Outcome[] {
  const queue = new TaskQueue({ ...LIMITS, ...limits })
  const coming = arrivals.toSorted((a, b) => b.at - a.at)
  const outcomes: Outcome[] = []
  let now = 0
  for (; coming.length > 0 || queue.length > 0; now += JOB_MS) {
    while (coming.length > 0 && coming.at(-1)!.at <= now) {
      const arrival = coming.pop()!
      const end = (isServed: boolean) => () => void outcomes.push({ ...arrival, waited: now - arrival.at, isServed })
      const submission = { owner: 'ann', bytes: 1, isHeavy: false, ...arrival } as Submission
      const task: Task = { submission, queuedAt: arrival.at, resolve: end(true), reject: end(false) }
      try {
        queue.add(task)
      } catch (error) {
        task.reject(error as Error)
      }
    }
    if (now % 100 === 0) queue.sweep(now)
    queue.take(true, now)?.resolve({ cold: true })
  }
  expect([outcomes.length, queue.bytes]).toEqual([arrivals.length, 0])
  return outcomes
}

const series = (count: number, at: (index: number) => number, more: Partial<Submission> = {}): Arrival[] =>
  Array.from({ length: count }, (_, index) => ({ at: at(index), ...more }))
const served = (outcomes: Outcome[]) => outcomes.filter(({ isServed }) => isServed)
const longestWait = (outcomes: Outcome[]) => Math.max(...outcomes.map(({ waited }) => waited))

test('a burst is served in full and in order, also on top of ordinary load', () => {
  const arrivals = [...series(400, (i) => i / 2), ...series(500, (i) => 20 * i)]
  const outcomes = served(simulate(arrivals))
  expect(outcomes.map(({ at }) => at)).toEqual(arrivals.map(({ at }) => at).sort((a, b) => a - b))
})

test('a long queue that does not grow is served in full', () => {
  expect(served(simulate([...series(300, () => 0), ...series(1000, (i) => JOB_MS * i)]))).toHaveLength(1300)
})

test.each([
  ['steady', (i: number) => 2 * i, 0.99],
  ['in waves', (i: number) => 1000 * Math.floor(i / 500) + (i % 500) / 4, 0.9],
])('at five times capacity, %s, the engine stays busy and nobody waits long', (_, at, share) => {
  const outcomes = simulate(series(7500, at))
  expect(served(outcomes).length).toBeGreaterThan((15_000 / JOB_MS) * share)
  expect(longestWait(served(outcomes))).toBeLessThanOrEqual(1000)
  expect(longestWait(outcomes)).toBeLessThanOrEqual(1100)
})

test('after overload, a burst is served in full again', () => {
  const outcomes = simulate([...series(2500, (i) => 2 * i), ...series(400, () => 9000)])
  expect(served(outcomes).filter(({ at }) => at === 9000)).toHaveLength(400)
})

test.each([{}, { isHeavy: true }, { bytes: 1e7 }])(
  "one owner's flood of %o costs another no job, and one turn's wait",
  (kind) => {
    const outcomes = simulate([
      ...series(10_000, (i) => i / 2, kind),
      ...series(100, (i) => 50 * i, { ...kind, owner: 'bob' }),
    ])
    const bobs = served(outcomes).filter(({ owner }) => owner === 'bob')
    expect(bobs).toHaveLength(100)
    expect(longestWait(bobs)).toBeLessThanOrEqual(2 * JOB_MS)
  },
)

test('a job that goes on with a request is not shed', () => {
  const outcomes = simulate([...series(5000, (i) => 2 * i), ...series(20, (i) => 2000 + 300 * i, { isResumed: true })])
  expect(served(outcomes).filter(({ isResumed }) => isResumed)).toHaveLength(20)
})

test('every job is answered once, and none is served past the deadline', () => {
  const flag = fc.boolean()
  const arrival = fc.record({
    at: fc.nat(300),
    owner: fc.constantFrom('ann', 'bob'),
    bytes: fc.nat(60),
    isHeavy: flag,
    isResumed: flag,
  })
  const property = fc.property(fc.array(arrival, { minLength: 1, maxLength: 300, size: 'max' }), (arrivals) => {
    const outcomes = simulate(arrivals, { queueLength: 16, queueBytes: 400, deadlineMs: 100, overloadWaitMs: 20 })
    expect(served(outcomes).length).toBeGreaterThan(0)
    expect(longestWait(served(outcomes))).toBeLessThanOrEqual(100)
  })
  fc.assert(property, { seed: 1, numRuns: 200 })
})
