// From a measured paragraph to its finished rows: broken, balanced, cut short, justified and stacked.
import { contentEndOf } from '../text/characters.js'
import { graphemeStart } from '../text/graphemes.js'
import { balance, MAX_BALANCED_ROWS } from './balance.js'
import type { MeasuredParagraph } from './measured-paragraph.js'
import { FIT_TOLERANCE, Row } from './row.js'
import { RowBreaker } from './row-breaker.js'
import { stackRows } from './row-stack.js'
import { canStretch, RowText } from './row-text.js'
import type { Align } from './settings.js'

export const ELLIPSIS = '…'

export interface FlowRequest {
  /** It may be infinite. */
  width: number
  align: Align
  /** The room that something after the text needs, such as a fold's placeholder. */
  trailer: number
  /** Keep no more rows than this, and end the last in an ellipsis. */
  cutAfter: number
  /** Whether a row that does not wrap ends in an ellipsis if it is too long. */
  cutsOverflow: boolean
}

export interface Flow {
  rows: Row[]
  /** False if the row that the trailer would be on was cut off. */
  showsTrailer: boolean
}

/** The row, shortened until it and an ellipsis fit in `width`. */
function withEllipsis(paragraph: MeasuredParagraph, row: Row, width: number): Row {
  const { text, flags } = paragraph.text
  const { start, indent } = row
  const set = new RowText(paragraph, new Row(start, row.end, row.contentEnd, indent, 0, 'plain'))
  const ellipsis = paragraph.settings.painter.spanOf(ELLIPSIS)
  let end = contentEndOf(text, start, row.end)
  while (end > start && indent + set.widthOf(start, end) + ellipsis > width + FIT_TOLERANCE)
    end = contentEndOf(text, start, graphemeStart(flags, end - 1))
  return new Row(start, end, end, indent, set.widthOf(start, end) + ellipsis, 'ellipsis')
}

/** White space alone may stick out. */
function overflows(paragraph: MeasuredParagraph, row: Row, width: number): boolean {
  const room = width + FIT_TOLERANCE - row.indent
  return row.width > room && new RowText(paragraph, row).widthOf(row.start, row.contentEnd) > room
}

export function flow(
  paragraph: MeasuredParagraph,
  { width, align, trailer, cutAfter, cutsOverflow }: FlowRequest,
): Flow {
  const { length, settings } = paragraph
  const wrapWidth = settings.wrap === 'none' ? Infinity : width
  let rows = new RowBreaker(paragraph, wrapWidth, align).rows(
    settings.balances ? cutAfter + MAX_BALANCED_ROWS : cutAfter,
  )
  if (settings.balances) {
    if (rows.length > 1 && rows.length <= MAX_BALANCED_ROWS) rows = balance(paragraph, wrapWidth, align, rows)
    rows.length = Math.min(rows.length, cutAfter)
  }

  const last = rows[rows.length - 1]
  const needsOwnRow = trailer > 0 && length > 0 && last.indent + last.width + trailer > wrapWidth + FIT_TOLERANCE
  const showsTrailer = last.end === length && !(needsOwnRow && rows.length >= cutAfter)
  if (showsTrailer && needsOwnRow) rows.push(new Row(length, length, length, 0, 0, 'plain'))
  const room = width - (showsTrailer ? trailer : 0)
  if (cutAfter < Infinity || (cutsOverflow && settings.wrap === 'none' && overflows(paragraph, last, room)))
    rows.push(withEllipsis(paragraph, rows.pop()!, room))

  for (let index = 0; align === 'justify' && index < rows.length - 1; index++) {
    const row = rows[index]
    const spare = wrapWidth - row.indent - row.width
    if (row.end < length && spare > 0 && canStretch(paragraph, row)) row.width += row.stretch = spare
  }
  stackRows(rows, paragraph)
  return { rows, showsTrailer }
}
