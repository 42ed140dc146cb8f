// Finds a paragraph's words among those that are remembered, sixteen units at a time. It measures and breaks nothing.
import { get, put } from '../table'
import { ADJUSTED, Entry, FOUND, HEADER, JOINT_REACH, JOINT_SLOTS, JOINTS, LARGEST_RECORD, MAX_WORD } from './table'
import { MASKS, PAGES, Search, SEARCH, SHORT_RECORD, Stop, TEXT, WIDEST, WIDTH, WORD_SLOTS, WORDS } from './table'

const TAB = 0x09
const SPACE = 0x20
const FIRST_WIDE = 0x3000
/** The last slot tried is overwritten, so no choice of words makes a lookup slow. */
const PROBES = 8

memory.grow(PAGES)
memory.fill(MASKS, 0xff, 2 * MAX_WORD)

function unitAt(at: i32): i32 {
  return load<u16>(TEXT + 2 * at)
}

function isWide(code: i32): bool {
  return u32(code - FIRST_WIDE) < 0x7000 || u32(code - 0xff00) < 0xa0
}

/** Ideographs all break and shape alike. */
function jointClassOf(code: i32): i32 {
  return select<i32>(0x4e00, code, (i32(u32(code - 0x4e00) < 0x5200) | i32(u32(code - 0x3400) < 0x19c0)) !== 0)
}

/** A bit for each of eight units that is white space, a control or wide, after which a joint may lie. */
function marksAt(at: i32): i32 {
  const above = i16x8.sub(v128.load(TEXT + 2 * at), i16x8.splat(i16(SPACE + 1)))
  return i16x8.bitmask(i16x8.ge_u(above, i16x8.splat(i16(FIRST_WIDE - SPACE - 1))))
}

/** Eight units, with those from `count` on as 0. */
function firstOf(address: usize, count: i32): v128 {
  return v128.and(v128.load(address), v128.load(MASKS + 2 * (MAX_WORD - count)))
}

function unknown(start: i32, end: i32, slot: usize): i32 {
  put(SEARCH, Search.UnknownStart, start)
  put(SEARCH, Search.UnknownEnd, end)
  put(SEARCH, Search.Slot, i32(slot >> 2))
  return -1
}

/** 1 if the joint is free, 0 if not, and negative if that is unknown. */
function freedomOf(joint: i32, length: i32, style: i32): i32 {
  let start = joint - 1
  let end = joint + 1
  let further = 0
  let pair: i32
  if (unitAt(start) === SPACE) {
    if (start > 0) start--
    // Like the painter, it looks past a word of one character, which may change with both its neighbours.
    if (start > 1 && unitAt(start - 1) === SPACE && unitAt(start) !== SPACE) further = unitAt((start -= 2)) << 16
    if (unitAt(end) === SPACE && end + 1 < length) further |= unitAt((end += 2) - 1)
    pair = ((joint > 1 ? unitAt(joint - 2) : SPACE) << 16) | unitAt(joint)
  } else {
    further = -1
    pair = (jointClassOf(unitAt(start)) << 16) | jointClassOf(unitAt(joint))
  }
  // Pairs of neighbouring characters get neighbouring slots, which keeps the usual ones in the processor's cache.
  let index = (pair >>> 16) * 131 + pair + (((style + further) * 0x2c1b3c6d) >>> 17)
  let slot: usize = 0
  for (let tries = 0; tries < PROBES; tries++) {
    slot = JOINTS + 12 * ((index += 4099) & (JOINT_SLOTS - 1))
    const known = get(slot, 0)
    if ((((known >> 1) ^ style) | (get(slot, 1) ^ pair) | (get(slot, 2) ^ further)) === 0) return known & 1
    if (known === 0) break
  }
  put(slot, 0, style << 1)
  put(slot, 1, pair)
  put(slot, 2, further)
  return unknown(start, end, slot)
}

/** The address of a word's entry, or negative if it has none. */
function entryOf(start: i32, length: i32, style: i32): i32 {
  const word: usize = TEXT + 2 * start
  const head = firstOf(word, length)
  const next = firstOf(word + 16, length - 8)
  let folded = i16x8.add(head, i16x8.shl(next, 5))
  for (let at = 16; at < length; at += 8)
    folded = i16x8.add(i16x8.add(folded, i16x8.shl(folded, 5)), firstOf(word + 2 * at, length - at))
  const low = (i64x2.extract_lane(folded, 0) + (i64(style) << 8)) * 0x1f3d5b79a1c2e5
  const mixed = (low ^ (low >>> 29) ^ i64x2.extract_lane(folded, 1)) * 0x1b873593cc9e2d
  let index = i32((mixed ^ (mixed << 21)) >>> 47)
  let slot: usize = 0
  for (let tries = 0; tries < PROBES; tries++) {
    slot = WORDS + 4 * (index++ & (WORD_SLOTS - 1))
    const entry = 8 * get(slot, 0)
    if (entry === 0) break
    const units: usize = entry + 8 * HEADER
    let differences = v128.or(v128.xor(firstOf(units, length), head), v128.xor(firstOf(units + 16, length - 8), next))
    if (((get(entry, Entry.Style) ^ style) | (get(entry, Entry.Length) ^ length)) !== 0) continue
    for (let at = 16; at < length; at += 8) {
      const more = v128.xor(firstOf(units + 2 * at, length - at), firstOf(word + 2 * at, length - at))
      differences = v128.or(differences, more)
    }
    if (!v128.any_true(differences)) return entry
  }
  return unknown(start, start + length, slot)
}

/** Goes on with the search through a window of `length` units, and says why it stopped. */
export function search(style: i32, length: i32, isLast: bool): Stop {
  const lastStart = isLast ? length : length - MAX_WORD - JOINT_REACH
  let start = get(SEARCH, Search.WordStart)
  let next = get(SEARCH, Search.Next)
  let count = get(SEARCH, Entry.Count)
  let scripts = get(SEARCH, Entry.Scripts)
  let width = load<f64>(SEARCH + 8 * WIDTH)
  let widest = load<u64>(SEARCH + 8 * WIDEST)
  let stop = Stop.End
  while (start < lastStart) {
    next = min(length - 1, next + ctz(marksAt(next) | (marksAt(next + 8) << 8) | 0x8000))
    const code = unitAt(next)
    const end = next + 1
    if (code === TAB || end - start > MAX_WORD) return Stop.Inseparable
    if (end < length) {
      const isJoint = code === SPACE ? unitAt(end) !== SPACE : isWide(code) && isWide(unitAt(end))
      const freedom = isJoint ? inline.always(freedomOf(end, length, style)) : 0
      if (freedom === 0) {
        next = end
        continue
      }
      if (freedom < 0) {
        stop = Stop.UnknownJoint
        break
      }
    }
    const entry = inline.always(entryOf(start, end - start, style))
    if (entry < 0) {
      stop = Stop.UnknownWord
      break
    }
    scripts |= get(entry, Entry.Scripts)
    width += load<f64>(entry + 8 * WIDTH)
    // Floats that are not negative are in the order of their bits, which are quicker to compare.
    widest = max(widest, load<u64>(entry + 8 * WIDEST))
    let record = (entry >> 3) + HEADER + ((end - start + 3) >> 2)
    put(FOUND, count++, record)
    for (let left = get(entry, Entry.Count); left > 1; left--)
      put(FOUND, count++, (record += get(8 * record, 1) & ADJUSTED ? LARGEST_RECORD : SHORT_RECORD))
    start = next = end
  }
  put(SEARCH, Search.WordStart, start)
  put(SEARCH, Search.Next, next)
  put(SEARCH, Entry.Count, count)
  put(SEARCH, Entry.Scripts, scripts)
  store<f64>(SEARCH + 8 * WIDTH, width)
  store<u64>(SEARCH + 8 * WIDEST, widest)
  return stop
}
