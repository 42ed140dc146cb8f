import { expect, test } from 'vitest'
import { writeSfnt } from '../../src/fonts/files/sfnt.js'
import { FontContext } from '../../src/fonts/font-context.js'
import { startEngine } from '../support/engine.js'
import {
  drawingOf,
  edited,
  folderWith,
  INTER_VARIABLE,
  measure,
  packaged,
  painterIn,
  styleOf,
  tablesOf,
  WIDTH_VARIABLE,
  widthIn,
  withKernTable,
  withUpload,
} from './support.js'

const INTER_BLACK = styleOf('Inter', '900Black')
const context = new FontContext()

test('the generic families have bold and italic faces', () => {
  const fonts = new FontContext().list()
  for (const alias of ['monospace', 'sans-serif', 'serif']) {
    expect(fonts.find((font) => font.aliases.includes(alias))).toMatchObject({
      italic: true,
      weights: expect.arrayContaining([400, 700]),
    })
  }
})

test('a family is found in any letter case, and a list of unknown ones is refused wherever it is named', async () => {
  const { json } = await startEngine()
  expect(await json('layout', { text: 'a', font: '9px iNTER' })).toEqual(
    await json('layout', { text: 'a', font: '9px sans-serif' }),
  )
  for (const request of [{ font: '9px Nowhere' }, { spans: [{ start: 0, end: 0, family: 'Nowhere' }] }]) {
    await expect(json('layout', { text: 'a', ...request })).rejects.toMatchObject({
      code: 'unknown_font',
      message: expect.stringContaining('Nowhere'),
    })
  }
})

test('a custom family replaces the bundled one of its name, and changes the fingerprint', async () => {
  const custom = await startEngine({
    fontsDir: folderWith({ 'sub/any name.TTF': INTER_BLACK, 'notes.txt': 'a', '._copy.ttf': 'a' }),
  })
  const bundled = await startEngine()
  expect(await custom.bytes('render', { text: 'Wave', font: '20px sans-serif' })).toEqual(
    await bundled.bytes('render', { text: 'Wave', font: '900 20px Inter' }),
  )
  expect(custom.engine.fontsFingerprint).not.toBe(bundled.engine.fontsFingerprint)
})

test('a variable WOFF2 font offers its range of weights', () => {
  const file = packaged('@fontsource-variable/noto-sans-jp/files/noto-sans-jp-latin-wght-normal.woff2')
  const custom = new FontContext(folderWith({ 'jp.woff2': file })).list().filter(({ source }) => source === 'custom')
  expect(custom[0].weights).toEqual([100, 200, 300, 400, 500, 600, 700, 800, 900])
})

test.each([
  ['not a font', 'plain words, not a font'],
  ['cut short', INTER_BLACK.subarray(0, 5000)],
])('a file that is %s stops the start, by name', (_, bytes) => {
  expect(() => new FontContext(folderWith({ 'bad.ttf': bytes }))).toThrow(/GALLEY_FONTS_DIR.*bad\.ttf/)
})

test('unknown names are passed over, with a warning if one comes first', () => {
  const warningsOf = (font: string) => {
    const warnings: string[] = []
    const painter = painterIn(context, font, { warn: (code, detail) => warnings.push(`${code} ${detail}`) })
    expect(painter).toMatchObject({ description: { family: 'Arimo' } })
    return warnings
  }
  expect(warningsOf('9px Nowhere, Arial, serif')).toEqual([expect.stringMatching(/^font_substituted .*Nowhere.*Arial/)])
  expect(warningsOf('9px arial, Nowhere')).toEqual([])
})

// The advances of "Wi" in the fonts that the names stand for, in 2048ths of an em.
test.each([
  ['Arial', 1933 + 455],
  ['Helvetica', 1933 + 455],
  ['Times New Roman', 1933 + 569],
  ['Times', 1933 + 569],
  ['Courier New', 1229 + 1229],
  ['Courier', 1229 + 1229],
  ['Calibri', 1822 + 470],
])('%s has its own advances', (family, units) => {
  expect(widthIn(painterIn(context, { family, size: 512, features: { kern: 0 } }), 'Wi')).toBe(units / 4)
})

test('every generic family, and every listed style of every family, draws', () => {
  const generics = 'serif sans-serif monospace cursive fantasy system-ui math emoji fangsong'.split(' ')
  const fonts = [...generics, 'ui-serif', 'ui-sans-serif', 'ui-monospace', 'ui-rounded'].map((name) => `9px ${name}`)
  for (const { family, weights, italic } of context.list())
    fonts.push(...weights.map((weight) => `${italic && weight === 700 ? 'italic' : ''} ${weight} 9px "${family}"`))
  for (const font of fonts) expect(drawingOf(painterIn(context, font), 'a'), font).toHaveLength(1)
})

test('a family of the folder wins over a web-safe name', () => {
  const font = edited(INTER_BLACK, (tables) => {
    const name = tables.get('name')!
    const [old, arial] = ['Inter', 'Arial'].map((text) => Buffer.from(text, 'utf16le').swap16())
    for (let at; (at = name.indexOf(old)) >= 0;) arial.copy(name, at)
  })
  const own = new FontContext(folderWith({ 'a.ttf': font }))
  expect(widthIn(painterIn(own, '9px Arial'))).toBe(widthIn(painterIn(context, '900 9px Inter')))
  expect(own.list().find(({ family }) => family === 'Arimo')!.aliases).toEqual(['Helvetica'])
})

test('the width class is matched before the weight', () => {
  const condensed = edited(styleOf('Inter'), (tables) => tables.get('OS/2')!.writeUInt16BE(3, 6))
  const own = new FontContext(folderWith({ 'a.ttf': condensed, 'b.ttf': INTER_BLACK }))
  const widths = (context: FontContext, ...fonts: string[]) =>
    fonts.map((font) => widthIn(painterIn(context, `${font} 9px Inter`)))
  expect(widths(own, 'normal', 'expanded', 'condensed', '900 semi-condensed')).toEqual(
    widths(context, '900', '900', '400', '400'),
  )
})

test('each font of a collection has its own metrics', () => {
  const own = new FontContext(
    folderWith({ 'a.ttc': writeSfnt([styleOf('Tinos'), styleOf('Noto Sans Thai')].map(tablesOf)) }),
  )
  expect(painterIn(own, '1000px Tinos').normalExtent).toEqual({ ascent: 891, descent: 216, lineGap: 42 })
  expect(painterIn(own, '1000px Noto Sans Thai').normalExtent).toEqual({ ascent: 1061, descent: 450, lineGap: 0 })
})

test('a kern table is applied, across spaces and marks too, unless kerning is off', () => {
  const scope = withUpload(context, 'kern', withKernTable({ AV: -300, VA: -200, 'A ': -100, ' V': -40 }))
  const [on, off] = [1, 0].map((kern) => painterIn(context, { family: 'Own', size: 512, features: { kern } }, scope))
  const kerning = (text: string) => 4 * (widthIn(on, text) - widthIn(off, text))
  expect(['AVA', 'aA Vb', 'V\u0301\u0302A', 'AA'].map(kerning)).toEqual([-500, -140, -200, 0])
})

test('a letter kerns with a neighbour whose marks take it to another font', () => {
  const painter = painterIn(context, '100px Carlito')
  expect(measure(painter, 'AV\u0363').advances[0]).toBe(measure(painter, 'AV').advances[0])
  expect(measure(painter, 'AV').advances[0]).toBeLessThan(widthIn(painter, 'A'))
})

test('features reach the font', () => {
  const painter = painterIn(context, { family: 'Inter', features: { tnum: 1 } })
  expect(widthIn(painter, '111')).toBe(widthIn(painter, '000'))
  expect(widthIn(painterIn(context, { family: 'Inter' }), '111')).toBeLessThan(widthIn(painter, '111'))
})

test('a width is the same as a keyword and as a variation', () => {
  const scope = withUpload(context, 'widths', WIDTH_VARIABLE)
  const [normal, ...narrow] = ['14px Own', 'condensed 14px Own', { family: 'Own', variations: { wdth: 75 } }].map(
    (font) => widthIn(painterIn(context, font, scope)),
  )
  expect(narrow[0]).toBe(narrow[1])
  expect(narrow[0]).toBeLessThan(0.9 * normal)
})

test('the optical size follows the size unless it is given, and only then is a typeface shared', () => {
  const scope = withUpload(context, 'optical', INTER_VARIABLE)
  const at = (size: number, variations = {}) => painterIn(context, { family: 'Own', size, variations }, scope)
  expect(widthIn(at(32))).toBeLessThan(2 * widthIn(at(16)))
  expect(widthIn(at(32, { opsz: 16 }))).toBe(2 * widthIn(at(16)))
  expect(at(16).derive({}, 32).typefaceId).toBe(at(32).typefaceId)
  expect(at(32).typefaceId).not.toBe(at(16).typefaceId)
  expect(at(32, { opsz: 16 }).typefaceId).toBe(at(16, { opsz: 16 }).typefaceId)
})

test('small capitals are the font’s own, or else its capitals at seven tenths', () => {
  expect(widthIn(painterIn(context, 'small-caps 20px Arial'), 'Hß')).toBeCloseTo(
    widthIn(painterIn(context, '20px Arial'), 'H') + widthIn(painterIn(context, '14px Arial'), 'SS'),
  )
  expect(drawingOf(painterIn(context, 'small-caps 14px serif'), 'Waffle')).toEqual(
    drawingOf(painterIn(context, { family: 'serif', features: { smcp: 1 } }), 'Waffle'),
  )
})

test('a derived painter builds on its parent, and equal fonts are one painter', () => {
  const base = painterIn(context, '300 10px Inter')
  const derived = base
    .derive({ family: ['Nowhere', 'serif'], italic: true }, 12)
    .derive({ weight: 600, bold: false }, 12)
  expect(derived.description).toEqual({ family: 'Noto Serif', size: 12, weight: 600, style: 'italic' })
  expect(base.derive({ bold: true }, 10).derive({ weight: 300 }, 10)).toBe(base)
  expect(base.withSpacing(true).derive({}, 12).withSpacing(false)).toBe(base.derive({}, 12))
})

test('letter spacing turns ligatures off', () => {
  const painter = painterIn(context, '10px serif')
  expect([painter, painter.withSpacing(true)].map((painter) => drawingOf(painter, 'ffi').length)).toEqual([1, 3])
})
