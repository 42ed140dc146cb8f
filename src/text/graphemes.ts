import { graphemeSegments } from 'unicode-segmenter/grapheme'
import { INSIDE_GRAPHEME } from './unit-flags.js'

/** Latin, Greek, Cyrillic, punctuation, kana, ideographs and whole Hangul syllables: no two of them are one grapheme. */
const SEPARATE = String.raw`\0-\f\x0e-\u02ff\u0370-\u0482\u2010-\u205f\u3000-\u3029\u3041-\u3096\u309b-\u9fff\uac00-\ud7a3\uff01-\uff9d`
const MAY_JOIN = new RegExp(`[^${SEPARATE}]`, 'g')
const SURE_BOUNDARY = new RegExp(`[${SEPARATE}]{2}`, 'g')

function indexOf(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from
  return pattern.exec(text)?.index ?? text.length
}

/** Sets INSIDE_GRAPHEME on every unit but the first of each grapheme. */
export function markGraphemes(text: string, flags: Uint8Array): void {
  for (let at = indexOf(MAY_JOIN, text, 0); at < text.length; at = indexOf(MAY_JOIN, text, at)) {
    const start = Math.max(0, at - 1)
    at = indexOf(SURE_BOUNDARY, text, at) + 1
    // Intl.Segmenter would do, but it is quadratic on Node 20.
    for (const { index, segment } of graphemeSegments(text.slice(start, at))) {
      for (let inside = 1; inside < segment.length; inside++) flags[start + index + inside] |= INSIDE_GRAPHEME
    }
  }
}

/** The start of the grapheme that holds `offset`, or `floor` if that is later. */
export function graphemeStart(flags: Uint8Array, offset: number, floor = 0): number {
  while (offset > floor && offset < flags.length && flags[offset] & INSIDE_GRAPHEME) offset--
  return offset
}

/** The end of the grapheme that holds `offset`. */
export function graphemeEnd(flags: Uint8Array, offset: number): number {
  do offset++
  while (offset < flags.length && flags[offset] & INSIDE_GRAPHEME)
  return offset
}
