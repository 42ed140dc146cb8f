import { justify } from './justify.js'
import type { MeasuredLine } from './measured-line.js'
import type { Placeholder } from './placeholder.js'
import { FIT_TOLERANCE, RowBreaker } from './row-breaker.js'
import { stackRows } from './row-stack.js'
import type { StackedRow } from './row-view.js'
import type { TextSettings } from './settings.js'
import type { TabExpander } from './tab-expander.js'
import type { View } from './view.js'

/** What paragraphs share with their parent. */
export interface Flow {
  readonly settings: TextSettings
  readonly tabs: TabExpander
  /** The width that the parent was given, which is infinite if it takes that of its content. */
  readonly allottedWidth: number
  /** The width at which rows wrap, which may be infinite. */
  readonly wrapWidth: number
  /** The width within which rows are aligned. */
  alignmentWidth(): number
  createLabel(text: string): View
}

/** A line as rows. */
export interface FlowedLine {
  rows: StackedRow[]
  /** Its width as one row. */
  natural: number
  /** The least width that splits no word. */
  minimum: number
  /** Absent if `maxRows` cut off the row that it would be on. */
  placeholder: Placeholder | undefined
}

/** With `cutAfter`, it keeps at most so many rows, and the last ends in an ellipsis. */
export function flowLine(line: MeasuredLine, flow: Flow, placeholder?: Placeholder, cutAfter = Infinity): FlowedLine {
  const { settings, wrapWidth } = flow
  const breaker = new RowBreaker(line, settings, flow.tabs)
  const widths = breaker.intrinsicWidths()
  const trailer = placeholder ? placeholder.gap + placeholder.width : 0
  const minimum = Math.max(widths.minimum, placeholder?.width ?? 0)
  let natural = widths.natural + trailer

  const breaks = breaker.breakRows(wrapWidth, cutAfter, widths.natural)
  const last = breaks[breaks.length - 1]
  const { length } = line.text
  const needsOwnRow = placeholder && length > 0 && last.indent + last.width + trailer > wrapWidth + FIT_TOLERANCE
  const shown = last.end === length && !(needsOwnRow && breaks.length >= cutAfter) ? placeholder : undefined
  if (shown && needsOwnRow)
    breaks.push({ start: length, end: length, contentEnd: length, indent: 0, width: 0, hasEllipsis: false })
  if (cutAfter < Infinity) {
    const room = flow.allottedWidth
    breaker.endInEllipsis(breaks[breaks.length - 1], room - (shown ? trailer : 0))
    if (room === Infinity) natural = breaks[0].width + trailer
  }
  if (settings.align === 'justify')
    for (const row of breaks.slice(0, -1)) if (row.end < length) justify(line, row, wrapWidth)
  return { rows: stackRows(breaks, line, settings), natural, minimum, placeholder: shown }
}
