// Shaped pieces of text, by shaper and text, in flat arrays: a lookup makes no string and no object. What measuring
// reads is kept small and apart from the glyphs, since waiting for memory is most of its cost.
// When the arrays are full they are emptied, so an entry is good only until the next `store`.
import { UNSAFE_TO_CUT } from '../text/unit-flags.js'
import type { ShapedPiece } from './shaper.js'

// An entry is these fields, and then for each unit `advance << 17 | unsafe to cut << 16 | code`.
const SHAPER = 0
const LENGTH = 1
const GLYPHS = 2
const MISSING = 3
const HEADER = 4
const UNSAFE_SHIFT = 16 - Math.log2(UNSAFE_TO_CUT)
const UNSAFE = UNSAFE_TO_CUT

/** The glyphs of an entry are their count, and then each one's key, cluster, x and y. */
const GLYPH_FIELDS = 4

const SLOTS = 1 << 17
const MAX_ENTRIES = SLOTS / 2
/** A slot is an entry, with some bits of its hash above it. */
const ENTRY_MASK = (1 << 20) - 1

const slots = new Int32Array(SLOTS)
const entries = new Int32Array(750_000)
const glyphInts = new Int32Array(1_800_000)
const glyphFloats = new Float32Array(glyphInts.buffer)
/** Each distinct advance once. */
const advances = new Float64Array(1 << 15)
const advanceIndexes = new Map<number, number>()
let entriesUsed = 1
let glyphsUsed = 0
let entryCount = 0

const counts = { hits: 0, misses: 0 }
export const wordCacheCounts = counts

/** The hash of a text is this over its units, from 0. */
export const hashStep = (hash: number, code: number): number => Math.imul(hash ^ code, 0x01000193)

export function hashOf(codes: Uint16Array, start: number, end: number, hash = 0): number {
  for (let at = start; at < end; at++) hash = hashStep(hash, codes[at])
  return hash
}

function mixed(shaper: number, textHash: number): number {
  const hash = Math.imul(textHash ^ (textHash >>> 15) ^ (shaper << 16), 0x2c1b3c6d)
  return hash ^ (hash >>> 15)
}

/** The entry for the text, or 0. */
export function find(shaper: number, codes: Uint16Array, start: number, end: number, textHash: number): number {
  const hash = mixed(shaper, textHash)
  for (let slot = hash & (SLOTS - 1); slots[slot] !== 0; slot = (slot + 1) & (SLOTS - 1)) {
    const entry = slots[slot] & ENTRY_MASK
    if ((slots[slot] ^ hash) & ~ENTRY_MASK) continue
    if (entries[entry + SHAPER] !== shaper || entries[entry + LENGTH] !== end - start) continue
    let at = start
    for (let unit = entry + HEADER; at < end && (entries[unit++] & 0xffff) === codes[at];) at++
    if (at < end) continue
    counts.hits++
    return entry
  }
  counts.misses++
  return 0
}

function makeRoom({ advances: { length }, glyphs }: ShapedPiece): void {
  const isFull =
    entryCount >= MAX_ENTRIES ||
    entriesUsed + HEADER + length > entries.length ||
    glyphsUsed + 1 + GLYPH_FIELDS * glyphs.length > glyphInts.length ||
    advanceIndexes.size + length > advances.length
  if (!isFull) return
  slots.fill(0)
  advanceIndexes.clear()
  ;[entriesUsed, glyphsUsed, entryCount] = [1, 0, 0]
}

function indexOfAdvance(advance: number): number {
  let index = advanceIndexes.get(advance)
  if (index === undefined) {
    advanceIndexes.set(advance, (index = advanceIndexes.size))
    advances[index] = advance
  }
  return index
}

/** Without a shaper, the entry can be read but will not be found. */
export function store(shaper: number | undefined, codes: Uint16Array, start: number, piece: ShapedPiece): number {
  makeRoom(piece)
  const { length } = piece.advances
  const entry = entriesUsed
  entries[entry + LENGTH] = length
  entries[entry + GLYPHS] = glyphsUsed
  entries[entry + MISSING] = piece.missing ?? 0
  entriesUsed += HEADER
  for (let at = 0; at < length; at++) {
    entries[entriesUsed++] =
      (indexOfAdvance(piece.advances[at]) << 17) | (piece.flags[at] << UNSAFE_SHIFT) | codes[start + at]
  }
  glyphInts[glyphsUsed++] = piece.glyphs.length
  for (const { key, cluster, x, y } of piece.glyphs) {
    glyphInts[glyphsUsed++] = key
    glyphInts[glyphsUsed++] = cluster
    glyphFloats[glyphsUsed++] = x
    glyphFloats[glyphsUsed++] = y
  }
  if (shaper === undefined) return entry
  entries[entry + SHAPER] = shaper
  const hash = mixed(shaper, hashOf(codes, start, start + length))
  let slot = hash & (SLOTS - 1)
  while (slots[slot] !== 0) slot = (slot + 1) & (SLOTS - 1)
  slots[slot] = (hash & ~ENTRY_MASK) | entry
  entryCount++
  return entry
}

export const isUnsafeToCut = (entry: number, unit: number): boolean =>
  ((entries[entry + HEADER + unit] >> UNSAFE_SHIFT) & UNSAFE) !== 0

/** The first code point without a glyph, or 0. */
export const missingIn = (entry: number): number => entries[entry + MISSING]

/** Writes the entry's advances at a size, and its flags beside the bits in `kept`. Returns all its units ORed. */
export function copyOut(
  entry: number,
  size: number,
  intoAdvances: Float64Array,
  intoFlags: Uint8Array,
  start: number,
  kept: number,
): number {
  let allUnits = 0
  for (let at = start, from = entry + HEADER, end = start + entries[entry + LENGTH]; at < end; at++, from++) {
    const unit = entries[from]
    intoAdvances[at] = advances[unit >>> 17] * size
    intoFlags[at] = (intoFlags[at] & kept) | ((unit >> UNSAFE_SHIFT) & UNSAFE)
    allUnits |= unit
  }
  return allUnits & 0xffff
}

export function forEachGlyph(
  entry: number,
  start: number,
  visit: (key: number, cluster: number, x: number, y: number) => void,
): void {
  let at = entries[entry + GLYPHS]
  for (let left = glyphInts[at++]; left > 0; left--, at += GLYPH_FIELDS) {
    visit(glyphInts[at], start + glyphInts[at + 1], glyphFloats[at + 2], glyphFloats[at + 3])
  }
}
