import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { OPTION_GROUPS, viewOptions } from '../../src/contract/view-options.js'
import { WINDOW } from '../../src/layout/word-table.js'
import { startEngine } from '../support/engine.js'
import { joined, LATIN, LINE_ENDS, runs, SCRIPTS } from '../support/property.js'

const { json, run } = await startEngine()
/** Its cells are 6 pixels wide and its rows 15 high. */
const font = '10px monospace'

const shownRows = async (view: object): Promise<string[]> =>
  (await json('layout', { font, ...view, runs: 'styled' })).rows.map((row: any) =>
    row.runs.map((run: any) => run.text).join(''),
  )

test('every view option says what it bears on, once', () => {
  const grouped = Object.values(OPTION_GROUPS).flatMap(Object.keys)
  expect(grouped.sort()).toEqual(Object.keys(viewOptions.shape).sort())
})

test.each<[object, string, string[]]>([
  [{ whiteSpace: 'normal' }, ' a \n\t b ', ['a b']],
  [{ whiteSpace: 'pre-line' }, ' a  b \n c', ['a b', 'c']],
  [{ textTransform: 'uppercase' }, 'straße', ['STRASSE']],
  [{ textTransform: 'uppercase', locale: 'tr' }, 'ii', ['İİ']],
  [{ textTransform: 'capitalize' }, "it's well-known", ["It's Well-Known"]],
  [{ hyphens: 'auto', width: 50 }, 'hyphenation is', ['hyphen-', 'ation is']],
])('%j shows %j as %j', async (options, text, rows) => {
  expect((await shownRows({ text, ...options })).map((row) => row.replace('\u2010', '-'))).toEqual(rows)
})

test('offsets count in the text as sent, and one that is not shown is hidden', async () => {
  const view = { text: 'ß   b', font, whiteSpace: 'normal', textTransform: 'uppercase', positions: [1, 3, 4] }
  expect((await json('modelToView', view)).positions.map(({ x, hidden }: any) => [x, hidden])).toEqual([
    [12, false],
    [18, true],
    [18, false],
  ])
})

test('a ligature that letter spacing leaves whole is spaced as one letter', async () => {
  const view = { text: 'office', font: { family: 'Noto Serif', size: 20, features: { liga: 1 } } }
  const widthAt = async (letterSpacing: number) => (await json('layout', { ...view, letterSpacing })).rows[0].width
  expect((await widthAt(3)) - (await widthAt(0))).toBeCloseTo(4 * 3)
})

test('a feature that narrows the space leaves tab stops where they are, as in Chromium', async () => {
  const xOf = async (text: string, features?: object) =>
    (await json('modelToView', { text, font: { family: 'Inter', size: 16, features }, positions: [1] })).positions[0].x
  expect(await xOf(' ', { tnum: 1 })).toBeLessThan(await xOf(' '))
  expect([await xOf('\t', { tnum: 1 }), await xOf('\t')]).toEqual([36, 36])
})

test('a locale without patterns is a warning', async () => {
  const { warnings } = await run('layout', { text: 'a', hyphens: 'auto', locale: 'ja' })
  expect(warnings).toMatchObject([{ code: 'no_hyphenation' }])
})

test.each([
  [{ whiteSpace: 'normal', lineNumbers: true }, 'lineNumbers'],
  [{ wrap: 'none', wordBreak: 'break-all' }, 'wordBreak'],
  [{ wrap: 'char', hyphens: 'auto' }, 'hyphens'],
  [{ fitText: { height: 9 } }, 'fitText'],
  [{ preview: 'markdown', collapse: {} }, 'collapse'],
  [{ delimiter: ';' }, 'delimiter'],
])('%j means nothing, and is refused', async (options, path) => {
  await expect(run('layout', { text: 'a', ...options })).rejects.toMatchObject({ errors: [{ path }] })
})

test("the minimum width has room for a soft hyphen's own size", async () => {
  const view = { text: 'Donau\u00addampf', font: '16px Inter' }
  expect((await json('layout', { ...view, width: 53 })).rows.map((row: any) => row.end)).toEqual([4, 6, 11])
  const { minWidth } = await json('layout', view)
  expect((await json('layout', { ...view, width: minWidth })).rows.map((row: any) => row.end)).toEqual([6, 11])
})

test.each([
  ['en', 4],
  ['de', 6],
])("in %s, a decimal tab lines up the locale's own mark", async (locale, offset) => {
  const view = { text: '\t123.4,5', font, locale, tabStops: [{ position: 100, align: 'decimal' }] }
  expect((await json('modelToView', { ...view, positions: [offset] })).positions[0].x).toBe(100)
})

test('with wrap none and maxRows, a line that is too long ends in an ellipsis', async () => {
  expect(await shownRows({ text: 'abcdefgh', width: 30, wrap: 'none', maxRows: 1 })).toEqual(['abcd…'])
})

test('a box takes the place of its text, stands on the baseline, and gives its link to a hit', async () => {
  const view = { text: 'a@ann b', font, spans: [{ start: 1, end: 5, box: { width: 40, height: 30 }, link: 'ann' }] }
  const [row] = (await json('layout', view)).rows
  expect([row.width, row.baseline]).toEqual([58, 30])
  const { ranges } = await json('modelToView', { ...view, ranges: [{ start: 1, end: 5 }] })
  expect(ranges[0].rects).toEqual([{ x: 6, y: 0, width: 40, height: 30 }])
  expect((await json('viewToModel', { ...view, points: [{ x: 20, y: 9 }] })).hits[0].link).toBe('ann')
})

describe('for any text and options', () => {
  const text = joined([...LATIN, ...SCRIPTS, ...LINE_ENDS, 'Straße', 'extraordinary'])
  const options = fc.record(
    {
      width: fc.integer({ min: 60, max: 300 }),
      font: fc.constantFrom('15px Inter', 'italic 13px serif', '14px monospace', '16px Arial'),
      whiteSpace: fc.constantFrom('normal', 'pre-line', 'break-spaces'),
      wordBreak: fc.constantFrom('keep-all', 'break-all'),
      overflowWrap: fc.constantFrom('normal', 'anywhere'),
      letterSpacing: fc.constantFrom(-0.5, 2),
      wordSpacing: fc.constantFrom(-1, 5),
      textIndent: fc.constant(17),
      textTransform: fc.constantFrom('uppercase', 'lowercase', 'capitalize'),
      hyphens: fc.constantFrom('none', 'auto'),
      textWrap: fc.constant('balance'),
      lineHeight: fc.constant('normal'),
      align: fc.constantFrom('center', 'justify', 'end'),
      direction: fc.constant('rtl'),
      preview: fc.constantFrom('terminal', 'markdown'),
    },
    { requiredKeys: ['width', 'font'] },
  )

  test("rows are in order, and a hit at a caret's point gives a caret at that point", async () => {
    const property = fc.asyncProperty(text, options, fc.nat(), async (text, options, at) => {
      const view = { text, ...options }
      const { rows } = await json('layout', view)
      if (!options.preview)
        rows.slice(1).forEach((row: any, index: number) => expect(row.start).toBeGreaterThanOrEqual(rows[index].end))
      const [caret] = (await json('modelToView', { ...view, positions: [at % (text.length + 1)] })).positions
      const [{ offset, bias }] = (await json('viewToModel', { ...view, points: [{ x: caret.x, y: caret.y + 1 }] })).hits
      const [found] = (await json('modelToView', { ...view, positions: [{ offset, bias }] })).positions
      expect([found.x, found.y]).toEqual([caret.x, caret.y])
    })
    await fc.assert(property, runs(400))
  })

  test('words from the cache give the rows that measuring the whole paragraph does', async () => {
    const property = fc.asyncProperty(text, options, async (text, { preview, direction = 'ltr', ...options }) => {
      const view = { text, ...options, direction, padding: preview ? 3 : 0 }
      // The words of source code are never cached.
      const [cached, whole] = [await json('layout', view), await json('layout', { ...view, language: 'ini' })]
      const near = (row: any) => ({ ...row, x: expect.closeTo(row.x, 2), width: expect.closeTo(row.width, 2) })
      expect(cached.rows).toEqual(whole.rows.map(near))
      expect(cached.minWidth).toBeCloseTo(whole.minWidth, 2)
    })
    await fc.assert(property, runs(400))
  })

  test('so do those of a paragraph that is longer than the cache reads at once', async () => {
    const pieces = fc.constantFrom(
      LATIN.filter((piece) => piece !== '\t'),
      ['漢字', '「あ」。', 'です、', 'Galley'],
    )
    const long = pieces.chain((from) => fc.array(fc.constantFrom(...from), { minLength: 7000, maxLength: 8000 }))
    const property = fc.asyncProperty(long, async (chosen) => {
      const view = { text: chosen.join(''), font: '15px Inter', width: 333, direction: 'ltr' }
      expect(view.text.length).toBeGreaterThan(2 * WINDOW)
      const ends = async (more = {}) => (await json('layout', { ...view, ...more })).rows.map((row: any) => row.end)
      expect(await ends()).toEqual(await ends({ language: 'ini' }))
    })
    await fc.assert(property, { ...runs(6), endOnFailure: true })
  })

  test('measure gives the height and rows of a layout', async () => {
    const property = fc.asyncProperty(fc.array(text, { maxLength: 3 }), options, async (texts, options) => {
      const { sizes } = await json('measure', { texts, ...options })
      expect(sizes).toHaveLength(texts.length)
      for (const [index, text] of texts.entries()) {
        const { height, rowCount, truncated } = await json('layout', { text, ...options })
        expect(sizes[index]).toMatchObject({ height, rowCount, truncated })
      }
    })
    await fc.assert(property, runs(100))
  })

  test('fitText finds a size that fits, where the next does not', async () => {
    const heights = fc.integer({ min: 20, max: 400 })
    const property = fc.asyncProperty(joined(LATIN), options, heights, async (text, { width, align }, height) => {
      const fitsAt = async (size: number) => {
        const laid = await json('layout', { text, width, align, font: { family: 'Inter', size } })
        return laid.height <= height && laid.minWidth <= width + 1 / 64
      }
      const fitted = await json('layout', { text, width, align, font: '9px Inter', fitText: { height } })
      if (fitted.fontSize > 8) expect(await fitsAt(fitted.fontSize)).toBe(true)
      if (fitted.fontSize < 200) expect(await fitsAt(fitted.fontSize + 0.25)).toBe(false)
      expect(fitted.height).toBeLessThanOrEqual(height)
    })
    await fc.assert(property, runs(150))
  })
})
