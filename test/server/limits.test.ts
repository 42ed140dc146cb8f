// Input just past each of the server's limits, at their defaults, against a server with a small heap.
import { gzipSync } from 'node:zlib'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { LIMITS } from '../../src/common/limits.js'
import { faultyService, gate, startUpload } from '../support/service-faults.js'
import { FAKE_ENGINE, outcome, startService, until, type Service } from '../support/service.js'

const JSON_TYPE = { 'content-type': 'application/json' }
const GZIP = { 'content-encoding': 'gzip' }
const BODY = LIMITS.bodyBytes.default

describe('under a heap cap', () => {
  let service: Service
  beforeAll(async () => {
    service = await startService({}, { engine: FAKE_ENGINE, execArgv: ['--max-old-space-size=192'] })
  })
  afterAll(() => service.stop())

  async function expectTooLarge(pending: Promise<Response>, setting: string) {
    const detail = expect.stringContaining(setting)
    expect(await (await pending).json()).toMatchObject({ status: 413, code: 'too_large', detail })
  }

  test('a body of the limit is taken, and one byte more is not', async () => {
    expect((await service.post('layout', Buffer.alloc(BODY, 'a'))).length).toBe(BODY)
    await expectTooLarge(service.send('POST', '/v1/layout', Buffer.alloc(BODY + 1)), 'GALLEY_MAX_BODY_BYTES')
  })

  test('a body of no declared length is counted as it comes', async () => {
    const body = new Blob([Buffer.alloc(BODY + 1)]).stream()
    const reply = fetch(`${service.url}/v1/layout`, { method: 'POST', body, duplex: 'half' })
    await expectTooLarge(reply, 'GALLEY_MAX_BODY_BYTES')
  })

  test('gzip counts as what it expands to', async () => {
    const member = gzipSync(Buffer.alloc(BODY / 4))
    const expanding = Buffer.concat(Array(500).fill(member))
    await expectTooLarge(service.send('POST', '/v1/layout', expanding, GZIP), 'GALLEY_MAX_BODY_BYTES')
    expect(await service.metric('galley_upload_bytes')).toBe(0)
  })

  const lists: [keyof typeof LIMITS, string, (items: unknown[]) => object][] = [
    ['folds', 'layout', (folds) => ({ folds })],
    ['folds', 'layout', (lines) => ({ collapse: { lines } })],
    ['folds', 'documents', (folds) => ({ folds })],
    ['spans', 'layout', (spans) => ({ spans })],
    ['queries', 'model-to-view', (items) => ({ positions: items.slice(5), ranges: items.slice(0, 5) })],
    ['queries', 'view-to-model', (points) => ({ points })],
    ['queries', 'navigate', (moves) => ({ moves })],
    ['queries', 'render', (selections) => ({ selections })],
    ['queries', 'thumbnail', (highlightLines) => ({ highlightLines })],
    ['queries', 'documents/x', (edits) => ({ edits })],
    ['queries', 'documents/x', (toggleFolds) => ({ toggleFolds })],
    ['spans', 'documents/x', (spans) => ({ view: { spans } })],
    ['folds', 'documents/x', (lines) => ({ view: { collapse: { lines } } })],
  ]
  test.each(lists)('too many %s on %s are refused before any is validated (%#)', async (limit, route, request) => {
    const body = request(Array(LIMITS[limit].default + 1).fill('invalid'))
    await expectTooLarge(
      service.send(route.includes('/') ? 'PATCH' : 'POST', `/v1/${route}`, body),
      LIMITS[limit].setting,
    )
  })

  test('lists of exactly the limit arrive whole and in order', async () => {
    const spans = Array.from({ length: LIMITS.spans.default }, (_, start) => ({ start, end: start, bold: true }))
    const lines = Array.from({ length: 4001 }, (_, line) => line)
    const { request } = await service.post('layout', { text: 'a', spans, collapse: { lines, depth: 1 } })
    expect(JSON.stringify(request.spans)).toBe(JSON.stringify(spans))
    expect(request.collapse).toEqual({ lines, depth: 1 })
  })

  const filled = (piece: string) => piece.repeat((BODY - 100) / piece.length)
  const distinctKeys = () => Array.from({ length: 2_000_000 }, (_, i) => `"k${i}":0`).join()
  const spansOf = (span: object) => JSON.stringify({ text: 'a', spans: Array(100_000).fill(span) })
  test.each<[string, () => string, number]>([
    ['opening brackets', () => filled('['), 400],
    ['empty objects', () => `{"spans":[${filled('{},')}{}]}`, 413],
    ['numbers', () => `{"text":"a","collapse":{"kinds":[${filled('1,')}1]}}`, 413],
    ['distinct keys', () => `{${distinctKeys()}}`, 400],
    ['wrong spans', () => spansOf({ start: -1, end: -2, size: 0, color: '?', family: '' }), 400],
    ['wrong tab stops', () => JSON.stringify({ text: 'a', tabStops: Array(500_000).fill({}) }), 400],
    ['wrong families', () => JSON.stringify({ text: 'a', font: { family: Array(1_000_000).fill('') } }), 400],
    ['wrong families of a span', () => JSON.stringify({ spans: [{ family: Array(1_000_000).fill('') }] }), 400],
    [
      'wrong families of many spans',
      () => JSON.stringify({ spans: Array(1000).fill({ family: Array(1000).fill('') }) }),
      400,
    ],
    ['brackets in a string', () => `{"text":"${'[\\"{\\\\'.repeat(1_000_000)}"}`, 200],
  ])('JSON that is all %s does not exhaust the heap', async (_, body, status) => {
    const reply = await service.send('POST', '/v1/layout', Buffer.from(body()), JSON_TYPE)
    expect((await reply.text()).length).toBeLessThan(5000)
    expect(reply.status).toBe(status)
  })

  test.each([
    { font: '1001px serif' },
    { scale: 16.01 },
    { width: 1_000_001 },
    { padding: 1_000_001 },
    { tabSize: 257 },
    { lineHeight: 4001 },
  ])('%o is past its range', async (options) => {
    const { errors } = (await (await service.send('POST', '/v1/render', { text: 'a', ...options })).json()) as any
    expect(errors.map(({ path }: any) => path)).toEqual(Object.keys(options))
  })
})

test('a stalled upload is refused, and its connection closed', async () => {
  const service = await faultyService({ GALLEY_UPLOAD_STALL_MS: '300' })
  expect(await startUpload(service, 100, '{"te').reply).toMatch(/^HTTP\/1.1 408 [^]*GALLEY_UPLOAD_STALL_MS/)
  expect(await service.metric('galley_upload_bytes')).toBe(0)
})

test('an upload that trickles is refused', async () => {
  const service = await faultyService({ GALLEY_UPLOAD_TIMEOUT_MS: '300' })
  const { socket, reply } = startUpload(service, 1_000_000, '{')
  const trickle = setInterval(() => socket.write(' '), 50)
  expect(await reply.finally(() => clearInterval(trickle))).toMatch(/^HTTP\/1.1 408 [^]*GALLEY_UPLOAD_TIMEOUT_MS/)
})

test('large bodies share a budget, which small ones pass and an abort gives back', async () => {
  const service = await faultyService({ GALLEY_MAX_BODY_BYTES: '300000', GALLEY_UPLOAD_BYTES: '300000' })
  const slow = gate()
  const large = (text: string) => outcome(service.send('POST', '/v1/layout', { text: text.padEnd(299_980) }))
  const held = large(slow.text)
  await slow.reached()
  expect(await large('a')).toEqual([503, 'overloaded'])
  expect(await outcome(service.send('POST', '/v1/layout', { text: 'small' }))).toEqual([200])
  slow.open()
  await held

  const { socket } = startUpload(service, 300_000, ' '.repeat(200_000))
  await until(async () => (await service.metric('galley_upload_bytes')) === 200_000)
  socket.destroy()
  await until(async () => (await service.metric('galley_upload_bytes')) === 0)
  expect(await large('a')).toEqual([200])
})

test('replies that nobody reads share a budget', async () => {
  const service = await faultyService({ GALLEY_REPLY_BYTES: '1000000' })
  const padded = (length: number) => service.send('POST', '/v1/layout', { text: `pad ${length}` })
  const unread = await padded(30_000_000)
  expect(await outcome(padded(100_000))).toEqual([503, 'overloaded'])
  expect(await outcome(padded(100))).toEqual([200])
  await unread.body!.cancel()
  await until(async () => (await service.metric('galley_reply_bytes')) === 0)
  expect(await outcome(padded(100_000))).toEqual([200])
})

test("the engine's limits follow their settings", async () => {
  const service = await startService({
    GALLEY_WORKERS: '1',
    GALLEY_MAX_BODY_BYTES: '1000',
    GALLEY_MAX_LINES: '10',
    GALLEY_MAX_ROWS: '20',
    GALLEY_MAX_IMAGE_SIDE: '100',
    GALLEY_MAX_IMAGE_PIXELS: '5000',
  })
  onTestFinished(() => service.stop())
  const settingNamed = async (pending: Promise<Response>) => {
    const reply = await pending
    return reply.ok ? 'none' : `${reply.status} ${/GALLEY_\w+/.exec(await reply.text())}`
  }
  const requests: [string, string, (extra: number) => object][] = [
    ['LINES', 'layout', (extra) => ({ text: '\n'.repeat(9 + extra) })],
    ['ROWS', 'layout', (extra) => ({ text: 'a'.repeat(20 + extra), width: 1 })],
    ['IMAGE_SIDE', 'render', (extra) => ({ text: 'a', viewport: { width: 100 + extra, height: 1 } })],
    ['IMAGE_PIXELS', 'thumbnail', (extra) => ({ text: 'a', size: { width: 100, height: 50 + extra } })],
  ]
  for (const [limit, route, request] of requests) {
    expect(await settingNamed(service.send('POST', `/v1/${route}`, request(0)))).toBe('none')
    expect(await settingNamed(service.send('POST', `/v1/${route}`, request(1)))).toBe(`413 GALLEY_MAX_${limit}`)
  }
  const text = 'a'.repeat(600)
  const { id } = await service.post('documents', { text })
  const growth = service.send('PATCH', `/v1/documents/${id}`, { version: 1, edits: [{ start: 0, end: 0, text }] })
  expect(await settingNamed(growth)).toBe('413 GALLEY_MAX_BODY_BYTES')
})
