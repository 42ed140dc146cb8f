import { isIdeograph, SPACE, TAB } from '../text/characters.js'
import { graphemeEnd, graphemeStart } from '../text/graphemes.js'
import { GAP_BEFORE } from '../text/unit-flags.js'
import type { MeasuredLine } from './measured-line.js'
import type { RowBreak } from './row-breaker.js'

const isWordGap = (code: number): boolean => code === SPACE || code === 0xa0

/** Ideographs, kana and full-width forms, which a browser may space apart. */
const isSpread = (code: number): boolean =>
  isIdeograph(code) || (code >= 0x3000 && code <= 0x312f) || (code >= 0xff00 && code <= 0xffef)

/** Widens the row to `width`, at its spaces and around its ideographs. Text before its last tab keeps to its stops. */
export function justify({ text, advances, flags }: MeasuredLine, row: RowBreak, width: number): void {
  let gaps: number[] = []
  for (let offset = row.start, next; offset < row.contentEnd; offset = next) {
    next = graphemeEnd(flags, offset)
    const code = text.charCodeAt(offset)
    if (code === TAB) gaps = []
    else if (isWordGap(code)) gaps.push(offset)
    else if (isSpread(code)) {
      if (offset > row.start && gaps.at(-1) !== graphemeStart(flags, offset - 1)) {
        flags[offset] |= GAP_BEFORE
        gaps.push(offset)
      }
      if (next < row.contentEnd) gaps.push(offset)
    }
  }
  const spare = width - row.indent - row.width
  if (gaps.length === 0 || spare <= 0) return
  row.gap = spare / gaps.length
  for (const offset of gaps) advances[offset] += row.gap
  row.width += spare
}
