import { inspect } from 'node:util'
import { Redis } from 'ioredis'
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { openStore } from '../../src/store/index.js'
import type { Store } from '../../src/store/store.js'
import { entry, expectCode, FONT, OWNER, storeContract, TTL_SECONDS } from '../store/contract.js'
import { startFaultyLink } from '../store/faulty-link.js'
import { startRedis, type TestRedis } from '../support/redis.js'

const KEY = 'galley:document:{a}'

let server: TestRedis
let raw: Redis
let store: Store
let errors: Error[]

async function open(redisUrl: string, ttlSeconds = TTL_SECONDS): Promise<Store> {
  const opened = await openStore({ redisUrl, ttlSeconds, memoryBytes: 0, onError: (error) => errors.push(error) })
  onTestFinished(() => opened.close())
  return opened
}

const eventually = <T>(attempt: () => Promise<T>) => vi.waitFor(attempt, { timeout: 60_000 })

beforeAll(async () => {
  server = await startRedis()
  raw = new Redis(server.url)
})

afterAll(async () => {
  raw?.disconnect()
  await server?.stop()
})

beforeEach(async () => {
  errors = []
  await raw.flushall()
  store = await open(server.url)
})

describe('the Redis store', () => {
  storeContract({
    store: () => store,
    async age(id, seconds) {
      const list = `galley:fonts:{${OWNER}}`
      for (const font of await raw.zrange(list, '0', '-1')) await raw.zincrby(list, -seconds * 1000, font)
      for (const key of [`galley:document:{${id}}`, ...(await raw.keys('galley:font*'))]) {
        await raw.pexpire(key, (await raw.pttl(key)) - seconds * 1000)
      }
    },
  })

  it('shares documents and version checks between replicas', async () => {
    const other = await open(server.url)
    await store.create('a', OWNER, entry('r1'))
    await other.append('a', OWNER, 1, entry('r2'))
    await expectCode(store.append('a', OWNER, 1, entry('late')), 'version_conflict')
  })

  it('keeps the life that a replica with a longer TTL promised', async () => {
    await store.create('a', OWNER, entry('r1'))
    await (await open(server.url, 1)).touch('a', OWNER)
    expect(await raw.ttl(KEY)).toBeGreaterThan(TTL_SECONDS / 2)
  })

  it('persists only the edit of a large document', async () => {
    const persisted = async () => Number(/aof_current_size:(\d+)/.exec(await raw.info('persistence'))?.[1])
    await store.create('a', OWNER, entry('r1', 'x'.repeat(4_000_000)))
    const before = await persisted()
    await store.append('a', OWNER, 1, entry('r2'))
    expect((await persisted()) - before).toBeLessThan(1000)
  })
})

describe('format 1', () => {
  // Documents like this one exist in users' databases. Never edit it; add a fixture for each new format.
  const FIXTURE = {
    format: '1',
    owner: 'ada',
    version: '4',
    snapshotVersion: '2',
    logBytes: '15',
    snapshot: '"café"',
    'revision:2': 'r2',
    'version:r2': '2',
    'change:3': '"three"',
    'revision:3': 'r3',
    'version:r3': '3',
    'change:4': '"\\ud800"',
    'revision:4': 'r4',
    'version:r4': '4',
  }
  const snapshot = entry('r2', '"café"')
  const changes = [entry('r3', '"three"'), entry('r4', '"\\ud800"')]

  it('is read, edited and compacted', async () => {
    await raw.hset(KEY, FIXTURE)
    await raw.expire(KEY, 600)
    expect(await store.read('a', 'ada')).toMatchObject({
      head: { version: 4, revision: 'r4', owner: 'ada', snapshotBytes: 7, logBytes: 15, logLength: 2 },
      history: { snapshot, changes },
    })
    expect((await store.read('a', 'ada', 'r3')).history).toEqual({ changes: [changes[1]] })
    await store.append('a', 'ada', 4, entry('r5'))
    await store.compact('a', entry('r4'))
    expect((await store.read('a', 'ada')).history).toEqual({ snapshot: entry('r4'), changes: [entry('r5')] })
  })

  it('is what the store writes, with nothing left behind by compaction', async () => {
    await store.create('a', 'ada', entry('r1'))
    for (const [index, change] of [entry('r2'), ...changes].entries()) await store.append('a', 'ada', index + 1, change)
    await store.compact('a', snapshot)
    expect(await raw.keys('*')).toEqual([KEY])
    expect(await raw.hgetall(KEY)).toEqual(FIXTURE)
  })

  it('is the only one opened: another is named and left alone', async () => {
    await raw.hset(KEY, { ...FIXTURE, format: '99' })
    const attempts = [
      () => store.touch('a', 'ada'),
      () => store.read('a', 'ada'),
      () => store.append('a', 'ada', 4, entry('r5')),
      () => store.compact('a', entry('r4')),
      () => store.delete('a', 'ada'),
    ]
    for (const attempt of attempts) await expect(attempt()).rejects.toThrow('format 99')
    expect(await raw.hgetall(KEY)).toEqual({ ...FIXTURE, format: '99' })
  })
})

describe('format 1 of fonts', () => {
  // Fonts like this one exist in users' databases. Never edit it; add a fixture for each new format.
  const [FONT_KEY, LIST_KEY] = ['galley:font:{ada}:f', 'galley:fonts:{ada}']
  const FIXTURE = { format: '1', faces: '[{"family":"É","weight":400,"style":"normal"}]', file: 'OTTO' }

  it('is read', async () => {
    await raw.hset(FONT_KEY, FIXTURE)
    await raw.expire(FONT_KEY, 600)
    expect(await store.fonts.touch(['f'], 'ada')).toMatchObject([{ faces: FIXTURE.faces, bytes: 4 }])
    expect(await store.fonts.read('f', 'ada')).toEqual(Buffer.from('OTTO'))
  })

  it('is what the store writes, and all of it expires', async () => {
    const head = await store.fonts.add('f', 'ada', { faces: FIXTURE.faces, file: Buffer.from('OTTO') }, 1)
    expect((await raw.keys('*')).sort()).toEqual([FONT_KEY, LIST_KEY])
    expect(await raw.hgetall(FONT_KEY)).toEqual(FIXTURE)
    expect(Number(await raw.zscore(LIST_KEY, 'f'))).toBe(head!.expiresAt)
    for (const key of [FONT_KEY, LIST_KEY]) expect(await raw.pexpiretime(key)).toBe(head!.expiresAt)
  })

  it('is the only one opened: another is named and left alone', async () => {
    await raw.hset(FONT_KEY, { ...FIXTURE, format: '99' })
    await expect(store.fonts.touch(['f'], 'ada')).rejects.toThrow('format 99')
    await expect(store.fonts.add('f', 'ada', FONT, 1)).rejects.toThrow('format 99')
    await expect(store.fonts.delete('f', 'ada')).rejects.toThrow('format 99')
    expect(await raw.hgetall(FONT_KEY)).toEqual({ ...FIXTURE, format: '99' })
  })
})

describe('a database number', () => {
  it('is used', async () => {
    await (await open(`${server.url}/3`)).create('a', OWNER, entry('r1'))
    expect(await raw.info('keyspace')).toMatch(/^# Keyspace\s+db3:keys=1,\S+\s*$/)
  })

  it('that Redis refuses is reported, and nothing is written to another', async () => {
    const refused = await open(`${server.url}/99`)
    const connections = async () => Number(/total_connections_received:(\d+)/.exec(await raw.info('stats'))![1])
    for (const first = await connections(); (await connections()) < first + 3;) {
      await expectCode(refused.create('a', OWNER, entry('r1')), 'store_unavailable')
    }
    expect(await raw.dbsize()).toBe(0)
    expect(errors.filter(({ message }) => message.includes('DB index is out of range'))).toHaveLength(1)
  })
})

describe('when Redis fails', () => {
  it('refuses growth at maxmemory, but still reads, compacts and deletes', async () => {
    await store.create('a', OWNER, entry('r1'))
    await store.append('a', OWNER, 1, entry('r2'))
    await store.fonts.add('f', OWNER, FONT, 9)
    await raw.config('SET', 'maxmemory', '1')
    onTestFinished(async () => void (await raw.config('SET', 'maxmemory', '0')))
    await expectCode(store.create('b', OWNER, entry('r1', '"private"')), 'store_full')
    await expectCode(store.append('a', OWNER, 2, entry('r3')), 'store_full')
    await expectCode(store.fonts.add('g', OWNER, FONT, 9), 'store_full')
    expect(await store.fonts.touch(['f', 'g'], OWNER)).toMatchObject([{ faces: FONT.faces }, undefined])
    await store.fonts.delete('f', OWNER)
    await store.compact('a', entry('r2'))
    expect((await store.read('a', OWNER)).history).toEqual({ snapshot: entry('r2'), changes: [] })
    await store.delete('a', OWNER)
    expect(await raw.dbsize()).toBe(0)
    expect(errors[0].message).toContain('OOM')
    expect(inspect(errors, { depth: null })).not.toContain('private')
  })

  it('reloads scripts that Redis has forgotten', async () => {
    await store.create('a', OWNER, entry('r1'))
    await store.append('a', OWNER, 1, entry('r2'))
    await raw.script('FLUSH')
    expect(await store.append('a', OWNER, 2, entry('r3'))).toMatchObject({ version: 3 })
  })

  it('opens while Redis is down, says why once, and recovers', async () => {
    const own = await startRedis()
    onTestFinished(() => own.stop())
    await own.stop()
    const early = await open(own.url)
    await expectCode(early.create('refused', OWNER, entry('r1')), 'store_unavailable')
    await expectCode(early.storedBytes(), 'store_unavailable')
    await own.restart()
    await eventually(() => early.create('a', OWNER, entry('r1')))
    await expectCode(early.touch('refused', OWNER), 'not_found')
    expect(errors.filter(({ message }) => message.includes('ECONNREFUSED'))).toHaveLength(1)
  })

  it('finds its documents after Redis is killed and restarted', async () => {
    const own = await startRedis()
    onTestFinished(() => own.stop())
    const survivor = await open(own.url)
    await survivor.create('a', OWNER, entry('r1'))
    await survivor.append('a', OWNER, 1, entry('r2'))
    await own.restart()
    const { history } = await eventually(() => survivor.read('a', OWNER))
    expect(history).toEqual({ snapshot: entry('r1'), changes: [entry('r2')] })
  })

  it.each(['cut', 'mute'] as const)('never resends an append whose reply was lost (%s)', async (fault) => {
    const link = await startFaultyLink(server.url)
    onTestFinished(() => link.close())
    const linked = await open(link.url)
    await linked.create('a', OWNER, entry('r1'))
    link.fault = fault
    await expectCode(linked.append('a', OWNER, 1, entry('r2', '"once"')), 'store_unavailable')
    link.fault = 'none'
    expect(await eventually(() => linked.touch('a', OWNER))).toMatchObject({ version: 2, revision: 'r2' })
    expect(link.sent.match(/"once"/g)).toHaveLength(1)
  })

  it('opens while Redis accepts connections but does not answer', async () => {
    const link = await startFaultyLink(server.url)
    onTestFinished(() => link.close())
    link.fault = 'mute'
    const linked = await open(link.url)
    await expectCode(linked.touch('a', OWNER), 'store_unavailable')
    link.fault = 'none'
    await eventually(() => linked.create('a', OWNER, entry('r1')))
  })
})
