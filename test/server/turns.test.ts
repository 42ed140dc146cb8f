import { expect, test } from 'vitest'
import { Turns } from '../../src/server/work/turns.js'

const limits = { queueLength: 4, deadlineMs: 100_000 }
const never = () => new Promise(() => {})

test('work for one key runs in order, also after a failure', async () => {
  const turns = new Turns(limits)
  const events: string[] = []
  const work = (name: string) => async () => {
    events.push(`${name} starts`)
    await new Promise(setImmediate)
    events.push(`${name} ends`)
    throw new Error(name)
  }
  await Promise.allSettled([turns.take('k', work('a')), turns.take('k', work('b'))])
  expect(events).toEqual(['a starts', 'a ends', 'b starts', 'b ends'])
})

test('those who wait are bounded in number and in time, and hold up no other key', async () => {
  const turns = new Turns({ ...limits, deadlineMs: 10 })
  void turns.take('k', never)
  const refusals = [1, 2, 3].map(() => turns.take('k', never).catch((error) => /GALLEY_\w+/.exec(error.message)![0]))
  expect(await turns.take('other', async () => 'done')).toBe('done')
  expect(await Promise.all(refusals)).toEqual(['GALLEY_DEADLINE_MS', 'GALLEY_DEADLINE_MS', 'GALLEY_QUEUE_LENGTH'])
  expect(turns.waiting).toBe(0)
})
