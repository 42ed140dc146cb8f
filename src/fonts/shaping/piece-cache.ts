// Shaped pieces of text, by shaper and text, in flat arrays: a lookup makes no string and no object, which no general
// cache can offer. What measuring reads is kept small and apart from the glyphs, since waiting for memory is most of
// its cost. When the arrays are full they are emptied, so an entry is good only until the next `store`.
import { BREAK_OPPORTUNITY, INSIDE_GRAPHEME, UNSAFE_TO_CUT } from '../../text/unit-flags.js'
import type { UnitTable } from '../../text/unit-table.js'
import type { ShapedPiece } from './shaper.js'

// An entry is these fields, and then for each unit `advance << 17 | unsafe to cut << 16 | code`.
const SHAPER = 0
const LENGTH = 1
const GLYPHS = 2
const MISSING = 3
const HEADER = 4
const UNSAFE = UNSAFE_TO_CUT
const UNSAFE_SHIFT = 16 - Math.log2(UNSAFE)
const NOT_FROM_SHAPING = INSIDE_GRAPHEME | BREAK_OPPORTUNITY

// The glyphs of an entry are their count, and then these fields for each.
export const GLYPH_KEY = 0
export const GLYPH_CLUSTER = 1
export const GLYPH_X = 2
export const GLYPH_Y = 3
export const GLYPH_FIELDS = 4

const SLOTS = 1 << 17
const MAX_ENTRIES = SLOTS / 2
/** A slot is an entry, with some bits of its hash above it. */
const ENTRY_MASK = (1 << 20) - 1

/** The hash of a text is this over its units, from 0. */
export const hashStep = (hash: number, code: number): number => Math.imul(hash ^ code, 0x01000193)

export function hashOf(codes: Uint16Array, start: number, end: number, hash = 0): number {
  for (let at = start; at < end; at++) hash = hashStep(hash, codes[at])
  return hash
}

function mixed(shaper: number, textHash: number): number {
  const hash = Math.imul(textHash ^ (textHash >>> 15) ^ (shaper << 16) ^ (shaper >>> 16), 0x2c1b3c6d)
  return hash ^ (hash >>> 15)
}

export class PieceCache {
  readonly counts = { hits: 0, misses: 0 }
  readonly glyphInts = new Int32Array(1_800_000)
  readonly glyphFloats = new Float32Array(this.glyphInts.buffer)
  private readonly slots = new Int32Array(SLOTS)
  private readonly entries = new Int32Array(750_000)
  /** Each distinct advance once. */
  private readonly advances = new Float64Array(1 << 15)
  private readonly advanceIndexes = new Map<number, number>()
  private entriesUsed = 1
  private glyphsUsed = 0
  private entryCount = 0
  private lastShaper = 0

  /** The system gives an array its memory only as that is written, so this is the most that it takes. */
  get bytes(): number {
    return [this.glyphInts, this.slots, this.entries, this.advances].reduce((sum, array) => sum + array.byteLength, 0)
  }

  /** A number under which a shaper's pieces are kept apart from all others. */
  newShaperId(): number {
    return ++this.lastShaper
  }

  /** The entry for the text, or 0. */
  find(shaper: number, codes: Uint16Array, start: number, end: number, textHash: number): number {
    const { slots, entries } = this
    const hash = mixed(shaper, textHash)
    for (let slot = hash & (SLOTS - 1); slots[slot] !== 0; slot = (slot + 1) & (SLOTS - 1)) {
      const entry = slots[slot] & ENTRY_MASK
      if ((slots[slot] ^ hash) & ~ENTRY_MASK) continue
      if (entries[entry + SHAPER] !== shaper || entries[entry + LENGTH] !== end - start) continue
      let at = start
      for (let unit = entry + HEADER; at < end && (entries[unit++] & 0xffff) === codes[at];) at++
      if (at < end) continue
      this.counts.hits++
      return entry
    }
    this.counts.misses++
    return 0
  }

  /** Without a shaper, the entry can be read but will not be found. */
  store(shaper: number | undefined, codes: Uint16Array, start: number, piece: ShapedPiece): number {
    this.makeRoom(piece)
    const { slots, entries, glyphInts, glyphFloats } = this
    const { length } = piece.advances
    const entry = this.entriesUsed
    entries[entry + LENGTH] = length
    entries[entry + GLYPHS] = this.glyphsUsed
    entries[entry + MISSING] = piece.missing ?? 0
    for (let at = 0; at < length; at++) {
      entries[entry + HEADER + at] =
        (this.indexOfAdvance(piece.advances[at]) << 17) | (piece.flags[at] << UNSAFE_SHIFT) | codes[start + at]
    }
    this.entriesUsed += HEADER + length
    glyphInts[this.glyphsUsed++] = piece.glyphs.length
    for (const { key, cluster, x, y } of piece.glyphs) {
      glyphInts[this.glyphsUsed + GLYPH_KEY] = key
      glyphInts[this.glyphsUsed + GLYPH_CLUSTER] = cluster
      glyphFloats[this.glyphsUsed + GLYPH_X] = x
      glyphFloats[this.glyphsUsed + GLYPH_Y] = y
      this.glyphsUsed += GLYPH_FIELDS
    }
    if (shaper === undefined) return entry
    entries[entry + SHAPER] = shaper
    const hash = mixed(shaper, hashOf(codes, start, start + length))
    let slot = hash & (SLOTS - 1)
    while (slots[slot] !== 0) slot = (slot + 1) & (SLOTS - 1)
    slots[slot] = (hash & ~ENTRY_MASK) | entry
    this.entryCount++
    return entry
  }

  lengthOf(entry: number): number {
    return this.entries[entry + LENGTH]
  }

  isUnsafeToCut(entry: number, unit: number): boolean {
    return ((this.entries[entry + HEADER + unit] >> UNSAFE_SHIFT) & UNSAFE) !== 0
  }

  /** Where the entry's glyphs start and end in `glyphInts` and `glyphFloats`. */
  glyphsStart(entry: number): number {
    return this.entries[entry + GLYPHS] + 1
  }

  glyphsEnd(entry: number): number {
    const start = this.glyphsStart(entry)
    return start + GLYPH_FIELDS * this.glyphInts[start - 1]
  }

  /** Writes the entry's advances at a size, its flags and what it lacks into a table. Returns all its codes ORed. */
  copyOut(entry: number, size: number, table: UnitTable, start: number): number {
    const { entries, advances } = this
    const { advances: intoAdvances, flags } = table
    let allUnits = 0
    for (let at = start, from = entry + HEADER, end = start + entries[entry + LENGTH]; at < end; at++, from++) {
      const unit = entries[from]
      intoAdvances[at] = advances[unit >>> 17] * size
      flags[at] = (flags[at] & NOT_FROM_SHAPING) | ((unit >> UNSAFE_SHIFT) & UNSAFE)
      allUnits |= unit
    }
    if (entries[entry + MISSING] !== 0) table.missing ??= entries[entry + MISSING]
    return allUnits & 0xffff
  }

  private makeRoom({ advances: { length }, glyphs }: ShapedPiece): void {
    const isFull =
      this.entryCount >= MAX_ENTRIES ||
      this.entriesUsed + HEADER + length > this.entries.length ||
      this.glyphsUsed + 1 + GLYPH_FIELDS * glyphs.length > this.glyphInts.length ||
      this.advanceIndexes.size + length > this.advances.length
    if (!isFull) return
    this.slots.fill(0)
    this.advanceIndexes.clear()
    this.entriesUsed = 1
    this.glyphsUsed = this.entryCount = 0
  }

  private indexOfAdvance(advance: number): number {
    let index = this.advanceIndexes.get(advance)
    if (index === undefined) {
      this.advanceIndexes.set(advance, (index = this.advanceIndexes.size))
      this.advances[index] = advance
    }
    return index
  }
}
