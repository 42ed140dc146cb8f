import { afterAll, beforeAll, expect, test } from 'vitest'
import { outcome, startService, until, type Service } from '../support/service.js'

let service: Service
beforeAll(async () => {
  service = await startService()
})
afterAll(() => service.stop())

const create = async (text: string): Promise<string> => (await service.post('documents', { text })).id
const get = (path: string, headers = {}) => service.send('GET', `/v1/documents/${path}`, undefined, headers)
const read = async (id: string): Promise<any> => (await get(id)).json()
const prepend = (id: string, version: number, text: string) =>
  service.send('PATCH', `/v1/documents/${id}`, { version, edits: [{ start: 0, end: 0, text }] })

test('a document is created, edited, read and deleted', async () => {
  const created = await service.send('POST', '/v1/documents?filename=a.py', Buffer.from('\uFEFFone\ntwo', 'utf16le'))
  const { id, ...summary } = (await created.json()) as any
  expect([created.status, created.headers.get('location')]).toEqual([201, `/v1/documents/${id}`])
  expect(created.headers.get('galley-encoding')).toMatch(/utf-16/i)
  expect(summary).toMatchObject({ version: 1, length: 7, lineCount: 2 })
  expect(Date.parse(summary.expiresAt)).toBeGreaterThan(Date.now())

  expect(await (await prepend(id, 1, 'zero\n')).json()).toMatchObject({ id, version: 2, lineCount: 3 })
  expect(await read(id)).toMatchObject({ id, version: 2, text: 'zero\none\ntwo', language: 'python' })
  expect(await outcome(service.send('DELETE', `/v1/documents/${id}`))).toEqual([204])
  expect(await outcome(get(id))).toEqual([404, 'not_found'])
})

test('a query answers as the text would, and may pin the version', async () => {
  const document = await create('b')
  await prepend(document, 1, 'a ')
  const reply = await service.send('POST', '/v1/layout', { document, version: 2, width: 10 })
  expect(reply.headers.get('galley-version')).toBe('2')
  expect(await reply.json()).toEqual(await service.post('layout', { text: 'a b', width: 10 }))
  expect(await outcome(service.send('POST', '/v1/layout', { document, version: 1 }))).toEqual([409, 'version_conflict'])
})

test('of edits that race for a version, one wins', async () => {
  const id = await create('')
  const outcomes = await Promise.all([...'abcdefgh'].map((letter) => outcome(prepend(id, 1, letter))))
  const statuses = outcomes.map(([status]) => status)
  expect(statuses.toSorted()).toEqual([200, ...Array(7).fill(409)])
  expect((await read(id)).text).toBe('abcdefgh'[statuses.indexOf(200)])
})

test('a long log is compacted, and killed engines lose nothing', async () => {
  const id = await create('end')
  const before = await service.metric('galley_stored_bytes')
  const filler = 'x'.repeat(40_000)
  for (let version = 1; version <= 20; version++) {
    const edits = [{ start: 0, end: version === 1 ? 0 : filler.length, text: filler }]
    expect(await outcome(service.send('PATCH', `/v1/documents/${id}`, { version, edits }))).toEqual([200])
  }
  await prepend(id, 21, 'start')
  await until(async () => (await service.metric('galley_stored_bytes')) - before < 10 * filler.length)

  const engines = service.enginePids()
  for (const pid of engines) process.kill(pid, 'SIGKILL')
  await until(() => service.enginePids().length === 2 * engines.length)
  expect(await read(id)).toMatchObject({ version: 22, text: `start${filler}end` })
})

test('an image is revalidated by its ETag', async () => {
  const id = await create('Hello')
  const first = await get(`${id}/render?width=100`)
  const etag = first.headers.get('etag')!
  expect(etag).toMatch(/^"[\w-]+"$/)
  expect(Object.fromEntries(first.headers)).toMatchObject({
    'content-type': 'image/png',
    'cache-control': 'private, no-cache',
    vary: 'Authorization, Accept',
  })
  const again = await get(`${id}/render?width=100.0&scale=1`, { 'if-none-match': `"other", W/${etag}` })
  expect([again.status, again.headers.get('etag'), await again.text()]).toEqual([304, etag, ''])
  expect((await service.send('HEAD', `/v1/documents/${id}/render?width=100`)).headers.get('etag')).toBe(etag)

  const statusOf = async (path: string, headers = {}) =>
    (await outcome(get(path, { 'if-none-match': etag, ...headers })))[0]
  expect(await statusOf(`${id}/render?width=101`)).toBe(200)
  expect(await statusOf(`${id}/thumbnail?width=100`)).toBe(200)
  expect(await statusOf(`${id}/render?width=100`, { accept: 'image/svg+xml' })).toBe(200)
  await prepend(id, 1, 'Oh, ')
  expect(await statusOf(`${id}/render?width=100`)).toBe(200)
  expect(await statusOf(`${id}/render?width=100&version=1`)).toBe(409)
  expect((await get(`${id}/render?version=2`)).headers.get('cache-control')).toBe('private, max-age=3600')
})

test('an SVG may run nothing, and an image carries its warnings in headers', async () => {
  const { headers } = await service.send('POST', '/v1/render', { text: 'a\u{10FFFD}', format: 'svg' })
  expect(headers.get('content-security-policy')).toMatch(/^default-src 'none';.*sandbox$/)
  expect(headers.get('x-content-type-options')).toBe('nosniff')
  expect(headers.get('galley-warnings')).toBe('missing_glyph')
  expect(JSON.parse(headers.get('galley-warning-details')!)).toMatchObject([{ code: 'missing_glyph' }])
})

test('metrics cover routes, stages and caches', async () => {
  await service.post('layout', { document: await create('a a') })
  const metrics = await (await service.send('GET', '/metrics')).text()
  expect(metrics).toMatch(/galley_request_duration_seconds_count\{method="POST",route="\/v1\/layout",status="200"\} \d/)
  expect(metrics).toMatch(/galley_stage_duration_seconds_count\{stage="wait"\} \d/)
  expect(metrics).toMatch(/galley_cache_hits_total\{cache="\w+"\} \d/)
})
