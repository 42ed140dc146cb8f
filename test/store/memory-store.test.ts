import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { openStore } from '../../src/store/index.js'
import type { Store } from '../../src/store/store.js'
import { entry, expectCode, FONT, OWNER, storeContract, TTL_SECONDS } from './contract.js'

const BUDGET = 1_000_000
const open = () => openStore({ ttlSeconds: TTL_SECONDS, memoryBytes: BUDGET, onError: () => {} })
const share = (revision: string, ofBudget: number) => entry(revision, 'x'.repeat(BUDGET * ofBudget))
const skipSeconds = (seconds: number) => void vi.setSystemTime(Date.now() + seconds * 1000)

describe('the memory store', () => {
  let store: Store

  beforeEach(async () => {
    vi.useFakeTimers()
    store = await open()
  })

  afterEach(async () => {
    await store.close()
    vi.useRealTimers()
  })

  storeContract({ store: () => store, age: async (_, seconds) => skipSeconds(seconds) })

  it('refuses a write over the budget and keeps what it has', async () => {
    await store.create('a', OWNER, share('r1', 0.6))
    await expectCode(store.create('b', OWNER, share('r1', 0.6)), 'store_full')
    await expectCode(store.append('a', OWNER, 1, share('r2', 0.6)), 'store_full')
    expect(await store.touch('a', OWNER)).toMatchObject({ version: 1, logLength: 0 })
    await expectCode(store.touch('b', OWNER), 'not_found')
  })

  it('shares the budget between documents and fonts, and gets it back from both', async () => {
    const font = { ...FONT, file: new Uint8Array(BUDGET * 0.6) }
    await store.create('a', OWNER, share('r1', 0.6))
    await expectCode(store.fonts.add('f', OWNER, font, 9), 'store_full')
    skipSeconds(TTL_SECONDS + 1)
    await store.fonts.add('f', OWNER, font, 9)
    await expectCode(store.create('b', OWNER, share('r1', 0.6)), 'store_full')
    skipSeconds(TTL_SECONDS + 1)
    await store.fonts.add('f', OWNER, font, 9)
    await store.fonts.delete('f', OWNER)
    expect(await store.storedBytes()).toBe(0)
  })

  it('bounds the number of empty documents', async () => {
    const creations = Array.from({ length: 5000 }, (_, index) => store.create(`${index}`, OWNER, entry('r1', '')))
    await expectCode(Promise.all(creations), 'store_full')
  })

  it('makes room from expired documents only', async () => {
    await store.create('used', OWNER, share('r1', 0.4))
    await store.create('idle', OWNER, share('r1', 0.4))
    skipSeconds(TTL_SECONDS)
    await store.touch('used', OWNER)
    await expectCode(store.create('new', OWNER, share('r1', 0.4)), 'store_full')
    skipSeconds(1)
    await store.create('new', OWNER, share('r1', 0.4))
    await store.touch('used', OWNER)
  })

  it('frees expired documents while idle', async () => {
    await store.create('a', OWNER, share('r1', 0.5))
    vi.advanceTimersByTime(TTL_SECONDS * 2000)
    expect(await store.storedBytes()).toBe(0)
  })

  it('gives back every byte on compaction and deletion', async () => {
    await store.create('a', OWNER, share('r1', 0.4))
    const created = await store.storedBytes()
    await store.append('a', OWNER, 1, share('r2', 0.4))
    await store.compact('a', share('r2', 0.4))
    expect(await store.storedBytes()).toBe(created)
    await store.delete('a', OWNER)
    expect(await store.storedBytes()).toBe(0)
  })

  it('keeps the log where a new snapshot would not fit', async () => {
    await store.create('a', OWNER, entry('r1'))
    await store.append('a', OWNER, 1, entry('r2'))
    await store.compact('a', share('r2', 1))
    expect((await store.read('a', OWNER)).history).toEqual({ snapshot: entry('r1'), changes: [entry('r2')] })
  })
})

it('an open memory store does not keep the process alive', async () => {
  const timers = vi.spyOn(globalThis, 'setInterval')
  const store = await open()
  expect(timers.mock.results.map(({ value }) => value.hasRef())).toEqual([false])
  await store.close()
  timers.mockRestore()
})
