import fc from 'fast-check'
import { expect, test } from 'vitest'
import { startEngine } from '../support/engine.js'
import { joined, LATIN, LINE_ENDS, runs, SCRIPTS } from '../support/property.js'

const { json } = await startEngine()
/** Its cells are 6 pixels wide and its rows 15 high. */
const font = '10px monospace'

test('a layout gives every total and row', async () => {
  expect(await json('layout', { text: 'one three\r\nx', font, width: 50, padding: 5 })).toEqual({
    ...{
      width: 50,
      height: 55,
      naturalWidth: 64,
      minWidth: 40,
      lineCount: 2,
      rowCount: 3,
      truncated: false,
      warnings: [],
    },
    rows: [
      { index: 0, line: 0, start: 0, end: 4, x: 5, y: 5, width: 18, height: 15, baseline: 16, break: 'soft' },
      { index: 1, line: 0, start: 4, end: 9, x: 5, y: 20, width: 30, height: 15, baseline: 31, break: 'hard' },
      { index: 2, line: 1, start: 11, end: 12, x: 5, y: 35, width: 6, height: 15, baseline: 46, break: 'end' },
    ],
  })
})

test.each([
  [{ y: 15, height: 15 }, [1]],
  [{ y: 14, height: 17 }, [0, 1, 2]],
  [{ y: 50 }, [3]],
  [{ y: 60 }, []],
  [{ y: -20, height: 10 }, []],
])('the viewport %j lists rows %j, with the totals of the whole', async (viewport, indexes) => {
  const { rows, rowCount } = await json('layout', { text: 'aa bb\ncc dd', font, width: 15, viewport })
  expect([rows.map((row: any) => row.index), rowCount]).toEqual([indexes, 4])
})

test('runs are listed left to right, split by style and direction', async () => {
  const { rows } = await json('layout', {
    text: 'ab אבג 漢 cd',
    font,
    runs: true,
    spans: [{ start: 1, end: 4, color: 'red' }],
  })
  expect(rows[0].runs.map((run: any) => `${run.start}-${run.end} ${run.direction}`)).toEqual([
    '0-1 ltr',
    '1-3 ltr',
    '4-6 rtl',
    '3-4 rtl',
    '6-11 ltr',
  ])
  expect(rows[0].runs.reduce((x: number, run: any) => (expect(run.x).toBeCloseTo(x), x + run.width), 0)).toBeCloseTo(
    rows[0].width,
  )
})

test('every offset of a request and a reply is in the unit asked for', async () => {
  const request = { text: 'é🍓\né🍓x', font, offsetUnit: 'utf8', spans: [{ start: 13, end: 14, tooltip: 'x' }] }
  const { positions } = await json('modelToView', { ...request, positions: [13, { line: 1, column: 2 }, 10] })
  expect(positions.map(({ offset, column }: any) => [offset, column])).toEqual([
    [13, 6],
    [9, 2],
    [9, 2],
  ])
  expect((await json('viewToModel', { ...request, points: [{ x: positions[0].x + 1, y: 20 }] })).hits[0]).toMatchObject(
    { offset: 13, tooltip: 'x' },
  )
})

test('source code is left to right unless the request says otherwise', async () => {
  const leftEdge = async (more: object) => (await json('layout', { text: 'שלום', width: 100, ...more })).rows[0].x
  expect([await leftEdge({ filename: 'a.js' }), await leftEdge({ language: 'js' })]).toEqual([0, 0])
  expect(await leftEdge({})).toBe(await leftEdge({ language: 'js', direction: 'rtl' }))
})

const CODE = '/* a\n */\nfunction f() {\n  if (a) {\n    b()\n  }\n}\n'
const collapsedIn = async (more: object) =>
  (await json('folds', { text: CODE, language: 'js', ...more })).folds
    .filter((fold: any) => fold.collapsed)
    .map((fold: any) => fold.startLine)

test.each([
  [{ collapse: { depth: 1 } }, [3]],
  [{ collapse: { kinds: ['comment'], lines: [2] } }, [0, 2]],
  [{ collapse: { depth: 0 }, folds: [{ startLine: 2, endLine: 6, collapsed: false }] }, [0, 3]],
])('%j collapses the folds on lines %j', async (more, lines) => {
  expect(await collapsedIn(more)).toEqual(lines)
})

test('the reply of folds can be sent back as it is', async () => {
  const request = { text: CODE, language: 'js', collapse: { depth: 1 } }
  expect(await json('layout', { text: CODE, ...(await json('folds', request)) })).toEqual(await json('layout', request))
})

test('a detected fold gives way to a sent one that crosses it', async () => {
  const { folds } = await json('folds', { text: CODE, language: 'js', folds: [{ startLine: 4, endLine: 7 }] })
  expect(folds.map((fold: any) => [fold.startLine, fold.endLine])).toEqual([
    [0, 1],
    [2, 4],
    [3, 4],
    [4, 7],
  ])
})

test.each([
  ['modelToView', { positions: [0, 9] }, 'bad_location', 'positions.1'],
  ['modelToView', { positions: [{ line: 0, column: 2 }] }, 'bad_location', 'column'],
  ['layout', { lines: { from: 4 } }, 'bad_location', 'lines.from'],
  ['layout', { folds: [{ startLine: 2, endLine: 1 }] }, 'bad_location', 'folds.0'],
  ['layout', { spans: [{ start: 0, end: 99 }] }, 'bad_location', 'spans.0.end'],
  [
    'layout',
    {
      folds: [
        { startLine: 0, endLine: 2 },
        { startLine: 1, endLine: 3 },
      ],
    },
    'crossing_folds',
    '1 to 3',
  ],
  ['layout', { theme: 'plaid' }, 'unknown_theme', 'plaid'],
  ['layout', { language: 'elvish' }, 'unknown_language', 'elvish'],
])('%s with %j is %s', async (operation, more, code, named) => {
  await expect(json(operation, { text: 'a\nb\nc\nd', ...more })).rejects.toMatchObject({
    code,
    message: expect.stringContaining(named),
  })
})

test('with real fonts, rows fit, nothing wraps at naturalWidth, and a hit finds its caret', async () => {
  const text = joined([...LATIN, ...SCRIPTS, ...LINE_ENDS])
  await fc.assert(
    fc.asyncProperty(
      text,
      fc.integer({ min: 90, max: 300 }),
      fc.constantFrom('Inter', 'serif', 'monospace'),
      fc.nat(),
      async (text, width, family, at) => {
        const view = { text, width, font: `15px ${family}` }
        const { rows, naturalWidth, lineCount } = await json('layout', view)
        for (const row of rows) expect(row.width).toBeLessThan(width + 0.02)
        if (naturalWidth > 0) expect((await json('layout', { ...view, width: naturalWidth })).rowCount).toBe(lineCount)
        const [caret] = (await json('modelToView', { ...view, positions: [at % (text.length + 1)] })).positions
        const [{ offset, bias }] = (await json('viewToModel', { ...view, points: [{ x: caret.x, y: caret.y }] })).hits
        expect((await json('modelToView', { ...view, positions: [{ offset, bias }] })).positions[0]).toMatchObject({
          x: caret.x,
          y: caret.y,
        })
      },
    ),
    runs(300),
  )
})
