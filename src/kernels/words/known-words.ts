// What wrapping needs to know of each word met so far, by font. When the table is full it is emptied, so an entry is
// good only until the next `factsOf`.
import { clear, get, put } from '../table'
import { learnWord } from './host'
import { bytes, MAX_LINE, wordEnds } from './line'

export const MAX_WORD = 240

// A word's facts are the width of its widest part, and then its segments, each of which ends at a break opportunity.
// A segment is its length, its width, and its width without the spaces at its end. All are 64-bit floats, and widths
// are in ems. The length is negative if a row that starts there has to be shaped again, and 0 in a word without any.
export const SEGMENT_BYTES = 24

export const lesson = memory.data(8 + MAX_WORD * SEGMENT_BYTES)

const SLOT_BITS = 17
const SLOTS = 1 << SLOT_BITS
const ENTRY_BYTES = 4 << 20

const slots = memory.data(4 * SLOTS)
/** An entry is the font, the length, the word's bytes in blocks of sixteen, and its facts. */
const entries = memory.data(ENTRY_BYTES)
const firstSlots = memory.data(2 * MAX_LINE + 16)
let used = 0
let entryCount = 0
let seed: u64 = 0

/** A random seed keeps a text from being made of words that all want one slot. */
export function setSeed(random: u32): void {
  seed = u64(random) * 0x19e3779b97f4a7
}

function blockAt(at: i32, end: i32): v128 {
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)
  return v128.and(v128.load(bytes + at), i8x16.lt_u(lanes, i8x16.splat(i8(end - at))))
}

function slotOf(font: i32, start: i32, end: i32): i32 {
  let hash = seed + font
  let at = start
  do {
    const block = blockAt(at, end)
    hash = (hash ^ i64x2.extract_lane(block, 0)) * 0x1545f4914f6cdd
    hash = (rotl(hash, 29) ^ i64x2.extract_lane(block, 1)) * 0x19e3779b97f4a7
  } while ((at += 16) < end)
  return i32(hash >> (64 - SLOT_BITS))
}

function learn(font: i32, start: i32, end: i32): usize {
  const segments = learnWord(start, end)
  if (segments === 0) store<f64>(lesson, 0, 8)
  const factBytes = 8 + max(1, segments) * SEGMENT_BYTES
  if (++entryCount > SLOTS / 2 || used + 8 + MAX_WORD + factBytes > ENTRY_BYTES) {
    clear(slots, SLOTS)
    used = entryCount = 0
  }
  let slot = slotOf(font, start, end)
  while (get(slots, slot) !== 0) slot = (slot + 1) & (SLOTS - 1)
  let to = entries + used
  put(slots, slot, i32(to))
  store<i32>(to, font)
  store<i32>(to, end - start, 4)
  to += 8
  for (let at = start; at < end; at += 16, to += 16) v128.store(to, blockAt(at, end))
  memory.copy(to, lesson, factBytes)
  used = i32(to - entries) + factBytes
  return to
}

/** Finds each word's first slot and reads its entry. With no branch on what is read, the waits for memory overlap. */
export function lookAhead(font: i32, wordCount: i32): void {
  for (let word = 0, start = 0; word < wordCount; start = get(wordEnds, word++)) {
    put(firstSlots, word, slotOf(font, start, get(wordEnds, word)))
  }
  let sum = 0
  for (let word = 0; word < wordCount; word++) {
    const entry = get(slots, get(firstSlots, word))
    sum += load<i32>(entry) + load<i32>(entry, 48)
  }
  // Or the compiler would drop the reads.
  put(firstSlots, wordCount, sum)
}

/** The address of the facts of a word in the line, after `lookAhead`. */
export function factsOf(font: i32, word: i32, start: i32, end: i32): usize {
  for (let slot = get(firstSlots, word); get(slots, slot) !== 0; slot = (slot + 1) & (SLOTS - 1)) {
    let from = usize(get(slots, slot))
    if ((load<i32>(from) ^ font) | (load<i32>(from, 4) ^ (end - start))) continue
    let at = start
    for (from += 8; !v128.any_true(v128.xor(v128.load(from), blockAt(at, end))); from += 16) {
      if ((at += 16) >= end) return from + 16
    }
  }
  return learn(font, start, end)
}
