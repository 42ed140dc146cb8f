import fc from 'fast-check'
import { expect, test } from 'vitest'
import { startEngine } from '../support/engine.js'
import { held } from '../support/memory.js'
import { joined, LINE_ENDS, runs } from '../support/property.js'

const warm = await startEngine()
let made = 0

/** A stored document, with the history that a store would hold. */
async function stored(request: object) {
  const id = String(made++)
  let revision = '0'
  const snapshot = { revision, data: (await warm.run('createDocument', { ...request, id, revision })).entry! }
  const changes: { revision: string; data: string }[] = []
  const source = () => ({ stored: { id, revision, history: { snapshot, changes } } })
  return {
    source,
    read: () => warm.json('readDocument', { source: source() }),
    async patch(body: object) {
      const next = String(changes.length + 1)
      const result = await warm.run('editDocument', { ...body, version: 1, source: source(), revision: next })
      changes.push({ revision: (revision = next), data: result.entry! })
      return JSON.parse(String(result.body))
    },
  }
}

const PROSE = 'The quick brown fox jumps over the lazy dog, and then it does so again.\n'.repeat(20)
const VIEW = { font: '14px Inter', width: 300, lineNumbers: true }

test('a keystroke that rewraps nothing damages one row, and a new line all below it', async () => {
  const document = await stored({ text: PROSE })
  expect((await document.patch({ edits: [{ start: 214, end: 214, text: 'x' }], view: VIEW })).damage).toEqual({
    y: 105,
    height: 21,
  })
  const { damage, height } = await document.patch({ edits: [{ start: 217, end: 217, text: '\n' }], view: VIEW })
  expect(damage).toEqual({ y: 126, height: height - 126 })
  expect((await document.patch({ view: VIEW })).damage.height).toBe(0)
})

test('a keystroke in code damages what it recolours', async () => {
  const document = await stored({ text: 'let a = 1\n'.repeat(20), language: 'js' })
  expect((await document.patch({ edits: [{ start: 28, end: 28, text: '2' }], view: VIEW })).damage).toEqual({
    y: 42,
    height: 21,
  })
  expect((await document.patch({ edits: [{ start: 20, end: 20, text: '/*' }], view: VIEW })).damage).toEqual({
    y: 42,
    height: 399,
  })
})

test('a keystroke under collapse damages only its row', async () => {
  const document = await stored({ text: 'function f() {\n  if (a) {\n    b()\n  }\n}\n'.repeat(200), language: 'js' })
  const view = { width: 600, collapse: { depth: 1 } }
  expect((await document.patch({ edits: [{ start: 9, end: 9, text: 'g' }], view })).damage).toEqual({
    y: 0,
    height: 21,
  })
})

test('a refused change leaves nothing behind', async () => {
  const document = await stored({ text: 'abc' })
  await expect(
    document.patch({
      edits: [
        { start: 0, end: 1 },
        { start: 3, end: 3 },
      ],
    }),
  ).rejects.toMatchObject({ code: 'bad_location' })
  expect((await document.read()).text).toBe('abc')
})

test("a request's own folds and spans do not stay with the document", async () => {
  const document = await stored({ text: PROSE, folds: [{ startLine: 1, endLine: 3 }] })
  const own = { folds: [{ startLine: 5 }], spans: [{ start: 0, end: 9, size: 40 }] }
  const before = await warm.json('layout', { source: document.source(), ...VIEW })
  expect(await warm.json('layout', { source: document.source(), ...VIEW, ...own })).toEqual(
    await warm.json('layout', { text: PROSE, ...VIEW, ...own }),
  )
  expect(await warm.json('layout', { source: document.source(), ...VIEW })).toEqual(before)
})

test('an engine says when it lacks a revision, and keeps within its budget', async () => {
  const small = await startEngine({ warmBytes: 1 })
  for (const id of ['a', 'b']) await small.run('createDocument', { text: id, id, revision: '1' })
  const ask = (id: string, revision: string) => small.run('readDocument', { source: { stored: { id, revision } } })
  expect([await ask('a', '1'), await ask('b', '2')]).toEqual([{ cold: true }, { cold: true, since: '1' }])
})

test.each<[string, number, (count: number) => [text: string, font: object]]>([
  ['long lines', 40, (count) => [`${count} ${'long\tline '.repeat(2000)}\n`.repeat(10), { family: 'Inter' }]],
  ['many fonts', 500, (count) => ['Some words, ещё слова', { family: 'Inter', features: { ss01: count } }]],
])('an engine keeps to its budget for open documents with %s', async (_, documents, make) => {
  const budget = 6e6
  const { engine, run } = await startEngine({ warmBytes: budget })
  for (let count = 0; count < documents; count++) {
    const [text, font] = make(count)
    const stored = { id: String(count), revision: '1' }
    await run('createDocument', { text, ...stored })
    await run('modelToView', { source: { stored }, ...VIEW, font, positions: [5, text.length >> 1, text.length] })
  }
  expect(engine.bytes.documents).toBeGreaterThan(budget / 2)
  const full = held()
  // One that is larger than the budget pushes all the others out, and then a small one pushes it out.
  for (const text of ['\n'.repeat(budget / 50), ''])
    await run('createDocument', { text, id: `of ${text.length}`, revision: '1' })
  expect(engine.bytes.documents).toBeLessThan(budget / 100)
  expect(full - held()).toBeLessThan(1.2 * budget)
})

test('format 1 opens as it was written', async () => {
  const snapshot =
    '{"text":"a\\r\\nb\\nc\\nd\\ud800","language":"c","folds":[{"start":0,"end":4,"collapsed":true,"kind":"code","collapsedText":"+"},{"start":5,"collapsed":false,"kind":"own"}],"spans":[{"start":3,"end":6,"bold":true}]}'
  const changes = ['{"edits":[{"start":0,"end":0,"text":"z\\n"},{"start":8,"end":8,"text":"!"}],"toggles":[3]}']
  const history = {
    snapshot: { revision: '0', data: snapshot },
    changes: changes.map((data) => ({ revision: '1', data })),
  }
  expect(
    await warm.json('readDocument', { source: { stored: { id: 'fixture', revision: '1', history } } }),
  ).toMatchObject({
    text: 'z\na\r\nb\nc!\nd\ud800',
    language: 'c',
    folds: [
      { startLine: 1, endLine: 2, collapsed: true, collapsedText: '+' },
      { startLine: 3, endLine: 4, collapsed: true, kind: 'own' },
    ],
    spans: [{ start: 5, end: 9, bold: true }],
  })
})

const START = 'let a = {\r\n  b: "two words", /* c */\r\n  שלום: 1,\r\n}\r\n'.repeat(3)
const inserted = joined(
  ['x', ' ', 'two words ', '"', '/*', '*/', '\t', 'שלום', '漢', 'e\u0301\u0302\u0303', '\n'.repeat(90), ...LINE_ENDS],
  2,
)
const style = fc.constantFrom(
  { bold: true },
  { size: 30 },
  { background: 'red' },
  { script: 'super' },
  { align: 'right' },
  { letterSpacing: 2 },
)
const step = fc.record({
  edits: fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 3, 30), inserted), { maxLength: 2 }),
  spans: fc.option(fc.array(fc.tuple(fc.nat(), fc.nat(20), style), { maxLength: 2 }), { freq: 2 }),
  fold: fc.option(fc.tuple(fc.nat(), fc.nat(4)), { freq: 2 }),
  kind: fc.constantFrom('edits', 'edits', 'edits', 'spans', 'folds', 'toggle'),
})
const view = fc.record(
  {
    width: fc.constantFrom(150, 400),
    wrap: fc.constantFrom('word', 'none'),
    align: fc.constantFrom('start', 'center', 'justify'),
    lineHeight: fc.constantFrom<unknown>(9, 20.3, 'normal'),
    lineNumbers: fc.boolean(),
    language: fc.constant('js'),
    whiteSpace: fc.constantFrom('pre-line', 'break-spaces'),
    letterSpacing: fc.constant(1.5),
    wordSpacing: fc.constant(4),
    textIndent: fc.constant(20),
    textTransform: fc.constantFrom('uppercase', 'capitalize'),
    overflowWrap: fc.constant('normal'),
  },
  { requiredKeys: [] },
)
const window = fc.constantFrom<object>(
  ...[{}, {}, {}, { maxRows: 6 }, { lines: { to: 5 } }, { collapse: { depth: 0 } }],
  ...[
    { wrap: 'word', textWrap: 'balance', hyphens: 'auto' },
    { wrap: 'word', wordBreak: 'break-all' },
  ],
  ...[{ preview: 'terminal' }, { preview: 'markdown' }, { width: 300, fitText: { height: 400, maxSize: 20 } }],
)

test('any changes give the layout and picture of a fresh text, and no pixel outside the damage changes', async () => {
  await fc.assert(
    fc.asyncProperty(view, window, fc.array(step, { maxLength: 8, size: 'max' }), async (style, window, steps) => {
      const view = { font: '14px Inter', ...style, ...window }
      const folds = [
        { startLine: 0, endLine: 7, collapsed: false },
        { startLine: 1, endLine: 3 },
        { startLine: 8, endLine: 10 },
      ]
      const document = await stored({ text: START, folds, spans: [{ start: 4, end: 40, italic: true }] })
      const draw = (source: object) =>
        warm.image('render', { ...source, ...view, viewport: { width: 420, height: 500 } })
      let [now, picture] = [await document.read(), await draw({ source: document.source() })]
      for (const { kind, edits, spans, fold } of steps) {
        let { text } = now
        const change: any = {}
        if (kind === 'edits') {
          change.edits = edits.map(([at, length, inserted]) => {
            const start = at % (text.length + 1)
            const end = Math.min(text.length, start + length)
            text = text.slice(0, start) + inserted + text.slice(end)
            return { start, end, text: inserted }
          })
        }
        if (kind === 'spans')
          change.spans = spans?.map(([at, length, style]) => ({
            start: at % (text.length + 1),
            end: Math.min(text.length, (at % (text.length + 1)) + length),
            ...style,
          }))
        if (kind === 'folds' && fold)
          change.folds = [
            {
              startLine: fold[0] % now.lineCount,
              endLine: Math.min(now.lineCount - 1, (fold[0] % now.lineCount) + fold[1]),
            },
          ]
        if (kind === 'toggle' && now.folds.length > 0)
          change.toggleFolds = [now.folds[(fold?.[0] ?? 0) % now.folds.length].startLine]

        const { damage, width, height } = await document.patch({ ...change, view })
        now = await document.read()
        expect(now.text).toBe(text)
        const fresh = { text, folds: 'preview' in view ? undefined : now.folds, spans: now.spans }
        const layout = await warm.json('layout', { ...fresh, ...view })
        expect(await warm.json('layout', { source: document.source(), ...view })).toEqual(layout)
        expect({ width, height }).toEqual({ width: layout.width, height: layout.height })

        const next = await draw({ source: document.source() })
        expect(next.data.equals((await draw(fresh)).data)).toBe(true)
        for (const [top, bottom] of [
          [0, Math.floor(damage.y)],
          [Math.ceil(damage.y + damage.height), 500],
        ]) {
          expect(
            next.data
              .subarray(4 * 420 * top, 4 * 420 * bottom)
              .equals(picture.data.subarray(4 * 420 * top, 4 * 420 * bottom)),
          ).toBe(true)
        }
        picture = next
      }
      const rebuilt = { stored: { ...document.source().stored, id: `rebuilt ${made}` } }
      expect(await warm.json('readDocument', { source: rebuilt })).toEqual(now)
    }),
    runs(90),
  )
})
