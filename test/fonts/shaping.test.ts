import { createRequire } from 'node:module'
import { createCanvas, GlobalFonts } from '@napi-rs/canvas'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FontContext } from '../../src/fonts/font-context.js'
import { Faces } from '../../src/fonts/face.js'
import { HarfBuzzModules } from '../../src/fonts/harfbuzz/instance.js'
import { FontCatalog } from '../../src/fonts/matching/catalog.js'
import { FallbackChain } from '../../src/fonts/matching/fallback.js'
import { FaceTable } from '../../src/fonts/shaping/face-table.js'
import { Shaper } from '../../src/fonts/shaping/shaper.js'
import { bundledFamilies } from '../../src/fonts/sources/bundled.js'
import { DiskFiles } from '../../src/fonts/sources/font-file.js'
import { joined, runs } from '../support/property.js'
import { measure, painterIn, widthOf } from './support.js'

const context = new FontContext()

function measured(
  text: string,
  family: string,
  { script = 'Latn', rtl = false, size = 1, ligatures = true, locale = 'en' } = {},
) {
  return measure(painterIn(context, { family, size, ligatures }, { locale }), text, { script, rtl })
}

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
  const catalog = new FontCatalog(bundledFamilies(new DiskFiles(new HarfBuzzModules(), true)), [])
  const style = { weight: 400, stretch: 100, slant: 0, opticalSize: undefined, variations: [] }
  const chain = new FallbackChain([catalog.find(family)!], style, 'en', catalog, new Faces())
  const shaper = new Shaper(chain, new FaceTable(), { script, rtl, ligatures: true, features: [] })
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
  const canvas = createCanvas(1, 1).getContext('2d')
  Object.assign(canvas, { font: `16px "oracle ${family}"`, textRendering: 'optimizeLegibility' })
  fc.assert(
    fc.property(joined(ENGLISH, 20), (text) => {
      expect(
        Math.abs(widthOf(measured(`a${text}a`, family, { size: 16 })) - canvas.measureText(`a${text}a`).width),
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

test('text measures the same after the cache has been emptied', () => {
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
