import { colorOf } from '../../common/css-color.js'
import { fade } from '../../common/color.js'
import { clamp, type Point, type Rect } from '../../common/geometry.js'
import { firstIndex } from '../../common/search.js'
import { flow } from '../../layout/flow.js'
import type { MeasuredParagraph } from '../../layout/measured-paragraph.js'
import type { Row } from '../../layout/row.js'
import type { Align } from '../../layout/settings.js'
import { PLAIN } from '../../model/spans.js'
import type { ShownRange } from '../../presentation/presentation.js'
import { graphemeEnd, graphemeStart } from '../../text/graphemes.js'
import { BlockView, type Move, type ParagraphVisitor, type Place, type RowSource } from '../block-view.js'
import { inksOfParagraph, type Inks, type Painting, type ParagraphPainting } from '../painting.js'
import { backward, columns, forward, type Axis, type Caret, type CaretBox, type Hit } from '../view.js'
import type { Label } from './label.js'
import { PLACEHOLDER_SHADE, type Placeholder } from './placeholder.js'
import { RowView, type VisualRun } from './row-view.js'

/** What a paragraph shows besides its text. */
export interface Trimmings {
  placeholder?: Placeholder
  /** Bullets and numbers, which hang outside its first row, each at a distance from its starting edge. */
  markers?: { label: Label; distance: number }[]
  /** Whether a row that does not wrap ends in an ellipsis if it is too long. */
  cutsOverflow?: boolean
}

/** A label, and the x at which it starts. */
interface PlacedLabel {
  label: Label
  x: number
  shade: number
}

/** The share of a row's spare width that lies on its left. */
export function alignmentOf(align: Align, rtl: boolean): number {
  if (align === 'center') return 0.5
  if (align === 'left' || align === 'right') return align === 'right' ? 1 : 0
  return (align === 'end') === rtl ? 0 : 1
}

/** One paragraph, flowed into rows. The view of a row is made only when it is drawn or hit. */
export class ParagraphView extends BlockView implements RowSource {
  rows: Row[] = []
  /** Absent if the row that it would be on was cut off. */
  private placeholder: Placeholder | undefined = undefined
  private rowViews: RowView[] | undefined = undefined
  private readonly rowAlignment: number

  constructor(
    parent: BlockView | undefined,
    readonly measured: MeasuredParagraph,
    private readonly align: Align,
    private readonly trimmings: Trimmings,
  ) {
    super(parent)
    this.rowAlignment = alignmentOf(align, measured.rtl)
  }

  get length(): number {
    return this.measured.length
  }

  get text(): string {
    return this.measured.content.text
  }

  get missing(): number | undefined {
    return this.measured.missing
  }

  get hasPlaceholder(): boolean {
    return this.placeholder !== undefined
  }

  get paragraphCount(): number {
    return 1
  }

  get rowCount(): number {
    return this.rows.length
  }

  get isTruncated(): boolean {
    return this.rows[this.rows.length - 1].ending === 'ellipsis'
  }

  override get childCount(): number {
    return this.rows.length
  }

  override child(index: number): RowView {
    return ((this.rowViews ??= [])[index] ??= new RowView(this, this.measured, this.rows[index]))
  }

  override allocationOf(index: number): Rect {
    const { top, width, height } = this.rows[index]
    return { x: this.leftOf(index), y: top, width, height }
  }

  childIndexAt({ column, bias }: Caret): number {
    const { rows } = this
    const unit = bias === 'backward' ? column - 1 : column
    return Math.max(0, firstIndex(rows.length, (at) => rows[at].start > unit) - 1)
  }

  childIndexAtPoint({ y }: Point): number {
    return this.rowAt(y)
  }

  rowAt(y: number): number {
    return Math.max(0, firstIndex(this.rows.length, (at) => this.rows[at].top > y) - 1)
  }

  preferredSpan(axis: Axis): number {
    const last = this.rows[this.rows.length - 1]
    if (axis === 'y') return last.top + last.height
    const { placeholder } = this.trimmings
    // Without a width to be cut at, the ellipsis widens the row.
    const text =
      this.width === Infinity && last?.ending === 'ellipsis' ? last.indent + last.width : this.measured.naturalWidth
    return text + (placeholder ? placeholder.gap + placeholder.width : 0)
  }

  override minimumSpan(axis: Axis): number {
    if (axis === 'y') return this.preferredSpan(axis)
    return Math.max(this.measured.minimumWidth, this.trimmings.placeholder?.width ?? 0)
  }

  override maximumSpan(axis: Axis): number {
    return axis === 'x' ? Infinity : this.preferredSpan(axis)
  }

  override resizeWeight(axis: Axis): number {
    return Number(axis === 'x' && this.measured.settings.wrap !== 'none')
  }

  alignment(axis: Axis): number {
    return axis === 'x' ? this.rowAlignment : 0
  }

  setWidth(width: number): void {
    this.width = width
    this.truncate(Infinity)
  }

  truncate(cutAfter: number): void {
    const { placeholder, cutsOverflow = false } = this.trimmings
    const trailer = placeholder ? placeholder.gap + placeholder.width : 0
    const flowed = flow(this.measured, { width: this.width, align: this.align, trailer, cutAfter, cutsOverflow })
    this.rows = flowed.rows
    this.placeholder = flowed.showsTrailer ? placeholder : undefined
    this.rowViews = undefined
  }

  leftOf(index: number): number {
    const row = this.rows[index]
    const { rtl } = this.measured
    if (this.rowAlignment === 0 && !rtl) return row.indent
    const trailer = this.trailerOf(index)
    const spare = this.shownWidth - row.indent - row.width - trailer
    // A row too long for the view starts at the starting edge, however it is aligned.
    const before = spare * (spare < 0 ? Number(rtl) : this.rowAlignment)
    return before + (rtl ? trailer : row.indent)
  }

  visit(_top: number, _bottom: number, at: Place, visitor: ParagraphVisitor): boolean {
    return visitor(this, at) !== false
  }

  runsOf(index: number, inks?: Inks, paragraph = 0): VisualRun[] {
    const left = this.leftOf(index)
    const runs = this.child(index).visualRuns(inks && inksOfParagraph(inks, paragraph))
    for (const run of runs) run.x += left
    if (!inks) return runs
    const { start, end } = this.rows[index]
    const labels = this.labelsOf(index).map(({ label, x, shade }, rank): VisualRun => {
      const { text, style, painter, width } = label
      const at = index === 0 && rank < (this.trimmings.markers?.length ?? 0) ? start : end
      const color = style.color ? colorOf(style.color) : fade(inks.palette.text, shade)
      const plain = { rtl: false, rise: 0, letterSpacing: 0, wordSpacing: 0, isGenerated: true }
      return { ...plain, start: at, end: at, text, style, painter, color, x, width }
    })
    return labels.length > 0 ? [...runs, ...labels].sort((a, b) => a.x - b.x) : runs
  }

  modelToView({ column, bias }: Caret): CaretBox {
    const { rows, length } = this
    const asked = column > length ? length : graphemeStart(this.measured.text.flags, column)
    const shown: Caret = { paragraph: 0, column: Math.min(asked, rows[rows.length - 1].end), bias }
    const row = this.childIndexAt(shown)
    const box = this.child(row).modelToView(shown)
    return { ...box, x: box.x + this.leftOf(row), y: rows[row].top, row, hidden: shown.column < asked }
  }

  /** Where a caret that the collapsed fold hides is shown. */
  placeholderBox(): CaretBox {
    const row = this.rows.length - 1
    const { end, top, height } = this.rows[row]
    if (!this.placeholder) return { ...this.modelToView(forward(end)), hidden: true }
    return { ...forward(end), x: this.placeholderLeft(this.placeholder), y: top, height, row, hidden: true }
  }

  *rangeToView(range: ShownRange): Iterable<Rect> {
    const { rows, length } = this
    const { flags } = this.measured.text
    const from = range.start.paragraph < 0 ? 0 : range.start.column
    const to = range.end.paragraph > 0 ? Infinity : range.end.column
    const start = graphemeStart(flags, clamp(from, 0, length))
    const end = to > from ? Math.min(length, graphemeEnd(flags, to - 1)) : start
    if (start === end) {
      const { x, y, height, hidden } = this.modelToView(forward(start))
      if (!hidden) yield { x, y, width: 0, height }
      return
    }
    for (let row = this.childIndexAt(forward(start)); row < rows.length && rows[row].start < end; row++) {
      for (const rect of this.child(row).rangeToView(columns(start, end)))
        yield { ...rect, x: rect.x + this.leftOf(row), y: rect.y + rows[row].top }
    }
  }

  viewToModel({ x, y }: Point): Hit {
    const row = this.rowAt(y)
    const hit = { ...this.child(row).viewToModel({ x: x - this.leftOf(row), y: y - this.rows[row].top }), row }
    const { placeholder } = this
    if (!placeholder || row < this.rows.length - 1) return hit
    const left = this.placeholderLeft(placeholder)
    // Replies are rounded, and a hidden caret's x must still hit its placeholder.
    const isOnIt = x >= left - 0.001 && x <= left + placeholder.width
    return isOnIt ? { ...hit, target: 'placeholder', tooltip: undefined, link: undefined } : hit
  }

  entry(isFromBefore: boolean, goalX?: number): Caret {
    const row = isFromBefore ? 0 : this.rows.length - 1
    return goalX === undefined ? this.child(row).edge(isFromBefore === this.measured.rtl) : this.caretOn(row, goalX)
  }

  leadsOn(_caret: Caret, move: Move): boolean {
    return (move === 'right') !== this.measured.rtl
  }

  nextVisualPosition(asked: Caret, move: Move, goalX: number): Caret | undefined {
    const { rows } = this
    const caret = this.modelToView(asked)
    const index = caret.row
    if (move === 'up') return index > 0 ? this.caretOn(index - 1, goalX) : undefined
    if (move === 'down') return index < rows.length - 1 ? this.caretOn(index + 1, goalX) : undefined
    if (move === 'rowStart') return forward(rows[index].start)
    if (move === 'rowEnd') return index < rows.length - 1 ? backward(rows[index].end) : forward(rows[index].end)
    const toRight = move === 'right'
    const isOnward = this.leadsOn(caret, move)
    // A step crosses one grapheme, so at a wrap it goes on into the next row.
    for (let row = index; row >= 0 && row < rows.length; row += isOnward ? 1 : -1) {
      const view = this.child(row)
      const next = view.nextVisualPosition(row === index ? caret : view.edge(!toRight), toRight)
      if (!next) continue
      const isAtWrap = isOnward && row < rows.length - 1 && !view.nextVisualPosition(next, toRight)
      return isAtWrap ? this.child(row + 1).edge(!toRight) : next
    }
    return undefined
  }

  paint(painting: Painting, at: Place): void {
    const { rows, placeholder } = this
    const { graphics, layer, overhang } = painting
    const { palette, selections, tokens } = inksOfParagraph(painting, at.paragraph)
    const { runs } = this.measured.content
    if (layer === 'background' && selections.length === 0 && !placeholder && runs.every(({ style }) => style === PLAIN))
      return
    const own: ParagraphPainting = { graphics, layer, overhang, palette, selections, tokens }
    const last = this.rowAt(graphics.clip.y + graphics.clip.height + overhang - at.y)
    for (let index = this.rowAt(graphics.clip.y - overhang - at.y); index <= last; index++) {
      const y = at.y + rows[index].top
      const baseline = y + rows[index].ascent
      this.child(index).paint(own, { x: at.x + this.leftOf(index), y })
      if (index === rows.length - 1 && placeholder && layer === 'background')
        placeholder.paintBox(own, { x: at.x + this.placeholderLeft(placeholder), y: baseline })
      if (layer === 'background' || (index > 0 && index < rows.length - 1)) continue
      for (const { label, x, shade } of this.labelsOf(index)) {
        const { color } = label.style
        label.paint(graphics, at.x + x, baseline, color ? colorOf(color) : fade(palette.text, shade))
      }
    }
  }

  /** The markers, the ellipsis and the placeholder's label, as far as they are on a row. */
  private labelsOf(index: number): PlacedLabel[] {
    const { placeholder, measured } = this
    const labels = ((index === 0 && this.trimmings.markers) || []).map(({ label, distance }) => ({
      label,
      x: measured.rtl ? this.shownWidth + distance : -distance - label.width,
      shade: 1,
    }))
    const ellipsis = this.child(index).ellipsis()
    if (ellipsis) labels.push({ label: ellipsis.label, x: this.leftOf(index) + ellipsis.x, shade: 1 })
    if (placeholder && index === this.rows.length - 1) {
      const x = this.placeholderLeft(placeholder) + placeholder.gap
      labels.push({ label: placeholder.label, x, shade: PLACEHOLDER_SHADE })
    }
    return labels
  }

  private caretOn(row: number, x: number): Caret {
    const { column, bias } = this.viewToModel({ x, y: this.rows[row].top })
    return { paragraph: 0, column, bias }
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
    const trailer = this.trailerOf(index)
    return this.measured.rtl ? left - trailer : left + this.rows[index].width + trailer - width
  }
}
