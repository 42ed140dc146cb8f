// What wrapping needs to know of each word met so far, by font, in one flat array. When it is full it is emptied, so
// an entry is good only until the next `findWord`.

/** A stretch of a word up to a break opportunity. Lengths are in ems. */
export interface Segment {
  length: number
  width: number
  /** Without the spaces at its end. */
  contentWidth: number
  /** Whether a row can start at it without shaping anything again. */
  isCleanStart: boolean
}

export interface WordFacts {
  minimum: number
  /** None for a word that only the row breaker can deal with. */
  segments: Segment[]
}

export interface WordSource {
  /** Differs between fonts. */
  readonly tag: number
  factsOf(start: number, end: number): WordFacts
}

export const MAX_WORD = 255

const SLOTS = 1 << 17
const MAX_ENTRIES = SLOTS / 2
const SEED = Math.floor(Math.random() * 2 ** 30)

const slots = new Int32Array(SLOTS)
// An entry is a tag, a length and the word's bytes in `keys`, and after them in `facts` the minimum, the count of segments, and
// each segment's length (negative unless it is a clean start), width and content width.
const facts = new Float64Array(600_000)
const keys = new Int32Array(facts.buffer)
const LARGEST_ENTRY = 4 * MAX_WORD
let used = 1
let entryCount = 0

/** The line in hand, a byte a character, with room to read past its end. */
const bytes = new Uint8Array(65_536 + 8)
const words = new DataView(bytes.buffer)

/** V8 treats only bindings that are not exported as constants, so importers take these out again. */
export const wordArrays = { bytes, facts }

/** By three more than the count of bytes that are left of a word. */
const MASKS = new Int32Array(MAX_WORD + 4).fill(-1)
MASKS.set([0, 0, 0, 0, 0xff, 0xffff, 0xffffff])

/** Four bytes of the word that ends at `end`, with zeros past it. */
const fourAt = (at: number, end: number): number => words.getInt32(at, true) & MASKS[end - at + 3]

const mix = (hash: number, four: number): number => Math.imul(hash ^ (hash >>> 15) ^ four, 0x2c1b3c6d)

/** How many elements of `facts` the tag, the length and the bytes take. */
const keySize = (length: number): number => (length + 15) >> 3

function forgetWords(): void {
  slots.fill(0)
  used = 1
  entryCount = 0
}

function learn(source: WordSource, start: number, end: number, hash: number): number {
  const { minimum, segments } = source.factsOf(start, end)
  if (entryCount++ >= MAX_ENTRIES || used + LARGEST_ENTRY > facts.length) forgetWords()
  let slot = hash >>> 15
  while (slots[slot] !== 0) slot = (slot + 1) & (SLOTS - 1)
  let key = (slots[slot] = 2 * used)
  keys[key++] = source.tag
  keys[key++] = end - start
  for (let at = start; at < Math.max(start + 8, end); at += 4) keys[key++] = fourAt(at, end)
  const first = (used += keySize(end - start))
  facts[used++] = minimum
  facts[used++] = segments.length
  for (const { length, width, contentWidth, isCleanStart } of segments) {
    facts[used++] = isCleanStart ? length : -length
    facts[used++] = width
    facts[used++] = contentWidth
  }
  return first
}

/** Where in `facts` those of a word in `bytes` begin. */
export function findWord(source: WordSource, start: number, end: number): number {
  const { tag } = source
  // Nine words in ten have at most eight characters, and so are compared without a loop.
  const first = fourAt(start, end)
  const second = fourAt(start + 4, end)
  let hash = mix(mix(SEED ^ Math.imul(tag, 0x61c88647), first), second)
  for (let at = start + 8; at < end; at += 4) hash = mix(hash, fourAt(at, end))
  for (let slot = hash >>> 15, key; (key = slots[slot]) !== 0; slot = (slot + 1) & (SLOTS - 1)) {
    if ((keys[key] ^ tag) | (keys[key + 1] ^ (end - start)) | (keys[key + 2] ^ first) | (keys[key + 3] ^ second))
      continue
    let at = start + 8
    for (let rest = key + 4; at < end && keys[rest] === fourAt(at, end); rest++) at += 4
    if (at >= end) return (key >> 1) + keySize(end - start)
  }
  return learn(source, start, end, hash)
}
