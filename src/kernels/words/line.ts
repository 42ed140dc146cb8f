// The line in hand.
import { put } from '../table'

export const MAX_LINE = 1 << 18
export const SPACE = 0x20

/** Its UTF-16 units, which the host writes. */
export const codes = memory.data(2 * MAX_LINE + 32)
/** For each unit beyond printable ASCII, the byte that stands for it, or 0. The host writes it. */
export const alphabet = memory.data(1 << 16)
/** A byte a character, with zeros before the first. */
export const bytes = memory.data(16 + MAX_LINE + 32) + 16
/** A word goes on to the last of the spaces after it. */
export const wordEnds = memory.data(2 * MAX_LINE + 8)

/** Fills `bytes` and `wordEnds`. Returns the count of words, or -1 if a character is not in the alphabet. */
export function readLine(length: i32): i32 {
  let count = 0
  let spaces = 0
  for (let at = 0; at < length; at += 16) {
    const inLine = (1 << min(16, length - at)) - 1
    const block = i8x16.narrow_i16x8_s(v128.load(codes + 2 * at), v128.load(codes + 2 * at, 16))
    v128.store(bytes + at, block)
    const printable = v128.and(i8x16.ge_s(block, i8x16.splat(i8(SPACE))), i8x16.lt_s(block, i8x16.splat(0x7f)))
    for (let others = ~i8x16.bitmask(printable) & inLine; others !== 0; others &= others - 1) {
      const offset = at + ctz(others)
      const byte = load<u8>(alphabet + load<u16>(codes + 2 * offset))
      if (byte === 0) return -1
      store<u8>(bytes + offset, byte)
    }
    const carried = spaces >> 15
    spaces = i8x16.bitmask(i8x16.eq(block, i8x16.splat(i8(SPACE))))
    for (let starts = ((spaces << 1) | carried) & ~spaces & inLine; starts !== 0; starts &= starts - 1) {
      put(wordEnds, count++, at + ctz(starts))
    }
  }
  if (length > 0) put(wordEnds, count++, length)
  return count
}
