// Reads the inside of a JSON string, as valid UTF-8, into UTF-16. The caller puts bytes at `firstFree()`.

const QUOTE: u32 = 0x22
const BACKSLASH: u32 = 0x5c
const INVALID: u32 = 0xffffffff

/** Where the last call stopped reading: past `end` if a character or an escape lay across it. */
export let stoppedAt: usize = 0

export function firstFree(): usize {
  return (__heap_base + 15) & ~15
}

function byteAt(at: usize): u32 {
  return load<u8>(at)
}

function hexDigit(code: u32): u32 {
  if (code - 0x30 < 10) return code - 0x30
  return (code | 0x20) - 0x61 < 6 ? (code | 0x20) - 0x57 : INVALID
}

/** Above 0xffff if one of the four is no digit. */
function hexUnit(at: usize): u32 {
  let unit: u32 = 0
  for (let index: usize = 0; index < 4; index++) unit = (unit << 4) | hexDigit(byteAt(at + index))
  return unit
}

function escapedBy(letter: u32): u32 {
  if (letter === 0x6e) return 0x0a
  if (letter === 0x74) return 0x09
  if (letter === 0x72) return 0x0d
  if (letter === QUOTE || letter === BACKSLASH || letter === 0x2f) return letter
  return letter === 0x62 ? 0x08 : letter === 0x66 ? 0x0c : INVALID
}

/** Returns the end of the units written at `to`, or 0 for what JSON forbids. Reads and writes up to 32 bytes ahead. */
export function unquote(at: usize, end: usize, to: usize): usize {
  while (at < end) {
    const first = byteAt(at)
    let unit: u32
    if (first >= 0xf0) {
      const high = ((first & 7) << 18) | ((byteAt(at + 1) & 63) << 12)
      const beyond = (high | ((byteAt(at + 2) & 63) << 6) | (byteAt(at + 3) & 63)) - 0x10000
      store<u16>(to, 0xd800 | (beyond >> 10))
      to += 2
      unit = 0xdc00 | (beyond & 0x3ff)
      at += 4
    } else if (first >= 0xe0) {
      unit = ((first & 15) << 12) | ((byteAt(at + 1) & 63) << 6) | (byteAt(at + 2) & 63)
      at += 3
    } else if (first >= 0x80) {
      unit = ((first & 31) << 6) | (byteAt(at + 1) & 63)
      at += 2
    } else if (first === BACKSLASH) {
      const isHex = byteAt(at + 1) === 0x75
      unit = isHex ? hexUnit(at + 2) : escapedBy(byteAt(at + 1))
      if (unit > 0xffff) return 0
      at += isHex ? 6 : 2
    } else {
      // Sixteen bytes are widened at once, and those from the first that is not plain ASCII are written over later.
      const bytes = v128.load(at)
      v128.store(to, i16x8.extend_low_i8x16_u(bytes))
      v128.store(to + 16, i16x8.extend_high_i8x16_u(bytes))
      const marks = v128.or(i8x16.eq(bytes, i8x16.splat(0x22)), i8x16.eq(bytes, i8x16.splat(0x5c)))
      const stops = i8x16.bitmask(v128.or(marks, i8x16.lt_s(bytes, i8x16.splat(0x20))))
      const plain = min<usize>(ctz<i32>(stops | 0x10000), end - at)
      if (plain === 0) return 0
      at += plain
      to += 2 * plain
      continue
    }
    store<u16>(to, unit)
    to += 2
  }
  stoppedAt = at
  return to
}
