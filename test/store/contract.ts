import { randomUUID } from 'node:crypto'
import { beforeEach, expect, it } from 'vitest'
import { type Entry, needsCompaction, type Store } from '../../src/store/store.js'

export const TTL_SECONDS = 3600
export const OWNER = 'ada'

export interface StoreHarness {
  /** A store whose documents live for TTL_SECONDS. */
  store(): Store
  /** Brings a document, or all fonts, so many seconds nearer to expiry. */
  age(id: string, seconds: number): Promise<void>
}

export const entry = (revision: string, data = `"${revision}"`): Entry => ({ revision, data })

/** Every byte value, in a view that does not start where its buffer does. */
export const FONT = { faces: '["é"]', file: Uint8Array.from({ length: 300 }, (_, i) => i).subarray(10) }

export async function expectCode(attempt: Promise<unknown>, code: string): Promise<void> {
  await expect(attempt).rejects.toMatchObject({ code })
}

/** What every store must do. */
export function storeContract(harness: StoreHarness): void {
  let store: Store
  let id: string

  beforeEach(() => {
    store = harness.store()
    id = randomUUID()
  })

  /** Version N has the revision rN. */
  async function createUpTo(version: number): Promise<void> {
    await store.create(id, OWNER, entry('r1'))
    for (let next = 2; next <= version; next++) await store.append(id, OWNER, next - 1, entry(`r${next}`))
  }

  const historySince = async (since?: string) => (await store.read(id, OWNER, since)).history

  async function expectNotFound(owner: string): Promise<void> {
    await expectCode(store.touch(id, owner), 'not_found')
    await expectCode(store.read(id, owner), 'not_found')
    await expectCode(store.append(id, owner, 1, entry('r2')), 'not_found')
    await expectCode(store.append(id, owner, 9, entry('r2')), 'not_found')
    await expectCode(store.delete(id, owner), 'not_found')
  }

  it('creates version 1, which lives for the TTL', async () => {
    const before = Date.now()
    const { expiresAt, ...head } = await store.create(id, OWNER, entry('r1'))
    expect(head).toEqual({ version: 1, revision: 'r1', owner: OWNER, snapshotBytes: 4, logBytes: 0, logLength: 0 })
    expect(expiresAt).toBeGreaterThanOrEqual(before + TTL_SECONDS * 1000)
    expect(expiresAt).toBeLessThanOrEqual(Date.now() + TTL_SECONDS * 1000)
    expect(await historySince()).toEqual({ snapshot: entry('r1'), changes: [] })
    expect(await store.storedBytes()).toBeGreaterThan(0)
  })

  it('returns data unchanged and counts it in UTF-8 bytes', async () => {
    const data = JSON.stringify('é 漢 😀 \0 \r\n \ud800')
    const bytes = Buffer.byteLength(data)
    await store.create(id, OWNER, entry('r1', data))
    const head = await store.append(id, OWNER, 1, entry('r2', data))
    expect(head).toMatchObject({ version: 2, revision: 'r2', snapshotBytes: bytes, logBytes: bytes, logLength: 1 })
    expect(await historySince()).toEqual({ snapshot: entry('r1', data), changes: [entry('r2', data)] })
  })

  it('takes an empty owner and empty data', async () => {
    await store.create(id, '', entry('r1', ''))
    expect((await store.read(id, '')).history.snapshot).toEqual(entry('r1', ''))
    await expectNotFound(OWNER)
  })

  it('gives a reader only what it lacks', async () => {
    await createUpTo(3)
    expect(await historySince('r1')).toEqual({ changes: [entry('r2'), entry('r3')] })
    expect(await historySince('r2')).toEqual({ changes: [entry('r3')] })
    expect(await historySince('r3')).toEqual({ changes: [] })
    expect(await historySince('lost')).toEqual({ snapshot: entry('r1'), changes: [entry('r2'), entry('r3')] })
  })

  it.each([1, 3])('refuses an append to version %i of a document at version 2', async (version) => {
    await createUpTo(2)
    await expectCode(store.append(id, OWNER, version, entry('late')), 'version_conflict')
    expect(await store.touch(id, OWNER)).toMatchObject({ version: 2, revision: 'r2', logLength: 1 })
  })

  it('lets exactly one of many racing writers win', async () => {
    await createUpTo(1)
    const rivals = Array.from({ length: 20 }, (_, index) => entry(`rival${index}`))
    const outcomes = await Promise.allSettled(rivals.map((rival) => store.append(id, OWNER, 1, rival)))
    const winners = rivals.filter((_, index) => outcomes[index].status === 'fulfilled')
    expect(winners).toHaveLength(1)
    expect(await historySince('r1')).toEqual({ changes: winners })
  })

  it("treats another owner's document as absent, and leaves it alone", async () => {
    await createUpTo(1)
    await expectNotFound('grace')
    expect(await store.touch(id, OWNER)).toMatchObject({ version: 1 })
  })

  it('forgets a deleted document, and does not revive it by compaction', async () => {
    await createUpTo(2)
    await store.delete(id, OWNER)
    await store.compact(id, entry('r2'))
    await expectNotFound(OWNER)
  })

  it('compacts up to a revision and keeps the later changes', async () => {
    await createUpTo(4)
    const snapshot = entry('r3', '"whole"')
    await store.compact(id, snapshot)
    const head = await store.touch(id, OWNER)
    expect(head).toMatchObject({ version: 4, revision: 'r4', snapshotBytes: 7, logBytes: 4, logLength: 1 })
    expect(await historySince('r3')).toEqual({ changes: [entry('r4')] })
    for (const dropped of ['r1', 'r2']) {
      expect(await historySince(dropped)).toEqual({ snapshot, changes: [entry('r4')] })
    }
  })

  it('ignores a compaction that is late, repeated or never committed', async () => {
    await createUpTo(3)
    await store.compact(id, entry('r3', '"whole"'))
    for (const revision of ['r2', 'r3', 'lost']) await store.compact(id, entry(revision, '"wrong"'))
    expect(await historySince()).toEqual({ snapshot: entry('r3', '"whole"'), changes: [] })
    expect(await store.append(id, OWNER, 3, entry('r4'))).toMatchObject({ version: 4, logLength: 1 })
  })

  it('needs compaction after a long log, and not once it is done', async () => {
    await createUpTo(1000)
    expect(needsCompaction(await store.touch(id, OWNER))).toBe(false)
    expect(needsCompaction(await store.append(id, OWNER, 1000, entry('last')))).toBe(true)
    expect((await historySince()).changes).toHaveLength(1000)
    await store.compact(id, entry('last'))
    expect(await store.touch(id, OWNER)).toMatchObject({ version: 1001, revision: 'last', logBytes: 0, logLength: 0 })
  })

  it.each([
    ['touch', () => store.touch(id, OWNER)],
    ['read', () => store.read(id, OWNER)],
    ['append', () => store.append(id, OWNER, 1, entry('r2'))],
  ])('extends the life of a document on %s', async (_, use) => {
    await createUpTo(1)
    await harness.age(id, TTL_SECONDS * 0.75)
    await use()
    await harness.age(id, TTL_SECONDS * 0.75)
    expect((await historySince()).snapshot).toEqual(entry('r1'))
  })

  it('lets a document expire despite compaction and the requests of others', async () => {
    await createUpTo(2)
    await harness.age(id, TTL_SECONDS * 0.75)
    await store.compact(id, entry('r2'))
    await expectNotFound('grace')
    await harness.age(id, TTL_SECONDS * 0.75)
    await expectNotFound(OWNER)
  })

  const fontHead = { faces: FONT.faces, bytes: FONT.file.length, expiresAt: expect.any(Number) }

  it("returns a font's bytes unchanged, and says which fonts are missing", async () => {
    const before = Date.now()
    expect((await store.fonts.add(id, OWNER, FONT, 1))!.expiresAt).toBeGreaterThanOrEqual(before + TTL_SECONDS * 1000)
    expect(await store.fonts.touch(['other', id], OWNER)).toEqual([undefined, fontHead])
    expect([...(await store.fonts.read(id, OWNER))!]).toEqual([...FONT.file])
    expect([await store.fonts.delete(id, OWNER), await store.fonts.delete(id, OWNER)]).toEqual([true, false])
    expect(await store.fonts.read(id, OWNER)).toBeUndefined()
  })

  it("keeps two owners' copies of one font apart", async () => {
    await store.fonts.add(id, OWNER, FONT, 1)
    expect(await store.fonts.touch([id], 'grace')).toEqual([undefined])
    expect(await store.fonts.read(id, 'grace')).toBeUndefined()
    expect(await store.fonts.delete(id, 'grace')).toBe(false)
    expect(await store.fonts.add(id, 'grace', FONT, 1)).toEqual(fontHead)
    await store.fonts.delete(id, 'grace')
    expect(await store.fonts.touch([id], OWNER)).toEqual([fontHead])
  })

  it("counts an owner's fonts, but not those that were deleted, expired or sent twice", async () => {
    const add = async (name: string) => (await store.fonts.add(name, OWNER, FONT, 2)) !== undefined
    expect(await Promise.all(['a', 'b', 'c', 'a'].map(add))).toEqual([true, true, false, true])
    await store.fonts.delete('b', OWNER)
    expect(await add('c')).toBe(true)
    await harness.age(id, TTL_SECONDS * 0.75)
    await store.fonts.touch(['a'], OWNER)
    await harness.age(id, TTL_SECONDS * 0.75)
    expect(await store.fonts.touch(['a', 'c'], OWNER)).toEqual([fontHead, undefined])
    expect(await Promise.all(['d', 'e'].map(add))).toEqual([true, false])
  })
}
