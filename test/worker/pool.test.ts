import { expect, onTestFinished, test, vi } from 'vitest'
import type { Job } from '../../src/engine/jobs.js'
import { engineEnvironment } from '../../src/worker/engine-process.js'
import { EnginePool, type PoolOptions } from '../../src/worker/pool.js'
import type { Submission } from '../../src/worker/queue.js'
import { readSettings } from '../../src/server/settings.js'
import { gate, isRunning } from '../support/service-faults.js'
import { FAKE_ENGINE, until } from '../support/service.js'

const defaults = readSettings({})
const ignore = () => {}

async function startPool(options: Partial<PoolOptions> = {}, engine = FAKE_ENGINE) {
  vi.stubEnv('NODE_OPTIONS', engine)
  onTestFinished(() => void vi.unstubAllEnvs())
  const pool = new EnginePool({
    ...defaults,
    settings: { limits: defaults.limits, warmBytes: 1e6 },
    workers: 2,
    deadlineMs: 100_000,
    onStart: ignore,
    onRestart: ignore,
    onStartFailure: ignore,
    ...options,
  })
  onTestFinished(() => pool.close())
  await pool.start()
  /** Gives the fake engine's echo, or the code of the error. */
  const run = (text: string, more: Partial<Submission> = {}): Promise<any> =>
    pool
      .run({
        order: { job: { operation: 'snapshotDocument', source: { text }, request: {} } },
        owner: 'ann',
        bytes: 1,
        isHeavy: false,
        ...more,
      })
      .then(
        (result: any) => JSON.parse(result.body),
        (error) => error.code,
      )
  return { pool, run }
}

const numbered = (count: number) => Array.from({ length: count }, (_, i) => `job${i}`)

test('each of many jobs gets its own answer, and every engine works', async () => {
  const { run } = await startPool()
  const answers = await Promise.all(numbered(400).map((text) => run(text)))
  expect(answers.map(({ text }) => text)).toEqual(numbered(400))
  expect(new Set(answers.map(({ pid }) => pid)).size).toBe(2)
})

test('a crash fails only the job that caused it, not those sent with it', async () => {
  const { run } = await startPool({ workers: 1 })
  await Promise.all(numbered(100).map((text) => run(text)))
  const texts = numbered(60).with(3, 'crash').with(30, 'crash')
  const answers = await Promise.all(texts.map((text) => run(text)))
  expect(answers.map((answer) => answer.text ?? answer)).toEqual(
    texts.with(3, 'engine_failed').with(30, 'engine_failed'),
  )
})

test('jobs sent behind a slow one move to another engine, and do not run twice', async () => {
  const { pool, run } = await startPool()
  const slow = gate()
  const held = run(slow.text)
  const answers = await Promise.all(numbered(20).map((text) => run(text)))
  expect(answers.map(({ pid }) => pid)).not.toContain(await slow.reached())
  slow.open()
  expect((await held).text).toBe(slow.text)
  await until(() => pool.busyEngines === 0)
  const later = await Promise.all(['a', 'b', 'c', 'd'].map((text) => run(text)))
  expect(later.map(({ text }) => text)).toEqual(['a', 'b', 'c', 'd'])
  expect(later.find(({ pid }) => pid !== answers[0].pid).jobCount).toBe(2)
})

test('heavy jobs leave an engine and most of the queue to light ones', async () => {
  const { run } = await startPool({ queueLength: 8 })
  const slow = gate()
  const heavy = Array.from({ length: 4 }, () => run(slow.text, { isHeavy: true }))
  expect(await heavy.pop()).toBe('overloaded')
  expect((await run('light')).pid).not.toBe(await slow.reached())
  slow.open()
  expect((await Promise.all(heavy)).map(({ text }) => text)).toEqual([slow.text, slow.text, slow.text])
})

test('the queue is bounded in bytes', async () => {
  const { pool, run } = await startPool({ workers: 1, queueBytes: 100 })
  const slow = gate()
  const accepted = [run(slow.text, { isHeavy: true }), run('a', { bytes: 60 }), run('b', { bytes: 40 })]
  expect(await run('c')).toBe('overloaded')
  slow.open()
  expect(await Promise.all(accepted)).not.toContain('overloaded')
  expect(pool.queue.bytes).toBe(0)
})

test('jobs with one affinity reach one engine, unless it is held up', async () => {
  const { run } = await startPool()
  const homes = new Map<string, number>()
  for (const affinity of ['a', 'b', 'b', 'a', 'a', 'b']) {
    const { pid } = await run('x', { affinity })
    expect(pid).toBe(homes.get(affinity) ?? pid)
    homes.set(affinity, pid)
  }
  expect(homes.get('a')).not.toBe(homes.get('b'))
  void run(gate().text, { affinity: 'a', isHeavy: true })
  expect((await run('x', { affinity: 'a' })).pid).toBe(homes.get('b'))
})

test('a job goes to the engine that has loaded what it needs, unless that is busy and another is idle', async () => {
  const { pool, run } = await startPool()
  const slow = gate()
  const held = run(slow.text, { needs: 'js' })
  const first = await slow.reached()
  const second = (await run('x', { needs: 'python' })).pid
  slow.open()
  await held
  expect(second).not.toBe(first)
  for (const [needs, pid] of [
    ['python', second],
    ['js', first],
    ['python', second],
  ]) {
    expect((await run('x', { needs })).pid).toBe(pid)
  }
  await until(() => pool.busyEngines === 0)
  const pair = await Promise.all([1, 2].map(() => run('x', { needs: 'python' })))
  expect(pair.map(({ pid }) => pid)).toEqual([second, first])
})

test("an engine gets NODE_OPTIONS without the debugger, and none of the server's settings", () => {
  const NODE_OPTIONS = '--inspect --require "a --inspect b.js" --inspect-brk=9230 --enable-source-maps'
  const env = engineEnvironment({ NODE_OPTIONS, GALLEY_API_KEYS: 'key', TZ: 'UTC' })
  expect(env).toMatchObject({ NODE_OPTIONS: '--require "a --inspect b.js" --enable-source-maps', TZ: 'UTC' })
  expect(env).not.toHaveProperty('GALLEY_API_KEYS')
})

test('an engine that cannot start fails the pool with its own message', async () => {
  const settings = { limits: defaults.limits, warmBytes: 1, fontsDir: '/no/such/folder' }
  await expect(startPool({ settings })).rejects.toThrow('No such folder')
})

test('an engine that dies while idle is replaced, and closing ends them all', async () => {
  const pids: number[] = []
  const { pool, run } = await startPool({ workers: 1, onStart: (pid) => pids.push(pid!) })
  process.kill(pids[0], 'SIGKILL')
  await until(() => pids.length === 2)
  expect((await run('x')).pid).toBe(pids[1])
  const held = run(gate().hangingText)
  await pool.close()
  expect(await held).toBe('engine_failed')
  expect(pids.filter(isRunning)).toEqual([])
})

test('changes are applied only to the revision that they start from', async () => {
  const { pool } = await startPool({ workers: 1 }, '')
  const run = (job: object, since?: string): Promise<any> =>
    pool.run({ order: { job: job as Job, since }, owner: 'ann', bytes: 1, isHeavy: false })
  const stored = (revision: string, history?: object) => ({ stored: { id: 'id', revision, history } })
  const request = { offsetUnit: 'utf16' }
  await run({ operation: 'createDocument', source: { text: 'a' }, request: { ...request, id: 'id', revision: 'r1' } })
  const edit = { ...request, edits: [{ start: 0, end: 0, text: 'b' }], toggleFolds: [], revision: 'r2' }
  const { entry } = await run({ operation: 'editDocument', source: stored('r1'), request: edit })

  const read = {
    operation: 'readDocument',
    source: stored('r3', { changes: [{ revision: 'r3', data: entry }] }),
    request,
  }
  expect(await run(read, 'r1')).toEqual({ cold: true, since: 'r2' })
  expect(JSON.parse((await run(read, 'r2')).body).text).toBe('bba')
})
