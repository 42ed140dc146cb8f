// Shaped pieces of text, by shaper and text, in flat arrays: a lookup makes no string and no object.
// When the arrays are full they are emptied, so an entry is good only until the next `store`.
import type { ShapedPiece } from './shaper.js'

// An entry is these fields, then each unit with its flags above it, then each glyph.
const HASH = 0
const SHAPER = 1
const LENGTH = 2
const GLYPH_COUNT = 3
const FIRST_ADVANCE = 4
const MISSING = 5
const HEADER = 6
const GLYPH_FIELDS = 4

const SLOTS = 1 << 17
const MAX_ENTRIES = SLOTS / 2

const slots = new Int32Array(SLOTS)
const ints = new Int32Array(2_500_000)
const floats = new Float32Array(ints.buffer)
const advances = new Float64Array(450_000)
let intsUsed = 1
let advancesUsed = 0
let entries = 0

export const wordCacheCounts = { hits: 0, misses: 0 }

function hashOf(shaper: number, text: string, start: number, end: number): number {
  let hash = Math.imul(shaper + 1, 0x9e3779b1)
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193)
  return (hash ^ (hash >>> 15)) | 0
}

/** The entry for the text, or 0. */
export function find(shaper: number, text: string, start: number, end: number): number {
  const hash = hashOf(shaper, text, start, end)
  for (let slot = hash & (SLOTS - 1), entry; (entry = slots[slot]) !== 0; slot = (slot + 1) & (SLOTS - 1)) {
    if (ints[entry + HASH] !== hash || ints[entry + SHAPER] !== shaper || ints[entry + LENGTH] !== end - start) continue
    let at = start
    for (const units = entry + HEADER - start; at < end && (ints[units + at] & 0xffff) === text.charCodeAt(at);) at++
    if (at < end) continue
    wordCacheCounts.hits++
    return entry
  }
  wordCacheCounts.misses++
  return 0
}

/** Without a shaper, the entry can be read but will not be found. */
export function store(shaper: number | undefined, text: string, start: number, piece: ShapedPiece): number {
  const { length } = piece.advances
  const size = HEADER + length + GLYPH_FIELDS * piece.glyphs.length
  if (entries >= MAX_ENTRIES || intsUsed + size > ints.length || advancesUsed + length > advances.length) {
    slots.fill(0)
    ;[intsUsed, advancesUsed, entries] = [1, 0, 0]
  }
  const entry = intsUsed
  ints[entry + LENGTH] = length
  ints[entry + GLYPH_COUNT] = piece.glyphs.length
  ints[entry + FIRST_ADVANCE] = advancesUsed
  ints[entry + MISSING] = piece.missing ?? 0
  intsUsed += HEADER
  for (let at = 0; at < length; at++) {
    ints[intsUsed++] = text.charCodeAt(start + at) | (piece.flags[at] << 16)
    advances[advancesUsed++] = piece.advances[at]
  }
  for (const { key, cluster, x, y } of piece.glyphs) {
    ints[intsUsed++] = key
    ints[intsUsed++] = cluster
    floats[intsUsed++] = x
    floats[intsUsed++] = y
  }
  if (shaper === undefined) return entry
  ints[entry + SHAPER] = shaper
  let slot = (ints[entry + HASH] = hashOf(shaper, text, start, start + length)) & (SLOTS - 1)
  while (slots[slot] !== 0) slot = (slot + 1) & (SLOTS - 1)
  slots[slot] = entry
  entries++
  return entry
}

export const flagsIn = (entry: number, unit: number): number => ints[entry + HEADER + unit] >>> 16

/** The first code point without a glyph, or 0. */
export const missingIn = (entry: number): number => ints[entry + MISSING]

/** Writes the entry's advances at a size, and its flags beside the bits in `kept`. Returns all its units ORed. */
export function copyOut(
  entry: number,
  size: number,
  intoAdvances: Float64Array,
  intoFlags: Uint8Array,
  start: number,
  kept: number,
): number {
  const first = ints[entry + FIRST_ADVANCE]
  let allUnits = 0
  for (let at = 0, length = ints[entry + LENGTH]; at < length; at++) {
    const unit = ints[entry + HEADER + at]
    intoAdvances[start + at] = advances[first + at] * size
    intoFlags[start + at] = (intoFlags[start + at] & kept) | (unit >>> 16)
    allUnits |= unit
  }
  return allUnits & 0xffff
}

export function forEachGlyph(
  entry: number,
  start: number,
  visit: (key: number, cluster: number, x: number, y: number) => void,
): void {
  let at = entry + HEADER + ints[entry + LENGTH]
  for (let left = ints[entry + GLYPH_COUNT]; left > 0; left--, at += GLYPH_FIELDS) {
    visit(ints[at], start + ints[at + 1], floats[at + 2], floats[at + 3])
  }
}
