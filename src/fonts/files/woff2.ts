// Reads WOFF2 (https://www.w3.org/TR/WOFF2/). The libraries for it are asynchronous, while a font is first needed in
// the middle of a layout, and they set no bound on what they unpack.
import { brotliDecompressSync } from 'node:zlib'
import { checkedFontCount, checkedTableCount, checkSize, FontFileError, sliceOf, tagAt, type Tables } from './sfnt.js'
import { Reader, restoreGlyphs, restoreMetrics, type RestoredGlyphs } from './woff2-transforms.js'

/** The tags that a file gives by number. */
const KNOWN_TAGS =
  'cmapheadhheahmtxmaxpnameOS/2postcvt fpgmglyflocaprepCFF VORGEBDTEBLCgasphdmxkernLTSHPCLTVDMXvheavmtxBASEGDEFGPOS' +
  'GSUBEBSCJSTFMATHCBDTCBLCCOLRCPALSVG sbixacntavarbdatblocbslncvarfdscfeatfmtxfvargvarhstyjustlcarmortmorxopbdprop' +
  'trakZapfSilfGlatGlocFeatSill'
const OTHER_TAG = 63
const HEADER_BYTES = 48
const LOCATION_FORMAT = 50
const METRICS_COUNT = 34

interface Entry {
  tag: string
  isTransformed: boolean
  /** In the unpacked stream. */
  start: number
  length: number
}

function readEntries(reader: Reader, count: number): Entry[] {
  let end = 0
  return Array.from({ length: count }, () => {
    const flags = reader.byte()
    const [number, version] = [flags & 63, flags >> 6]
    const tag = number === OTHER_TAG ? tagAt(reader.take(4), 0) : KNOWN_TAGS.slice(4 * number, 4 * number + 4)
    const isTransformed = version !== (tag === 'glyf' || tag === 'loca' ? 3 : 0)
    const plainLength = reader.base128()
    const length = isTransformed ? reader.base128() : plainLength
    return { tag, isTransformed, start: (end += length) - length, length }
  })
}

function readCollection(reader: Reader, entries: Entry[]): Entry[][] {
  reader.take(4)
  return Array.from({ length: checkedFontCount(reader.packedWord()) }, () => {
    const length = checkedTableCount(reader.packedWord())
    reader.take(4)
    return Array.from({ length }, () => entries[reader.packedWord()])
  })
}

/** The tables of each font in the file. */
export function readWoff2(bytes: Buffer, maxBytes: number): Tables[] {
  const reader = new Reader(bytes)
  const header = reader.take(HEADER_BYTES)
  const entries = readEntries(reader, header.readUInt16BE(12))
  const fonts = tagAt(header, 4) === 'ttcf' ? readCollection(reader, entries) : [entries]
  const total = entries.reduce((sum, { length }) => sum + length, 1)
  checkSize(total, maxBytes)
  const stream = brotliDecompressSync(reader.take(header.readUInt32BE(20)), {
    maxOutputLength: total,
    chunkSize: Math.max(64, total),
  })

  const stored = new Map(entries.map((entry) => [entry, sliceOf(stream, entry.start, entry.length)]))
  const restored = new Map<Entry, RestoredGlyphs>()
  let room = maxBytes
  const counted = (table: Buffer): Buffer => {
    checkSize(maxBytes - (room -= table.length), maxBytes)
    return table
  }
  return fonts.map((font) => {
    checkedTableCount(font.length)
    const tables: Tables = new Map(font.map((entry) => [entry.tag, stored.get(entry)!]))
    const [glyf, hmtx] = ['glyf', 'hmtx'].map((tag) => font.find((entry) => entry.tag === tag && entry.isTransformed))
    if (!glyf && !hmtx) return tables
    const [head, hhea] = [tables.get('head'), tables.get('hhea')]
    if (!glyf || !head || !hhea) throw new FontFileError('a table that it needs is missing')
    let glyphs = restored.get(glyf)
    if (!glyphs) {
      restored.set(glyf, (glyphs = restoreGlyphs(stored.get(glyf)!)))
      for (const table of [glyphs.glyf, glyphs.loca]) counted(table)
    }
    head.writeUInt16BE(1, LOCATION_FORMAT)
    if (hmtx) tables.set('hmtx', counted(restoreMetrics(stored.get(hmtx)!, hhea.readUInt16BE(METRICS_COUNT), glyphs)))
    return tables.set('glyf', glyphs.glyf).set('loca', glyphs.loca)
  })
}
