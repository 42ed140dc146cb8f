export const TAB = 0x09
export const SPACE = 0x20
export const SOFT_HYPHEN = 0xad
export const NO_BREAK_SPACE = 0xa0

export const isSpaceOrTab = (code: number): boolean => code === SPACE || code === TAB

/** White space that may hang past the end of a row. */
export const isHangingSpace = (code: number): boolean => code === SPACE || code === TAB || code === 0x3000

/** Where the white space at the end of a stretch of text begins. */
export function contentEndOf(text: string, start: number, end: number): number {
  while (end > start && isHangingSpace(text.charCodeAt(end - 1))) end--
  return end
}

export const isHighSurrogate = (code: number): boolean => (code & 0xfc00) === 0xd800

export const isLowSurrogate = (code: number): boolean => (code & 0xfc00) === 0xdc00

export const isIdeograph = (code: number): boolean =>
  (code >= 0x4e00 && code <= 0x9fff) || (code >= 0x3400 && code <= 0x4dbf)

export const isAsciiLetter = (code: number): boolean => ((code | 0x20) - 0x61) >>> 0 < 26

export const isDigit = (code: number): boolean => (code - 0x30) >>> 0 < 10

const BEYOND_SIMPLE_LATIN = /[^\t -~\xa0-\u024f\u2010-\u2027\u2030-\u205e\u20ac\u2122]/

/** Whether the text is all Latin, left to right, free of controls, and one unit a grapheme. */
export const isSimpleLatin = (text: string): boolean => !BEYOND_SIMPLE_LATIN.test(text)

// eslint-disable-next-line no-control-regex -- finding them is the point
const CONTROLS = /[\0-\x08\n-\x1f\x7f-\x9f\u2028\u2029]/g

function markFor(control: string): string {
  const code = control.charCodeAt(0)
  if (code < SPACE) return String.fromCharCode(0x2400 + code)
  if (code === 0x7f) return '\u2421'
  return code === 0x85 || code > 0xff ? '\u2424' : '\ufffd'
}

/** The text with a visible mark for each control character and lone surrogate. Offsets are unchanged. */
export const withVisibleControls = (text: string): string => text.toWellFormed().replace(CONTROLS, markFor)
