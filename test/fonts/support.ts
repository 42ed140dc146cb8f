import fs from 'node:fs'
import { createRequire } from 'node:module'
import os from 'node:os'
import path from 'node:path'
import * as hb from 'harfbuzzjs'
import { onTestFinished } from 'vitest'
import { font as fontSchema } from '../../src/contract/font.js'
import { readSfnt, writeSfnt } from '../../src/fonts/files/sfnt.js'
import { unpackFont } from '../../src/fonts/files/unpack.js'
import type { FontContext, FontScope } from '../../src/fonts/font-context.js'
import type { GlyphPainter, Placement } from '../../src/layout/glyph-painter.js'
import type { Graphics, Outline } from '../../src/layout/graphics.js'
import { markGraphemes } from '../../src/text/graphemes.js'
import { scriptRuns } from '../../src/text/scripts.js'
import { unitTableOf } from '../../src/text/unit-table.js'

export const packaged = (file: string) => fs.readFileSync(createRequire(import.meta.url).resolve(file))

export const styleOf = (family: string, style = '400Regular') =>
  packaged(
    `@expo-google-fonts/${family.toLowerCase().replaceAll(' ', '-')}/${style}/${family.replaceAll(' ', '')}_${style}.ttf`,
  )

export const tablesOf = (font: Buffer) => readSfnt(unpackFont(Buffer.from(font), Infinity))[0]

/** A copy of a font with its tables changed. */
export function edited(font: Buffer, edit: (tables: Map<string, Buffer>) => unknown) {
  const tables = tablesOf(font)
  edit(tables)
  return writeSfnt([tables])
}

export function folderWith(files: Record<string, Uint8Array | string>) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'galley-fonts-'))
  onTestFinished(() => fs.rmSync(folder, { recursive: true }))
  for (const [name, bytes] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true })
    fs.writeFileSync(path.join(folder, name), bytes)
  }
  return folder
}

/** The painter for a font as a request writes it. */
export function painterIn(
  context: FontContext,
  given: string | object,
  { locale = 'en', uploads = [], warn = () => {} }: Partial<FontScope> & { locale?: string } = {},
) {
  const font = fontSchema.parse(given)
  return context.painterFor({ ...font, italic: font.style === 'italic', locale }, { uploads, warn })
}

/** Adds a font under an id, and gives the scope in which it is the family `Own`. */
export function withUpload(context: FontContext, id: string, bytes: Uint8Array) {
  context.addUpload(id, bytes)
  return { uploads: [{ id, family: 'Own' }] }
}

export function runsOf(text: string) {
  return scriptRuns(text).map((run, index, runs) => ({ ...run, start: runs[index - 1]?.end ?? 0, rtl: false }))
}

export function measure(painter: GlyphPainter, text: string, asOneRun?: { script: string; rtl: boolean }) {
  const table = unitTableOf(text)
  markGraphemes(text, table.flags)
  for (const run of asOneRun ? [{ ...asOneRun, start: 0, end: text.length }] : runsOf(text))
    painter.measure(table, run, true)
  return table
}

export const widthOf = (table: { advances: Float64Array }) => table.advances.reduce((sum, advance) => sum + advance, 0)

export const widthIn = (painter: GlyphPainter, text = 'Waffle AVATAR 1171') => widthOf(measure(painter, text))

export const TEXT_COLOR = 0x123456ff

/** What a painter fills for a text on the baseline 0, with the top and the bottom of each shape in pixels. */
export function fillsOf(painter: GlyphPainter, text: string, row: Partial<Placement> = {}, scale = 1) {
  const table = measure(painter, text)
  const fills: { outline: Outline; x: number; top: number; bottom: number; color: number }[] = []
  const graphics = {
    clip: { x: -1e6, y: -1e6, width: 2e6, height: 2e6 },
    scale,
    fillOutline(outline, x, y, size, color) {
      const { y: top, height } = outline.bounds
      const pixels = size / outline.unitsPerEm
      fills.push({ outline, x, top: y + top * pixels, bottom: y + (top + height) * pixels, color })
    },
  } as Graphics
  const xOf = (offset: number) => widthOf({ advances: table.advances.subarray(0, offset) })
  for (const run of runsOf(text))
    painter.paint(graphics, table, run, { baseline: 0, xOf, colorAt: () => TEXT_COLOR, ...row })
  return fills
}

/** The shapes and places of a text's glyphs, to compare. */
export const drawingOf = (painter: GlyphPainter, text: string) =>
  fillsOf(painter, text).map(({ outline, x, color }) => ({ x, color, path: outline.commands() }))

export const INTER_VARIABLE = packaged('@fontsource-variable/inter/files/inter-latin-opsz-normal.woff2')
export const WIDTH_VARIABLE = packaged(
  '@fontsource-variable/noto-sans-armenian/files/noto-sans-armenian-latin-standard-normal.woff2',
)

/** Tinos, kerning only by a `kern` table of these pairs. Amounts are in 2048ths of an em. */
export function withKernTable(pairs: Record<string, number>) {
  const font = styleOf('Tinos')
  const glyphs = new hb.Font(new hb.Face(new hb.Blob(font)))
  const nominalGlyph = (char: string) => glyphs.nominalGlyph(char.charCodeAt(0))!
  const rows = Object.entries(pairs)
    .map(([pair, amount]) => [nominalGlyph(pair[0]), nominalGlyph(pair[1]), amount])
    .sort((a, b) => a[0] - b[0] || a[1] - b[1])
  const log = Math.floor(Math.log2(rows.length))
  const search = [rows.length, 6 << log, log, 6 * rows.length - (6 << log)]
  const kern = Buffer.from(Uint16Array.of(0, 1, 0, 14 + 6 * rows.length, 1, ...search, ...rows.flat()).buffer).swap16()
  return edited(font, (tables) => tables.set('kern', kern).delete('GPOS'))
}
