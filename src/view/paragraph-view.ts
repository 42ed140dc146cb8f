import { clamp, type Point, type Range, type Rect } from '../common/geometry.js'
import { firstIndex } from '../common/search.js'
import type { LineElement } from '../model/document.js'
import { graphemeEnd, graphemeStart } from '../text/graphemes.js'
import type { Flow, FlowedLine } from './flowed-line.js'
import { OVERHANG } from '../layout/glyph-painter.js'
import { MeasuredLine } from './measured-line.js'
import { paintLabel, type Placeholder } from './placeholder.js'
import type { RowBreak } from './row-breaker.js'
import { ascentIn } from './row-stack.js'
import { RowView, type StackedRow } from './row-view.js'
import type { TextSettings } from './settings.js'
import { backward, forward, View, type Axis, type Caret, type CaretBox, type Hit, type Painting } from './view.js'

export type Direction = 'left' | 'right' | 'rowStart' | 'rowEnd'

function alignmentOf(align: TextSettings['align'], rtl: boolean): number {
  if (align === 'center') return 0.5
  if (align === 'left' || align === 'right') return align === 'right' ? 1 : 0
  return (align === 'end') === rtl ? 0 : 1
}

/** One line, flowed into rows. */
export class ParagraphView extends View {
  readonly rows: StackedRow[]
  readonly placeholder: Placeholder | undefined
  /** The share of a row's spare width that lies on its left. */
  readonly alignment: number
  readonly length: number
  readonly rtl: boolean
  /** The first code point that no font has, if any. */
  readonly missing: number | undefined
  private readonly natural: number
  private readonly minimum: number
  private rowViews: RowView[] | undefined = undefined

  /** A line that was wrapped by its words comes without `measured`, and is measured if more than its rows is asked. */
  constructor(
    private readonly element: LineElement,
    flowed: FlowedLine,
    private readonly flow: Flow,
    private measured: MeasuredLine | undefined,
  ) {
    super()
    this.rows = flowed.rows
    this.placeholder = flowed.placeholder
    this.natural = flowed.natural
    this.minimum = flowed.minimum
    this.length = element.text.length
    this.rtl = measured?.rtl ?? false
    this.missing = measured?.missing
    this.alignment = alignmentOf(flow.settings.align, this.rtl)
  }

  get line(): MeasuredLine {
    return (this.measured ??= new MeasuredLine(this.element, this.flow.settings))
  }

  preferredSpan(axis: Axis): number {
    const last = this.rows[this.rows.length - 1]
    return axis === 'x' ? Math.min(this.natural, this.flow.wrapWidth) : last.top + last.height
  }

  override minimumSpan(axis: Axis): number {
    return axis === 'x' ? this.minimum : this.preferredSpan(axis)
  }

  override maximumSpan(axis: Axis): number {
    return axis === 'x' ? this.natural : this.preferredSpan(axis)
  }

  /** The left edge of a row's content. */
  leftOf(index: number): number {
    const row = this.rows[index]
    const { rtl } = this
    if (this.alignment === 0 && !rtl) return row.indent
    const trailer = this.trailerOf(index)
    const spare = this.flow.alignmentWidth() - row.indent - row.width - trailer
    // A row too long for the view starts at the starting edge, however it is aligned.
    const before = spare * (spare < 0 ? Number(rtl) : this.alignment)
    return before + (rtl ? trailer : row.indent)
  }

  rowView(index: number): RowView {
    this.rowViews ??= []
    return (this.rowViews[index] ??= new RowView(this.line, this.rows[index]))
  }

  /** The index of the row at `y`, or of the nearest. */
  rowAt(y: number): number {
    return Math.max(0, firstIndex(this.rows.length, (at) => this.rows[at].top > y) - 1)
  }

  modelToView({ offset, bias }: Caret): CaretBox {
    const { rows, line } = this
    const asked = offset > line.text.length ? line.text.length : graphemeStart(line.flags, offset)
    const shown = Math.min(asked, rows[rows.length - 1].end)
    const row = this.rowOf({ offset: shown, bias })
    const box = this.rowView(row).modelToView({ offset: shown, bias })
    return { ...box, x: box.x + this.leftOf(row), y: rows[row].top, row, hidden: shown < asked }
  }

  /** Where a caret that the collapsed fold hides is shown. */
  placeholderBox(): CaretBox {
    const row = this.rows.length - 1
    const { end, top, height } = this.rows[row]
    if (!this.placeholder) return { ...this.modelToView(forward(end)), hidden: true }
    return { ...forward(end), x: this.placeholderLeft(this.placeholder), y: top, height, row, hidden: true }
  }

  *rangeToView(range: Range): Iterable<Rect> {
    const { rows, line } = this
    const start = graphemeStart(line.flags, clamp(range.start, 0, line.text.length))
    const end =
      range.end > range.start && range.end > 0
        ? Math.min(line.text.length, graphemeEnd(line.flags, range.end - 1))
        : start
    if (start === end) {
      const { x, y, height, hidden } = this.modelToView(forward(start))
      if (!hidden) yield { x, y, width: 0, height }
      return
    }
    for (let row = this.rowOf(forward(start)); row < rows.length && rows[row].start < end; row++) {
      for (const rect of this.rowView(row).rangeToView({ start, end }))
        yield { ...rect, x: rect.x + this.leftOf(row), y: rows[row].top }
    }
  }

  viewToModel({ x, y }: Point): Hit {
    const row = this.rowAt(y)
    const hit = { ...this.rowView(row).viewToModel({ x: x - this.leftOf(row), y: y - this.rows[row].top }), row }
    const { placeholder } = this
    if (!placeholder || row < this.rows.length - 1) return hit
    const left = this.placeholderLeft(placeholder)
    // Replies are rounded, and a hidden caret's x must still hit its placeholder.
    const isOnIt = x >= left - 0.001 && x <= left + placeholder.width
    return isOnIt ? { ...hit, target: 'placeholder', fold: placeholder.fold, tooltip: undefined } : hit
  }

  /** The caret where the line begins or ends on the screen. */
  edge(isEnd: boolean): Caret {
    return this.rowView(isEnd ? this.rows.length - 1 : 0).edge(isEnd !== this.rtl)
  }

  /** Undefined if the move leaves the line. */
  nextVisualPosition(caret: Caret, direction: Direction): Caret | undefined {
    const { rows, line } = this
    const index = this.rowOf(caret)
    const { start, end } = rows[index]
    if (direction === 'rowStart') return forward(start)
    if (direction === 'rowEnd') return index < rows.length - 1 ? backward(end) : forward(end)
    const toRight = direction === 'right'
    const isOnward = toRight !== line.rtl
    // A step crosses one grapheme, so at a wrap it goes on into the next row.
    for (let row = index; row >= 0 && row < rows.length; row += isOnward ? 1 : -1) {
      const view = this.rowView(row)
      const next = view.nextVisualPosition(row === index ? caret : view.edge(!toRight), toRight)
      if (!next) continue
      const isAtWrap = isOnward && row < rows.length - 1 && !view.nextVisualPosition(next, toRight)
      return isAtWrap ? this.rowView(row + 1).edge(!toRight) : next
    }
    return undefined
  }

  paint(painting: Painting, origin: Point): void {
    const { rows, flow } = this
    const { clip } = painting.graphics
    const reach = this.overhang()
    const last = this.rowAt(clip.y + clip.height + reach - origin.y)
    const labelAscent = ascentIn(flow.settings.lineHeight, flow.settings.painter)
    for (let index = this.rowAt(clip.y - reach - origin.y); index <= last; index++) {
      const row = rows[index]
      const [x, y] = [origin.x + this.leftOf(index), origin.y + row.top]
      this.rowView(index).paint(painting, { x, y })
      if (row.hasEllipsis && painting.layer === 'text')
        this.paintEllipsis(painting, row, { x, y: y + row.ascent - labelAscent })
      if (index < rows.length - 1) continue
      this.placeholder?.paint(
        painting,
        { x: origin.x + this.placeholderLeft(this.placeholder), y: y + row.ascent },
        labelAscent,
      )
    }
  }

  private paintEllipsis(painting: Painting, row: RowBreak, origin: Point): void {
    const x = origin.x + (this.rtl ? 0 : this.line.widthOf(row.start, row.contentEnd))
    paintLabel(this.flow.createLabel('…'), painting, { x, y: origin.y }, painting.palette.text)
  }

  private overhang(): number {
    return OVERHANG * this.line.runs.reduce((largest, run) => Math.max(largest, run.painter.size), 0)
  }

  private rowOf({ offset, bias }: Caret): number {
    const { rows } = this
    const unit = bias === 'backward' ? offset - 1 : offset
    return Math.max(0, firstIndex(rows.length, (at) => rows[at].start > unit) - 1)
  }

  /** The room that the placeholder takes after a row's text. */
  private trailerOf(index: number): number {
    const { placeholder, rows } = this
    if (!placeholder || index < rows.length - 1) return 0
    return placeholder.width + (rows[index].width > 0 ? placeholder.gap : 0)
  }

  private placeholderLeft({ width }: Placeholder): number {
    const index = this.rows.length - 1
    const left = this.leftOf(index)
    return this.rtl ? left - this.trailerOf(index) : left + this.rows[index].width + this.trailerOf(index) - width
  }
}
