import { brotliCompressSync, constants, deflateSync } from 'node:zlib'
import * as hb from 'harfbuzzjs'
import { expect, test } from 'vitest'
// Google's reference code for WOFF2.
import reference from 'wawoff2'
import { readFont } from '../../src/fonts/files/font-header.js'
import { readSfnt } from '../../src/fonts/files/sfnt.js'
import { unpackFont } from '../../src/fonts/files/unpack.js'
import { restoreMetrics } from '../../src/fonts/files/woff2-transforms.js'
import { INTER_VARIABLE, packaged, styleOf, tablesOf } from './support.js'

const words = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer).swap16()
const longs = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer).swap32()

function glyphsOf(bytes: Uint8Array, index = 0) {
  const font = new hb.Font(new hb.Face(new hb.Blob(bytes), index))
  const length = readSfnt(Buffer.from(bytes))[index].get('maxp')!.readUInt16BE(4)
  return Array.from({ length }, (_, glyph) =>
    [font.glyphToPath(glyph), font.glyphHAdvance(glyph), JSON.stringify(font.glyphExtents(glyph))].join(),
  )
}

test.each([
  ['a variable font', INTER_VARIABLE],
  ['a slice of Japanese', packaged('@fontsource-variable/noto-sans-jp/files/noto-sans-jp-110-wght-normal.woff2')],
  ['a hinted font', packaged('@fontsource/noto-sans-vai/files/noto-sans-vai-vai-400-normal.woff2')],
])('WOFF2 unpacks to the glyphs that the reference gives for %s', async (_, file) => {
  const glyphs = glyphsOf(unpackFont(file, 1e8))
  expect(glyphs.length).toBeGreaterThan(50)
  expect(glyphs).toEqual(glyphsOf(await reference.decompress(file)))
})

test('WOFF and WOFF2 files of one font have the same glyphs', () => {
  const [woff, woff2] = ['woff', 'woff2'].map((type) =>
    glyphsOf(unpackFont(packaged(`@fontsource/noto-sans-vai/files/noto-sans-vai-vai-400-normal.${type}`), 1e8)),
  )
  expect(woff).toEqual(woff2)
})

test('a WOFF2 collection keeps its fonts apart', () => {
  const fonts = [styleOf('Noto Sans Thai'), styleOf('Noto Sans Hebrew')]
  const tables = fonts.map((font) => [...tablesOf(font)])
  const base128 = (value: number) => [...[21, 14, 7].map((shift) => ((value >> shift) & 127) | 128), value & 127]
  const entries = tables.flat().map(([tag, table]) => {
    const untransformed = tag === 'glyf' || tag === 'loca' ? 0xff : 0x3f
    return Buffer.from([untransformed, ...Buffer.from(tag), ...base128(table.length)])
  })
  const directories = tables.map((own, font) =>
    Buffer.from([own.length, 0, 1, 0, 0, ...own.map((_, table) => table + font * tables[0].length)]),
  )
  const params = { [constants.BROTLI_PARAM_QUALITY]: 1 }
  const stream = brotliCompressSync(Buffer.concat(tables.flat().map(([, table]) => table)), { params })
  const header = Buffer.concat(
    [Buffer.from('wOF2ttcf'), longs(0), words(entries.length, 0), longs(0, stream.length)],
    48,
  )
  const plain = unpackFont(Buffer.concat([header, ...entries, Buffer.of(0, 1, 0, 0, 2), ...directories, stream]), 1e8)
  expect([0, 1].map((index) => glyphsOf(plain, index))).toEqual(fonts.map((font) => glyphsOf(font)))
})

test('side bearings that WOFF2 leaves out are the left edges of the glyphs', () => {
  const glyphs = { glyf: words(1, 7, 0, 0, 0, 1, -9, 0, 0, 0), loca: longs(0, 10, 10, 20) }
  const restored = (flags: number, ...bearings: number[]) =>
    restoreMetrics(Buffer.concat([Buffer.of(flags), words(500, 600, ...bearings)]), 2, glyphs)
  expect(restored(3)).toEqual(words(500, 7, 600, 0, -9))
  expect(restored(1, 4)).toEqual(words(500, 7, 600, 0, 4))
  expect(restored(2, 1, 2)).toEqual(words(500, 1, 600, 2, -9))
})

test('nothing unpacks to more than the limit, whatever size it states', () => {
  const zeros = Buffer.alloc(4 << 20)
  const woff = (stated: number) => {
    const packed = deflateSync(zeros)
    const header = Buffer.concat([Buffer.from('wOFFOTTO'), longs(0), words(1)], 44)
    return Buffer.concat([header, Buffer.from('CFF '), longs(64, packed.length, stated, 0), packed])
  }
  const woff2 = (...stated: number[]) => {
    const packed = brotliCompressSync(zeros)
    const header = Buffer.concat([Buffer.from('wOF2OTTO'), longs(0), words(1, 0), longs(0, packed.length)], 48)
    return Buffer.concat([header, Buffer.of(13, ...stated), packed])
  }
  for (const honest of [woff(zeros.length), woff2(0x82, 0x80, 0x80, 0)])
    expect(() => readFont(honest, 1 << 20)).toThrow('larger than 1 MiB')
  for (const lying of [woff(100_000), woff2(100)])
    expect(() => unpackFont(lying, 1 << 20)).toThrow(expect.objectContaining({ code: 'ERR_BUFFER_TOO_LARGE' }))
})
