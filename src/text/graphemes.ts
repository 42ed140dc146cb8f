import { graphemeSegments } from 'unicode-segmenter/grapheme'
import { INSIDE_GRAPHEME } from './unit-flags.js'

/** Sets INSIDE_GRAPHEME on every unit but the first of each grapheme. */
export function markGraphemes(text: string, flags: Uint8Array): void {
  // Intl.Segmenter would do, but it is quadratic on Node 20.
  for (const { index, segment } of graphemeSegments(text)) {
    for (let inside = 1; inside < segment.length; inside++) flags[index + inside] |= INSIDE_GRAPHEME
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
