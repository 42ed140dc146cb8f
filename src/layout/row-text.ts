import type { Range } from '../common/geometry.js'
import { contentEndOf, isIdeograph, NO_BREAK_SPACE, SPACE, TAB } from '../text/characters.js'
import { graphemeEnd, graphemeStart } from '../text/graphemes.js'
import { GAP_BEFORE, HALF_WIDTH, UNSAFE_TO_CUT } from '../text/unit-flags.js'
import type { UnitTable } from '../text/unit-table.js'
import { Excerpt } from './excerpt.js'
import type { MeasuredParagraph } from './measured-paragraph.js'
import type { Row } from './row.js'

const isWordGap = (code: number): boolean => code === SPACE || code === NO_BREAK_SPACE || code === TAB

/** Ideographs, kana and full-width forms, which a browser may space apart. */
const isSpread = (code: number): boolean =>
  isIdeograph(code) || (code >= 0x3000 && code <= 0x312f) || (code >= 0xff00 && code <= 0xffef)

/**
 * The part of a row that justification widens. Text before the last tab keeps to its stops, except under
 * `break-spaces`, where a tab is a gap like any other, and so is all white space but the row's last.
 */
function stretchOf({ content, settings }: MeasuredParagraph, row: Row): Range {
  const end = settings.breaksSpaces ? contentEndOf(content.text, row.end - 1, row.end) : row.contentEnd
  let start = settings.breaksSpaces ? row.start : end
  while (start > row.start && content.text.charCodeAt(start - 1) !== TAB) start--
  return { start, end }
}

export function canStretch(paragraph: MeasuredParagraph, row: Row): boolean {
  const { start, end } = stretchOf(paragraph, row)
  for (let at = start; at < end; at++) {
    const code = paragraph.content.text.charCodeAt(at)
    if (isWordGap(code) || (isSpread(code) && end - row.start > 1)) return true
  }
  return false
}

/** A row's characters as they are set: with its ends shaped, its tabs expanded and its gaps widened. */
export class RowText {
  /** Holds the row's units. Its first is the paragraph's at `base`. */
  readonly table: UnitTable
  readonly base: number
  /** What justification added to each gap. */
  readonly gap: number = 0
  /** For each offset from the row's start on, the width of its text before it. Paint, carets and hits all read this. */
  private readonly stops: Float64Array

  constructor(
    paragraph: MeasuredParagraph,
    private readonly row: Row,
  ) {
    const { text, tabs } = paragraph
    const { start, end, contentEnd, ending } = row
    const reshapesEnd = (ending === 'reshaped' || ending === 'hyphen') && (text.flags[contentEnd] & UNSAFE_TO_CUT) !== 0
    const isChanged = reshapesEnd || ending === 'trimmed' || row.stretch > 0 || text.flags[start] & UNSAFE_TO_CUT
    const excerpt = isChanged ? new Excerpt(text, start, end) : undefined
    const { advances, flags } = (this.table = excerpt?.table ?? text)
    const base = (this.base = excerpt?.base ?? 0)

    if (start < end) excerpt?.cutBefore(start, ending === 'plain' ? Infinity : contentEnd)
    if (reshapesEnd) excerpt?.cutAfter(start, contentEnd)
    if (ending === 'trimmed') {
      advances[end - 1 - base] -= text.runAt(end - 1).painter.endTrim(text.codes[end - 1])
      flags[end - 1 - base] |= HALF_WIDTH
    }
    const stops = (this.stops = new Float64Array(end - start + 1))
    for (let at = start, x = 0; at < end; at++) {
      x += text.codes[at] === TAB ? tabs.advanceOf(text, at, row.indent + x) : advances[at - base]
      stops[at - start + 1] = x
    }

    const gaps = row.stretch > 0 ? this.markGaps(stretchOf(paragraph, row)) : []
    if (gaps.length === 0) return
    this.gap = row.stretch / gaps.length
    for (let at = start, passed = 0; at < end; at++) {
      while (gaps[passed] === at - base) passed++
      stops[at - start + 1] += passed * this.gap
    }
  }

  widthOf(start: number, end: number): number {
    return this.stops[end - this.row.start] - this.stops[start - this.row.start]
  }

  /** The table's units to widen: the spaces, and those around ideographs. */
  private markGaps(range: Range): number[] {
    const { codes, flags } = this.table
    const [rowStart, start, end] = [this.row.start, range.start, range.end].map((offset) => offset - this.base)
    const gaps: number[] = []
    for (let at = start, next; at < end; at = next) {
      next = graphemeEnd(flags, at)
      if (isWordGap(codes[at])) gaps.push(at)
      else if (isSpread(codes[at])) {
        if (at > rowStart && gaps.at(-1) !== graphemeStart(flags, at - 1)) {
          flags[at] |= GAP_BEFORE
          gaps.push(at)
        }
        if (next < end) gaps.push(at)
      }
    }
    return gaps
  }
}
