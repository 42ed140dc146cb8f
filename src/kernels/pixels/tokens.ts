// Cuts bytes into tokens: two literals, or the length and distance of a match. Having two parts either way, a token is
// written without a branch. Its fields are `extra << 18 | tail << 9 | head`.
//   head: a literal, or 253 more than the length
//   tail: a literal, or 256 more than the distance's symbol, or NO_TAIL
//   extra: the bits of the distance that its symbol does not tell
import { add, clear, get, put } from '../table'

export const MAX_TOKENS = 1 << 16
const NO_TAIL = 511
const MAX_DISTANCE: usize = 32768
const MAX_LENGTH: usize = 257
const HASH_BITS = 13

export const tokens = memory.data(4 * MAX_TOKENS)
export const headCounts = memory.data(4 * 512)
export const tailCounts = memory.data(4 * 512)
export let tokenCount = 0

/** By the hash of five bytes. A shorter match costs about as many bits as it saves. */
const lastSeen = memory.data(4 << HASH_BITS)

/** Every entry is then out of reach, since the data lies past the static tables. */
export function forgetMatches(): void {
  clear(lastSeen, 1 << HASH_BITS)
}

function matchLength(at: usize, from: usize, longest: usize): usize {
  let length: usize = 0
  let equal: usize
  do {
    equal = ctz(~i8x16.bitmask(i8x16.eq(v128.load(at + length), v128.load(from + length))))
    length += equal
  } while (equal === 16 && length < longest)
  return min(length, longest)
}

/** Cuts one block from `start` on, and returns where it stopped. `origin` is where the data begins. */
export function tokenize(origin: usize, start: usize, end: usize): usize {
  clear(headCounts, 512)
  clear(tailCounts, 512)
  let at = start
  let count = 0
  while (at < end && count < MAX_TOKENS) {
    const ahead = load<u64>(at)
    let head = i32(ahead) & 0xff
    let tail = at + 1 < end ? (i32(ahead) >> 8) & 0xff : NO_TAIL
    let extra = 0
    let length: usize = 2
    if (at > origin && at + 8 <= end) {
      const slot = i32(((ahead << 24) * 0x19e3779b97f4a7) >> (64 - HASH_BITS))
      // Within a stretch of background, the nearest match is the cheapest to write.
      const from = select<usize>(at - 1, get(lastSeen, slot), (ahead | load<u8>(at - 1)) === 0)
      put(lastSeen, slot, i32(at))
      if (at - from <= MAX_DISTANCE && load<i32>(from) === i32(ahead)) {
        length = matchLength(at, from, min(MAX_LENGTH, end - at))
        const distance = i32(at - from - 1)
        const extraBits = 30 - clz(distance | 2)
        head = 253 + i32(length)
        tail = 256 + (extraBits << 1) + (distance >> extraBits)
        extra = distance & ((1 << extraBits) - 1)
      }
    }
    put(tokens, count++, (extra << 18) | (tail << 9) | head)
    add(headCounts, head, 1)
    add(tailCounts, tail, 1)
    at += length
  }
  tokenCount = count
  return min(at, end)
}
