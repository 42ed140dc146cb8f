import { decodeLossily } from './codecs.js'

const WINDOW = 4096

/** Bell, backspace, tab, line and page ends, DOS's end of file and escape, as bits. */
const EVERYDAY_CONTROLS = [7, 8, 9, 10, 11, 12, 13, 26, 27].reduce((bits, code) => bits | (1 << code), 0)

export const isOddControl = (code: number): boolean => code < 32 && !((EVERYDAY_CONTROLS >> code) & 1)

/** Binary formats that can open with a long stretch of ASCII, or be too short to judge by their bytes. */
// eslint-disable-next-line no-control-regex
const SIGNATURE = /^(%PDF-\d\.\d[\r\n ]|.PNG\r\n\x1a|GIF8[79]a.?[\0-\x08]|PK\x03\x04|\x7fELF|\x1f\x8b\x08)/s

/**
 * Whether bytes, in an encoding or in an unknown code page, are not text at all. A stray control character does not
 * make them so, nor does one used as a separator: binary data has many kinds, or is largely zeros.
 */
export function isBinary(bytes: Buffer, encoding?: string): boolean {
  const { length } = bytes
  // Multiples of four split no unit of UTF-16 or UTF-32.
  const starts = [0, length >> 1, length - WINDOW].map((at) => at - (at % 4))
  const windows = length <= 3 * WINDOW ? [bytes] : starts.map((at) => bytes.subarray(at, at + WINDOW))
  const sample = windows.map((each) => (encoding ? decodeLossily(each, encoding) : each.toString('latin1'))).join('')
  if (SIGNATURE.test(sample)) return true

  const kinds = new Set<number>()
  let controls = 0
  let zeros = 0
  for (let index = 0; index < sample.length; index++) {
    const code = sample.charCodeAt(index)
    if (!isOddControl(code)) continue
    kinds.add(code)
    controls++
    if (code === 0) zeros++
  }
  if (zeros >= 4 && zeros > 0.35 * sample.length) return true
  const share = controls / sample.length
  if (encoding) return kinds.size >= 5 && controls >= 8 && share > 0.05
  return kinds.size >= 3 && share > 0.02
}
