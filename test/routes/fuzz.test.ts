// Whole requests at random, against the real engine. Any may be refused, but none may fault, crash or hang it.
import fc from 'fast-check'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { formatQuery } from '../../src/server/intake/query.js'
import { startService, type Service } from '../support/service.js'

const RUNS = {
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? 150),
  endOnFailure: true,
}

let service: Service
beforeAll(async () => {
  service = await startService({
    GALLEY_WORKERS: '1',
    GALLEY_MAX_IMAGE_PIXELS: '2000000',
    GALLEY_DEADLINE_MS: '60000',
    GALLEY_LOG_LEVEL: 'debug',
  })
})
afterAll(() => service.stop())

const one = fc.constantFrom
const some = <Value>(item: fc.Arbitrary<Value>) => fc.array(item, { maxLength: 3 })
/** An object with about a third of these fields. */
const sparse = (fields: Record<string, fc.Arbitrary<unknown>>) =>
  fc
    .tuple(
      fc.record(fields),
      fc.subarray(Object.keys(fields), { maxLength: Math.ceil(Object.keys(fields).length / 1.5) }),
    )
    .map(([values, keys]) => Object.fromEntries(keys.map((key) => [key, values[key]])))
const merged = (...parts: fc.Arbitrary<object>[]) => fc.tuple(...parts).map((all) => Object.assign({}, ...all))

const PIECES = [
  'word ',
  'a',
  ' ',
  '\t',
  '\n',
  '\r\n',
  '\r',
  '{\n',
  '}',
  '/*',
  '1.5',
  'שלום',
  'مرحبا',
  '漢字',
  'ไทย',
  '👩‍👩‍👧',
  'e\u0301',
]
const ODDITIES = ['\u00AD', '\u200B', '\u202E', '\u2066', '\0', '\uD800', '\uFEFF', '\u2028', '\u{10FFFD}']
const text = fc.string({ unit: one(...PIECES, ...ODDITIES), maxLength: 40, size: 'max' })
const offset = fc.nat(12)
const line = fc.nat(3)
const length = one(0.01, 1, 7.5, 40, 300, 1_000_000)
const coordinate = one(-1e12, -5, 0, 12.5, 100, 1e12)
const color = one('red', '#0008', 'transparent')
const bias = one('forward', 'backward')
const range = fc.tuple(offset, fc.nat(6)).map(([start, size]) => ({ start, end: start + size }))
const lines = fc.tuple(line, line).map(([from, size]) => ({ from, to: from + size }))
const position = fc.oneof(offset, fc.record({ offset, bias }), fc.record({ line, column: offset }))
const flag = fc.boolean()

const style = sparse({
  bold: flag,
  italic: flag,
  underline: flag,
  strike: flag,
  script: one('sub', 'super'),
  color,
  background: color,
  family: one('serif'),
  size: one(1, 30, 1000),
  tooltip: text,
})
const kept = {
  language: one('js', 'python', 'html', 'markdown'),
  filename: one('a.c', 'constructor', '', '__proto__'),
  folds: some(
    merged(fc.record({ startLine: line }), sparse({ endLine: fc.nat(6), collapsed: flag, collapsedText: text })),
  ),
  spans: some(merged(range, style)),
}
const view = sparse({
  ...kept,
  width: length,
  font: one('1px serif', 'italic bold 16px Inter', '1000px monospace', { ligatures: true }),
  lineHeight: one(0.1, 1.2, 30, 4000),
  wrap: one('word', 'space', 'char', 'none'),
  wrapIndent: one('same', 'indent', 'deep'),
  tabSize: one(1, 256),
  tabStops: some(fc.record({ position: length, align: one('left', 'right', 'center', 'decimal') })),
  align: one('end', 'left', 'right', 'center', 'justify'),
  direction: one('ltr', 'rtl'),
  locale: one('ja', 'zh-Hant', 'th', 'abcd-x', 'en-a'),
  padding: fc.oneof(length, fc.record({ left: length })),
  lineNumbers: one(true, { start: 1e12 }),
  lines,
  maxRows: one(1, 3),
  collapse: sparse({ depth: line, kinds: one(['comment']), lines: some(line) }),
  theme: one('github-dark'),
  offsetUnit: one('codepoint', 'utf8'),
})
const image = sparse({
  format: one('png', 'svg', 'webp', 'jpeg'),
  scale: one(0.01, 1.5, 16),
  color,
  background: color,
  selectedTextColor: color,
  selections: some(range),
  caret: position,
  highlightLines: some(lines),
  svgText: one('text'),
})
const move = fc.record({ offset, bias, direction: one('left', 'right', 'up', 'down', 'rowStart', 'rowEnd') })
const ROUTES: Record<string, fc.Arbitrary<object>> = {
  layout: sparse({ runs: flag, viewport: sparse({ y: coordinate, height: length }) }),
  'model-to-view': fc.record({ positions: some(position), ranges: some(range) }),
  'view-to-model': fc.record({ points: some(fc.record({ x: coordinate, y: coordinate })) }),
  navigate: fc.record({ moves: some(merged(move, sparse({ goalX: coordinate }))) }),
  folds: fc.constant({}),
  render: merged(image, sparse({ viewport: sparse({ x: coordinate, y: coordinate, width: length, height: length }) })),
  thumbnail: merged(image, sparse({ fit: one('all'), size: fc.record({ width: one(1, 200), height: one(1, 90) }) })),
}
const request = one(...Object.keys(ROUTES)).chain((route) => fc.tuple(fc.constant(route), merged(view, ROUTES[route])))

async function expectNoFault(...sent: Parameters<Service['send']>): Promise<string | undefined> {
  const reply = await service.send(...sent)
  const body = await reply.text()
  expect(reply.status, body.slice(0, 300)).toBeLessThan(500)
  if (!reply.ok) expect(JSON.parse(body).code).toBeTypeOf('string')
  // A number that went wrong is written as null, which only `parent` and `bounds` may be.
  else if (body.startsWith('{')) expect(body).not.toMatch(/(?<!"parent"|"bounds"):null/)
  return reply.ok ? body : undefined
}

test('well-formed requests', () =>
  fc.assert(
    fc.asyncProperty(request, text, async ([route, options], text) => {
      await expectNoFault('POST', `/v1/${route}`, { ...options, text })
    }),
    { ...RUNS, numRuns: 3 * RUNS.numRuns },
  ))

test('requests with one field replaced by anything', () =>
  fc.assert(
    fc.asyncProperty(request, fc.nat(), fc.jsonValue(), async ([route, options], pick, value) => {
      const keys = [...Object.keys(options), 'text', 'document', '__proto__']
      await expectNoFault('POST', `/v1/${route}`, { text: 'a', ...options, [keys[pick % keys.length]]: value })
    }),
    RUNS,
  ))

test('any bytes as the body, with options in the query', () => {
  const type = one(
    'text/plain',
    'text/plain; charset=utf-16',
    'text/x; charset=no',
    'application/json',
    'multipart/form-data; boundary=b',
  )
  const bytes = fc.oneof(
    fc.uint8Array({ maxLength: 200 }),
    text.map((given) => Buffer.from(given)),
  )
  return fc.assert(
    fc.asyncProperty(request, bytes, type, async ([route, options], body, type) => {
      await expectNoFault('POST', `/v1/${route}?${formatQuery(options)}`, body, { 'content-type': type })
    }),
    RUNS,
  )
})

test('edits to a stored document, and queries of it', () => {
  const edit = merged(range, fc.record({ text }))
  const change = merged(
    fc.record({ edits: some(edit) }),
    sparse({ view, folds: kept.folds, spans: kept.spans, toggleFolds: some(line) }),
  )
  return fc.assert(
    fc.asyncProperty(text, sparse(kept), some(fc.tuple(change, request)), async (text, stored, steps) => {
      const created = await expectNoFault('POST', '/v1/documents', { text, ...stored })
      if (!created) return
      const { id } = JSON.parse(created)
      let version = 1
      for (const [change, [route, options]] of steps) {
        if (await expectNoFault('PATCH', `/v1/documents/${id}`, { ...change, version })) version++
        await expectNoFault('POST', `/v1/${route}`, { ...options, document: id, version })
      }
      await expectNoFault('GET', `/v1/documents/${id}`)
    }),
    RUNS,
  )
})
