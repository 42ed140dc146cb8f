// These encodings are all ASCII bytes, and so valid UTF-8 as well. An escape sequence names a two-byte character set.

const ESCAPE = 0x1b
const SHIFT_OUT = 0x0e
const SHIFT_IN = 0x0f
const LINE_FEED = 0x0a
/** Invalid in both of the eight-bit forms. */
const INVALID = 0xff

/** Encodings that turn to their character set with a shift byte, and the eight-bit form of that set. */
const SHIFTED = new Map([
  ['iso-2022-kr', { escape: '\x1b$)C', eightBits: 'euc-kr' }],
  ['iso-2022-cn', { escape: '\x1b$)A', eightBits: 'gbk' }],
])

export const isShifted = (encoding: string): boolean => SHIFTED.has(encoding)

/** The encoding that the first escape to a two-byte set belongs to, and where that is. */
export function escapedEncoding(bytes: Buffer): { encoding: string; at: number } | undefined {
  const at = bytes.indexOf('\x1b$')
  if (at < 0) return undefined
  const escape = bytes.toString('latin1', at, at + 4)
  if ('B@'.includes(escape[2])) return { encoding: 'iso-2022-jp', at }
  const found = [...SHIFTED].find(([, form]) => form.escape === escape)
  return found && { encoding: found[0], at }
}

/** The same text in the eight-bit form of its character set, and the name of that. */
export function toEightBits(bytes: Buffer, encoding: string): [bytes: Buffer, encoding: string] {
  const { escape, eightBits } = SHIFTED.get(encoding)!
  const result = Buffer.allocUnsafe(bytes.length)
  let length = 0
  let isOut = false
  let isKnownSet = true
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at]
    if (byte === ESCAPE && bytes[at + 1] === 0x24) {
      isKnownSet = bytes.toString('latin1', at, at + escape.length) === escape
      at += escape.length - 1
    } else if (byte === SHIFT_OUT || byte === SHIFT_IN) isOut = byte === SHIFT_OUT
    else {
      if (byte === LINE_FEED) isOut = false
      const isHalf = isOut && byte > 0x20
      result[length++] = byte >= 0x80 || (isHalf && !isKnownSet) ? INVALID : isHalf ? byte | 0x80 : byte
    }
  }
  return [result.subarray(0, length), eightBits]
}
