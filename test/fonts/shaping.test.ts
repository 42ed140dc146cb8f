import { createRequire } from 'node:module'
import { createCanvas, GlobalFonts } from '@napi-rs/canvas'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FontChain } from '../../src/fonts/font-chain.js'
import { FontContext } from '../../src/fonts/font-context.js'
import { Shaper } from '../../src/fonts/shaper.js'
import { Speller } from '../../src/fonts/speller.js'
import { markGraphemes } from '../../src/text/graphemes.js'
import { unitTableOf } from '../../src/text/unit-table.js'
import { joined, runs } from '../support/property.js'

const registry = new FontContext()

function measured(
  text: string,
  family: string,
  { script = 'Latn', rtl = false, size = 1, ligatures = true, locale = 'en' } = {},
) {
  const table = unitTableOf(text)
  markGraphemes(text, table.flags)
  const painter = registry.painterFor({ family: [family], size, weight: 400, italic: false, ligatures, locale })
  painter.measure(table, { start: 0, end: text.length, script, rtl }, true)
  return table
}

const widthOf = (table: { advances: Float64Array }) => table.advances.reduce((sum, advance) => sum + advance, 0)
const ENGLISH = [
  'The',
  'AVA',
  'Tow',
  'office',
  'f',
  'x',
  '3',
  '-',
  '->',
  '!=',
  'A',
  'y',
  '.',
  ',',
  '“',
  '’s',
  '(',
  ' ',
  ' ',
  ' ',
  ' ',
  '  ',
  'é',
  'e\u0301',
]

test.each([
  ['Inter', 'Latn', ENGLISH],
  ['Noto Serif', 'Latn', ENGLISH],
  ['JetBrains Mono', 'Latn', ENGLISH],
  ['Noto Sans Arabic', 'Arab', ['مرحبا', 'لا', 'ب', 'الله', '\u064e', '،', ' ', ' ']],
  ['Noto Sans Devanagari', 'Deva', ['हिन्दी', 'क्षि', 'र्क', 'को', '।', ' ', ' ']],
  ['Noto Sans JP', 'Hira', ['漢', '字', 'すんで', 'カタ', 'ー', ' ', 'A']],
])('in %s, cached pieces add up to what shaping the whole run gives', (family, script, pieces) => {
  const rtl = script === 'Arab'
  const shaper = new Shaper(
    new FontChain([family], 400, false, 'en', (name) => registry.familyNamed(name)),
    script,
    rtl,
    true,
  )
  fc.assert(
    fc.property(joined(pieces, 20), (text) => {
      const table = measured(text, family, { script, rtl })
      expect([...table.advances]).toEqual(shaper.shape(table, { start: 0, end: text.length }, false).advances)
    }),
    runs(400),
  )
})

test.each(['Inter', 'Noto Serif', 'JetBrains Mono'])("advances in %s equal canvas's", (family) => {
  const file = `@expo-google-fonts/${family.toLowerCase().replace(' ', '-')}/400Regular/${family.replace(' ', '')}_400Regular.ttf`
  GlobalFonts.registerFromPath(createRequire(import.meta.url).resolve(file), 'oracle ' + family)
  const context = createCanvas(1, 1).getContext('2d')
  Object.assign(context, { font: `16px "oracle ${family}"`, textRendering: 'optimizeLegibility' })
  fc.assert(
    fc.property(joined(ENGLISH, 20), (text) => {
      expect(
        Math.abs(widthOf(measured(`a${text}a`, family, { size: 16 })) - context.measureText(`a${text}a`).width),
      ).toBeLessThan(0.02)
    }),
    runs(200),
  )
})

test('ligatures can be switched off', () => {
  const [on, off] = [true, false].map((ligatures) => [...measured('ffi', 'Noto Serif', { ligatures }).advances])
  expect(new Set(on).size).toBe(1)
  expect(off[2]).toBeLessThan(off[0])
})

test('full-width marks that meet lose half a square', () => {
  const widths = ['漢「字', '。「字', '字」。', '「『字'].map((text) =>
    widthOf(measured(text, 'Noto Sans JP', { script: 'Hani', locale: 'ja' })),
  )
  expect(widths).toEqual([3, 2.5, 2.5, 2.5])
})

test('text measures the same after the word cache has been emptied', () => {
  const before = measured('To AVATAR’s office', 'Inter')
  measured(Array.from({ length: 70_000 }, (_, word) => word.toString(36)).join(' '), 'JetBrains Mono')
  expect(measured('To AVATAR’s office', 'Inter')).toEqual(before)
})

test.each([
  'Ελληνικά',
  'кириллица',
  'مرحبا',
  'שלום',
  'हिन्दी',
  'ไทย',
  '简体',
  '繁體',
  'かな',
  '한글',
  '┌─┐',
  '∮⌘✓♞',
  '🍓🇯🇵',
  '␀␛␡␤\ufffd',
])('the bundled fonts cover %s', (text) => {
  for (const family of ['monospace', 'sans-serif', 'serif'])
    expect(measured(text, family, { script: '' }).missing).toBeUndefined()
})

test('monospaced text that is spelt out has the glyphs that HarfBuzz gives', () => {
  const chain = new FontChain(['JetBrains Mono'], 400, false, 'en', (name) => registry.familyNamed(name))
  const shaper = new Shaper(chain, 'Latn', false, false)
  const speller = new Speller(shaper)
  const ascii = Array.from({ length: 95 }, (_, at) => String.fromCharCode(0x20 + at))
  fc.assert(
    fc.property(joined([...ascii, '===', '=>', '<!--', 'www', 'fi'], 20), (text) => {
      const table = unitTableOf(`x${text}`)
      const range = { start: 0, end: table.codes.length }
      const spelt = speller.spell(table.codes, range.start, range.end)
      // This font raises a grave accent after a capital.
      if (spelt || !text.includes('`')) expect(spelt).toEqual(shaper.shape(table, range, false))
    }),
    runs(400),
  )
  expect(speller.spell(unitTableOf('é').codes, 0, 1)).toBeUndefined()
})

test('a pair that kerns is not spelt out', () => {
  const chain = new FontChain(['Inter'], 400, false, 'en', (name) => registry.familyNamed(name))
  expect(new Speller(new Shaper(chain, 'Latn', false, false)).spell(unitTableOf('AV').codes, 0, 2)).toBeUndefined()
})
