const WINDOW = 4096

/** Bell, backspace, tab, line and page ends, DOS's end of file and escape, as bits. */
const EVERYDAY_CONTROLS = [7, 8, 9, 10, 11, 12, 13, 26, 27].reduce((bits, code) => bits | (1 << code), 0)

export const isOddControl = (code: number): boolean => code < 32 && !((EVERYDAY_CONTROLS >> code) & 1)

/** Binary formats that can open with a long stretch of ASCII, or be too short to judge by their bytes. */
// eslint-disable-next-line no-control-regex
const SIGNATURE = /^(%PDF-\d\.\d[\r\n ]|.PNG\r\n\x1a|GIF8[79]a.?[\0-\x08]|PK\x03\x04|\x7fELF|\x1f\x8b\x08)/s

/**
 * Whether decoded text, or bytes in an unknown code page, are not text at all. A stray control character does not
 * make them so, nor does one used as a separator: binary data has many kinds, or is largely zeros.
 */
export function isBinary(content: string | Buffer): boolean {
  const slice = (start: number, end: number): string =>
    typeof content === 'string' ? content.slice(start, end) : content.toString('latin1', start, end)
  const { length } = content
  const starts = [0, length >> 1, length - WINDOW]
  const sample = length <= 3 * WINDOW ? slice(0, length) : starts.map((at) => slice(at, at + WINDOW)).join('')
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
  const isUnicode = typeof content === 'string'
  if (isUnicode) return kinds.size >= 5 && controls >= 8 && share > 0.05
  return kinds.size >= 3 && share > 0.02
}
