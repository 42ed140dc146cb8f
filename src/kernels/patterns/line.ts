import { BEYOND_ASCII, EDGE, MAX_LINE_LENGTH, MAX_QUOTED_GROUP } from './bytecode'

/** A line and its line feed, and room to look past either end. */
const CAPACITY = MAX_LINE_LENGTH + 16

/** The line's code points, which the caller writes. */
export const codes = memory.data(4 * CAPACITY, 4)

/** The slot of each of them. */
export const slots = memory.data(CAPACITY) + 1

/** For each group that an end pattern can quote, its length and then its code points. The caller writes them. */
const quotes = memory.data(4 * CAPACITY * (MAX_QUOTED_GROUP + 1), 4)

export function quoteAt(group: i32): usize {
  return quotes + 4 * CAPACITY * group
}

export function classify(length: i32): void {
  store<u8>(slots - 1, EDGE)
  for (let at = 0; at < length; at++) store<u8>(slots + at, min(load<i32>(codes + 4 * at), BEYOND_ASCII))
}
