import fc from 'fast-check'
import { PNG } from 'pngjs'
import { describe, expect, test } from 'vitest'
import { inkOf, pixelAt, startEngine } from '../support/engine.js'
import { joined, LATIN, LINE_ENDS, runs, SCRIPTS } from '../support/property.js'

const { image, json, bytes, run } = await startEngine()
const font = '10px monospace'
const warningsOf = async (request: object) => (await run('render', request)).warnings.map(({ code }) => code)

test('scale changes the size of the image and no layout', async () => {
  await fc.assert(
    fc.asyncProperty(joined(['Hi', 'there', ' ', '\n'], 12), fc.constantFrom(0.5, 1.25, 2, 3), async (words, scale) => {
      const view = { text: `H${words}H`, font: '16px Inter', width: 90, padding: 8 }
      const [plain, scaled] = [await image('render', view), await image('render', { ...view, scale })]
      expect([scaled.width, scaled.height]).toEqual([
        Math.ceil(90 * scale),
        Math.ceil((await json('layout', view)).height * scale),
      ])
      for (const side of ['left', 'top', 'right', 'bottom'] as const)
        expect(Math.abs(inkOf(scaled)[side] / scale - inkOf(plain)[side])).toBeLessThanOrEqual(3)
    }),
    runs(30),
  )
})

test('a viewport is that part of the whole picture, and background beyond it', async () => {
  await fc.assert(
    fc.asyncProperty(
      joined([...LATIN, ...SCRIPTS, ...LINE_ENDS], 60),
      fc.nat(150),
      fc.nat(30),
      fc.constantFrom('word', 'none'),
      async (words, x, y, wrap) => {
        const view = {
          text: `${words}\n\n\n`,
          font: 'italic 15px serif',
          width: 200,
          lineHeight: 16,
          lineNumbers: true,
          wrap,
          selections: [{ start: 1, end: words.length + 1 }],
        }
        const part = new PNG({ width: 50, height: 30 })
        PNG.bitblt(await image('render', view), part, x, y, 50, 30, 0, 0)
        expect(
          (await image('render', { ...view, viewport: { x, y, width: 50, height: 30 } })).data.equals(part.data),
        ).toBe(true)
      },
    ),
    runs(100),
  )
  expect(inkOf(await image('render', { text: 'gy', lineHeight: 5, viewport: { y: 5, height: 30 } })).pixels).toBe(0)
})

test('bands, backgrounds, selections and the caret lie where the geometry says', async () => {
  const picture = await image('render', {
    ...{ text: '      \n      \n', font, width: 60, color: 'black', selectionColor: 'blue', caret: 10 },
    highlightLines: [{ from: 2, color: 'lime' }],
    spans: [{ start: 0, end: 1, background: 'red' }],
    selections: [{ start: 2, end: 4 }],
  })
  const points = [
    [3, 7],
    [9, 7],
    [12, 0],
    [23, 14],
    [24, 7],
    [18, 20],
    [59, 30],
    [59, 29],
  ]
  expect(points.map(([x, y]) => pixelAt(picture, x, y).slice(0, 6))).toEqual([
    'ff0000',
    'ffffff',
    '0000ff',
    '0000ff',
    'ffffff',
    '000000',
    '00ff00',
    'ffffff',
  ])
})

test.each([
  [{ bold: true }, { font: 'bold 20px Inter' }],
  [{ weight: 300 }, { font: '300 20px Inter' }],
  [{ italic: true }, { font: 'italic 20px Inter' }],
  [{ family: 'serif' }, { font: '20px serif' }],
  [{ color: 'red' }, { color: 'red' }],
  [{ letterSpacing: 3 }, { letterSpacing: 3 }],
  [{ align: 'right' }, { align: 'right' }],
])('the span %j over all of a text draws what %j does', async (style, options) => {
  const view = { text: 'ab שלום', font: '20px Inter', width: 150, lineHeight: 40 }
  const [plain, spanned, whole] = await Promise.all(
    [{}, { spans: [{ start: 0, end: 7, ...style }] }, options].map((more) => image('render', { ...view, ...more })),
  )
  // Another family has another baseline, so the ink is compared wherever it lies.
  const inkIn = (png: PNG) => png.data.subarray(4 * 150 * inkOf(png).top, 4 * 150 * inkOf(png).bottom).toString('hex')
  expect(inkIn(spanned)).toBe(inkIn(whole))
  expect(inkIn(spanned)).not.toBe(inkIn(plain))
})

test('lines run under and through a span, from its start to its end, and scripts leave the baseline', async () => {
  const view = { text: 'a\u00a0\u00a0b', font: '40px monospace', color: 'white' }
  const { baseline } = (await json('layout', { text: 'a', font: view.font })).rows[0]
  const inkWith = async (style: object, text = view.text) =>
    inkOf(await image('render', { ...view, text, spans: [{ start: 1, end: 3, color: 'red', ...style }] }))
  const [under, through] = [await inkWith({ underline: true }), await inkWith({ strike: true })]
  expect([under, through]).toMatchObject([
    { left: 24, right: 72 },
    { left: 24, right: 72 },
  ])
  expect([under.top > baseline, under.bottom < baseline + 10]).toEqual([true, true])
  expect([through.top > baseline - 20, through.bottom < baseline - 5]).toEqual([true, true])
  const [lower, upper] = [await inkWith({ script: 'sub' }, 'aHHb'), await inkWith({ script: 'super' }, 'aHHb')]
  expect([lower.bottom > baseline + 5, upper.bottom < baseline - 5]).toEqual([true, true])
})

test('an underline has the colour of each character over it', async () => {
  const spans = [
    { start: 0, end: 2, underline: true, color: 'red' },
    { start: 1, end: 2, color: 'blue' },
  ]
  const view = { text: '\u00a0\u00a0', font: '40px monospace' }
  const picture = await image('render', { ...view, spans })
  expect([10, 34].map((x) => pixelAt(picture, x, inkOf(picture).top + 1))).toEqual(['ff0000ff', '0000ffff'])
})

test('ink that the edge cuts off is reported, with a padding that holds it', async () => {
  const view = { text: 'jiffy staff', font: 'italic 64px serif' }
  const [{ code, detail }] = (await run('render', view)).warnings
  expect(code).toBe('ink_clipped')
  expect(await warningsOf({ ...view, padding: JSON.parse(/\{.*\}/.exec(detail)![0]) })).toEqual([])
})

test('blank text and terminal escapes are reported', async () => {
  expect([await warningsOf({ text: ' \n' }), await warningsOf({ text: '\x1b[1ma' })]).toEqual([
    ['empty'],
    ['terminal_escapes'],
  ])
})

test('a frame leaves the view as it is, where its origin says', async () => {
  const view = { text: 'let a = 1\nlet b', language: 'js', padding: 20 }
  const [plain, framed] = [await image('render', view), await run('render', { ...view, frame: { radius: 0 } })]
  const [x, y] = framed.headers!['galley-origin'].split(',').map(Number)
  const part = new PNG({ width: plain.width, height: plain.height })
  PNG.bitblt(PNG.sync.read(Buffer.from(framed.body)), part, x, y, plain.width, plain.height, 0, 0)
  expect(part.data.equals(plain.data)).toBe(true)
})

test('a change of colour breaks neither a ligature nor joining', async () => {
  for (const text of ['office', 'مرحبا']) {
    const view = { text, font: '20px serif', color: 'black' }
    expect(await bytes('render', { ...view, spans: [{ start: 2, end: 3, color: '#000' }] })).toEqual(
      await bytes('render', view),
    )
  }
})

test('the locale chooses Han forms', async () => {
  const pictures = await Promise.all(
    ['zh', 'zh-TW', 'ja'].map(async (locale) => String(await bytes('render', { text: '骨直', locale, format: 'svg' }))),
  )
  expect(new Set(pictures).size).toBe(3)
})

test('shown lines keep the colours that they have in the whole text', async () => {
  const view = { text: '/*\nlet a = 1\n*/', language: 'js', width: 100 }
  expect(await bytes('render', { ...view, lines: { from: 1, to: 1 } })).toEqual(
    await bytes('render', { ...view, viewport: { y: 21, height: 21 } }),
  )
})

test('what was not drawn as asked is a warning', async () => {
  expect(await warningsOf({ text: 'a\u{13000}' })).toEqual(['missing_glyph'])
  expect(await warningsOf({ text: 'a+'.repeat(1001), language: 'js', width: 500 })).toEqual(['highlight_skipped'])
  expect(await warningsOf({ text: 'a+'.repeat(1000), language: 'js', width: 500 })).toEqual([])
})

test.each([
  [{ viewport: { width: 32_769, height: 1 } }, 'GALLEY_MAX_IMAGE_SIDE'],
  [{ viewport: { width: 8001, height: 8000 } }, 'GALLEY_MAX_IMAGE_PIXELS'],
  [{ viewport: { width: 16_384, height: 1 }, format: 'webp' }, 'webp'],
])('the image %j is too large', async (more, named) => {
  await expect(run('render', { text: 'a', ...more })).rejects.toMatchObject({
    code: 'too_large',
    message: expect.stringContaining(named),
  })
})

describe('an SVG', () => {
  test.each(['paths', 'text'])(
    'with svgText %s holds no markup from the text, and refers to nothing outside',
    async (svgText) => {
      const svg = String(await bytes('render', { text: ']]></text><script>&\0\ud800\uffff', format: 'svg', svgText }))
      expect(new Set(svg.match(/(?<=<)\w+/g))).toEqual(
        new Set(['svg', 'defs', 'path', 'g', 'use', ...(svgText === 'text' ? ['style', 'text'] : [])]),
      )
      expect(svg.match(/href="[^#]|url\((?!data:)|[^\n -\ud7ff\ue000-\ufffd]/g)).toBeNull()
    },
  )

  test("has the text to copy, without the gutter's numbers", async () => {
    const svg = String(await bytes('render', { text: 'one\ntwo', lineNumbers: true, format: 'svg', svgText: 'text' }))
    expect([...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, text]) => text)).toEqual(['one', 'two'])
  })

  test('of a page of prose is under 150 KB in either mode', async () => {
    const text = 'The five boxing wizards jump quickly, and “Sphinx of black quartz” judges my vow (1984). '.repeat(40)
    for (const svgText of ['paths', 'text']) {
      const svg = await bytes('render', {
        text,
        font: '16px Inter',
        width: 800,
        viewport: { height: 600 },
        format: 'svg',
        svgText,
      })
      expect(svg.length).toBeLessThan(150_000)
    }
  })
})

describe('a thumbnail', () => {
  test('of an excerpt is that of the whole text', async () => {
    const pieces = [
      'word ',
      '\n',
      '\r\n',
      'let a = "b"; '.repeat(700),
      '\u200b'.repeat(5000),
      'שלום '.repeat(1000),
      '12, '.repeat(1100),
    ]
    const options = fc.record({
      wrap: fc.constantFrom('word', 'none'),
      lineNumbers: fc.boolean(),
      language: fc.constantFrom('js', 'text'),
      font: fc.constantFrom('14px monospace', '3px Inter'),
    })
    await fc.assert(
      fc.asyncProperty(joined(pieces, 8), fc.constantFrom(0, 200), options, async (top, more, options) => {
        const request = { text: top + 'line\n'.repeat(more), ...options }
        // An empty list of spans changes nothing but makes the engine open the whole text.
        expect((await bytes('thumbnail', request)).equals(await bytes('thumbnail', { ...request, spans: [] }))).toBe(
          true,
        )
      }),
      runs(30),
    )
  })

  test.each([30, 60, 3000])('with fit all shows the first and last of %d lines', async (count) => {
    const ink = inkOf(await image('thumbnail', { text: 'some words here\n'.repeat(count).trim(), fit: 'all' }))
    expect(ink.top).toBeLessThan(12)
    expect(ink.bottom).toBeGreaterThan(228)
    expect(ink.bottom).toBeLessThan(240)
  })
})
