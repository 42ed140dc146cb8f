// Cuts bytes into tokens: two literals, or the length and distance of a match. Having two parts either way, a token is
// written without a branch. Its fields are `extra << 18 | tail << 9 | head`.
//   head: a literal, or 253 more than the length
//   tail: a literal, or 256 more than the distance's symbol, or NO_TAIL
//   extra: the bits of the distance that its symbol does not tell
// Where a token starts depends on the one before, which leaves the processor waiting. So the two halves of a block are
// cut side by side, each in its own lane. More lanes are no quicker.
import { add, clear, get, put } from '../table'

export const BLOCK_BYTES: usize = 1 << 19
/** Room for the tokens of half a block. The spare bytes also keep the lanes out of each other's cache lines. */
export const LANE_BYTES: usize = BLOCK_BYTES + 1088
const NO_TAIL = 511
const WINDOW: usize = 32768
const MIN_LENGTH: usize = 4
const MAX_LENGTH: usize = 257
const HASH_BITS = 13
const TABLE_BYTES: usize = 2 << HASH_BITS

export const lanes = memory.data(2 * i32(LANE_BYTES), 16)
export const tokenCounts = memory.data(4 * 2)
export const headCounts = memory.data(4 * 512)
export const tailCounts = memory.data(4 * 512)

/** For each lane, by the hash of five bytes: the low sixteen bits of the address where they were last seen. */
const lastSeen = memory.data(2 * i32(TABLE_BYTES), 16)

/** Every entry then points to where the data begins, so that no match can reach before it. */
export function forgetMatches(origin: usize): void {
  for (let at: usize = 0; at < 2 * TABLE_BYTES; at += 16) v128.store(lastSeen + at, i16x8.splat(i16(origin)))
}

/** A bit for each of sixteen bytes that is the same in both places. */
function sameBytes(at: usize, from: usize): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(from)))
}

function longMatchLength(at: usize, from: usize): usize {
  for (let length: usize = 16; length < MAX_LENGTH; length += 32) {
    const first = inline.always(sameBytes(at + length, from + length))
    const same = first | (inline.always(sameBytes(at + length + 16, from + length + 16)) << 16)
    if (same !== -1) return length + ctz(~same)
  }
  return MAX_LENGTH
}

/** Writes a draft of one token, as `length << 16 | distance - 1` or as its two literals, and returns where it ends. */
function draft(at: usize, longest: usize, table: usize, to: usize): usize {
  const ahead = load<u64>(at)
  const entry = table + (usize((ahead * (0x19e3779b97f4a7 << 24)) >> (64 - HASH_BITS)) << 1)
  // Within a stretch of background, the nearest match is the cheapest to write.
  const gap = select<usize>(0, (at - 1 - load<u16>(entry)) & (WINDOW - 1), (ahead | load<u8>(at - 1)) === 0)
  store<u16>(entry, at)
  const from = at - 1 - gap
  let length: usize = ctz(~inline.always(sameBytes(at, from)))
  if (length === 16) length = min(longest, inline.always(longMatchLength(at, from)))
  const isMatch = length >= MIN_LENGTH
  store<i32>(to, select<i32>(i32((length << 16) | gap), i32(ahead) & 0xffff, isMatch))
  return at + select<usize>(length, 2, isMatch)
}

/** Turns four drafts into tokens. */
function fromDrafts(drafts: v128): v128 {
  const lengths = i32x4.shr_u(drafts, 16)
  const gaps = v128.and(drafts, i32x4.splat(0xffff))
  // A distance's symbol tells its two leading bits and their place, as the top of a float does.
  const floats = f32x4.convert_i32x4_s(gaps)
  const isNear = i32x4.lt_s(gaps, i32x4.splat(4))
  const symbols = v128.bitselect(gaps, i32x4.sub(i32x4.shr_u(floats, 22), i32x4.splat(254)), isNear)
  const told = i32x4.trunc_sat_f32x4_s(v128.and(floats, i32x4.splat(0xffc00000)))
  const distances = v128.or(i32x4.shl(symbols, 9), i32x4.shl(v128.andnot(i32x4.sub(gaps, told), isNear), 18))
  const matches = i32x4.add(i32x4.add(lengths, distances), i32x4.splat(253 + (256 << 9)))
  const literals = i32x4.add(drafts, v128.and(drafts, i32x4.splat(0xff00)))
  return v128.bitselect(literals, matches, i32x4.eq(lengths, i32x4.splat(0)))
}

/** Cuts the rest of a lane's bytes, after the `drafted` bytes of drafts that it has, and counts its symbols. */
function finishLane(lane: i32, start: usize, end: usize, drafted: usize): void {
  const tokens = lanes + usize(lane) * LANE_BYTES
  const table = lastSeen + usize(lane) * TABLE_BYTES
  let at = start
  let to = tokens + drafted
  for (; at + 16 <= end; to += 4) at = inline.always(draft(at, min(MAX_LENGTH, end - at), table, to))
  for (; at + 2 <= end; at += 2, to += 4) store<i32>(to, load<u16>(at))
  for (let next = tokens; next < to; next += 16) v128.store(next, inline.always(fromDrafts(v128.load(next))))
  let count = i32(to - tokens) >> 2
  if (at < end) put(tokens, count++, (NO_TAIL << 9) | i32(load<u8>(at)))
  for (let index = 0; index < count; index++) {
    const token = get(tokens, index)
    add(headCounts, token & 511, 1)
    add(tailCounts, (token >> 9) & 511, 1)
  }
  put(tokenCounts, lane, count)
}

/** Cuts one block, of at most BLOCK_BYTES. */
export function tokenize(start: usize, end: usize): void {
  clear(headCounts, 512)
  clear(tailCounts, 512)
  // A match needs a byte before it, so each lane opens with two literals. A short block is not worth a second lane.
  const middle = end - start < 4096 ? end : start + ((end - start) >> 1)
  store<i32>(lanes, load<u16>(start))
  store<i32>(lanes + LANE_BYTES, load<u16>(middle))
  let first = start + 2
  let second = middle + 2
  let to = lanes + 4
  for (; first + MAX_LENGTH < middle && second + MAX_LENGTH < end; to += 4) {
    first = inline.always(draft(first, MAX_LENGTH, lastSeen, to))
    second = inline.always(draft(second, MAX_LENGTH, lastSeen + TABLE_BYTES, to + LANE_BYTES))
  }
  if (first <= middle) finishLane(0, first, middle, to - lanes)
  else finishLane(0, start, middle, 0)
  finishLane(1, second, end, second <= end ? to - lanes : 0)
}
