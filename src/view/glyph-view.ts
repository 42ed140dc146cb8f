import type { Color } from '../common/color.js'
import { colorOf } from '../common/css-color.js'
import { clamp, type Point, type Range, type Rect } from '../common/geometry.js'
import { firstIndex } from '../common/search.js'
import type { StyledRun } from '../model/spans.js'
import { SOFT_HYPHEN } from '../text/characters.js'
import { graphemeEnd, graphemeStart } from '../text/graphemes.js'
import { GAP_BEFORE, INSIDE_GRAPHEME, UNSAFE_TO_CUT } from '../text/unit-flags.js'
import { unitTableOf } from '../text/unit-table.js'
import { OVERHANG } from '../layout/glyph-painter.js'
import type { MeasuredLine, ShapingRun } from './measured-line.js'
import { backward, forward, View, type Axis, type Caret, type CaretBox, type Hit, type Painting } from './view.js'

/** What the fragments of one row share. */
export interface RowFrame {
  line: MeasuredLine
  start: number
  /** The caret stops: for each offset from `start` on, the width of the row's text before it. */
  stops: Float64Array
  height: number
  ascent: number
  /** What justification added to each gap. */
  gap: number
}

/** Syntax colours reach a line's views as those of line 0, as its selections reach them in columns. */
function colorsOf({ palette, selections, syntaxColors }: Painting, line: MeasuredLine): (offset: number) => Color {
  return (offset) => {
    if (palette.selectedText !== undefined) {
      const selection = selections[firstIndex(selections.length, (at) => selections[at].end > offset)] as
        Range | undefined
      if (selection && selection.start <= offset) return palette.selectedText
    }
    const { color } = line.styles[line.styleIndexAt(offset)].style
    if (color) return colorOf(color)
    const syntax = syntaxColors(0)
    return (syntax && syntax[2 * firstIndex(syntax.length / 2, (at) => syntax[2 * at] > offset) - 1]) || palette.text
  }
}

/** The fragment of a shaping run that lies on one row: one font and direction, set on the baseline. */
export class GlyphView extends View {
  readonly rtl: boolean
  /** Where its row puts it, from the row's leftmost ink. */
  left = 0

  constructor(
    private readonly row: RowFrame,
    private readonly run: ShapingRun,
    readonly start: number,
    readonly end: number,
    readonly level: number,
  ) {
    super()
    this.rtl = level % 2 === 1
  }

  preferredSpan(axis: Axis): number {
    return axis === 'x' ? this.distanceTo(this.end) : this.row.height
  }

  modelToView({ offset, bias }: Caret): CaretBox {
    return { offset, bias, x: this.xOf(offset), y: 0, height: this.row.height, row: 0, hidden: false }
  }

  rangeToView({ start, end }: Range): [Rect] {
    const [from, to] = [this.xOf(Math.max(start, this.start)), this.xOf(Math.min(end, this.end))]
    return [{ x: Math.min(from, to), y: 0, width: Math.abs(to - from), height: this.row.height }]
  }

  viewToModel({ x }: Point): Hit {
    const { line } = this.row
    const start = this.graphemeAt(x)
    const end = graphemeEnd(line.flags, start)
    const isPastMiddle = x >= (this.xOf(start) + this.xOf(end)) / 2 !== this.rtl
    const { tooltip } = line.styles[line.styleIndexAt(start)].style
    return { ...(isPastMiddle ? backward(end) : forward(start)), row: 0, target: 'text', tooltip }
  }

  /** The caret one grapheme to the side, unless `offset` is at that edge. It belongs to the grapheme crossed. */
  nextVisualPosition(offset: number, toRight: boolean): Caret | undefined {
    const { flags } = this.row.line
    if (toRight === this.rtl) return offset > this.start ? forward(graphemeStart(flags, offset - 1)) : undefined
    return offset < this.end ? backward(graphemeEnd(flags, offset)) : undefined
  }

  edge(right: boolean): Caret {
    return right === this.rtl ? forward(this.start) : backward(this.end)
  }

  /** Its styled pieces, in logical order. */
  styledRuns(): StyledRun[] {
    const { line } = this.row
    return line.styles
      .slice(line.styleIndexAt(this.start), line.styleIndexAt(this.end - 1) + 1)
      .map(({ start, end, style }) => ({ start: Math.max(start, this.start), end: Math.min(end, this.end), style }))
  }

  paint(painting: Painting, origin: Point): void {
    if (painting.layer === 'background') this.paintBackgrounds(painting, origin)
    else this.paintText(painting, origin)
  }

  private paintBackgrounds({ graphics }: Painting, origin: Point): void {
    const { painter, rise } = this.run
    // As in a browser, a background is as tall as its font, whatever the row's height.
    const [y, height] = [origin.y + this.row.ascent - rise - painter.ascent, painter.ascent + painter.descent]
    for (const run of this.styledRuns()) {
      if (!run.style.background) continue
      const [{ x, width }] = this.rangeToView(run)
      graphics.fillRect({ x: origin.x + x, y, width, height }, colorOf(run.style.background))
    }
  }

  private paintText(painting: Painting, origin: Point): void {
    const { graphics } = painting
    const { line, ascent, gap } = this.row
    const { painter, rise, script, rtl } = this.run
    const baseline = origin.y + ascent - rise
    const colorAt = colorsOf(painting, line)
    const reach = OVERHANG * painter.size
    const { start, end } = this.rangeAcross(
      graphics.clip.x - origin.x - reach,
      graphics.clip.x + graphics.clip.width - origin.x + reach,
    )
    const { flags } = line
    const xOf = (offset: number): number =>
      origin.x + this.xOf(offset) + (gap > 0 && flags[offset] & GAP_BEFORE ? gap : 0)
    painter.paint(graphics, line, { start, end, rtl, script }, { baseline, xOf, colorAt })

    const last = this.end - 1
    if (line.text.charCodeAt(last) === SOFT_HYPHEN && line.advances[last] > 0) {
      painter.paint(
        graphics,
        unitTableOf(painter.hyphen),
        { start: 0, end: 1, rtl, script },
        { baseline, xOf: (at) => xOf(last + at), colorAt: () => colorAt(last) },
      )
    }
    this.paintRules(painting, { x: origin.x, y: baseline }, colorAt)
  }

  /** Underlines and strikes, from an origin on the baseline. */
  private paintRules({ graphics }: Painting, origin: Point, colorAt: (offset: number) => Color): void {
    const { size } = this.run.painter
    const height = Math.max(1, Math.round(size / 15))
    for (const run of this.styledRuns()) {
      const { underline, strike } = run.style
      if (!underline && !strike) continue
      const [{ x, width }] = this.rangeToView(run)
      const rule = (drop: number): void =>
        graphics.fillRect({ x: origin.x + x, y: origin.y + Math.round(drop), width, height }, colorAt(run.start))
      if (underline) rule(Math.max(1, size / 9))
      if (strike) rule(-size * 0.29 - height / 2)
    }
  }

  /** The text between two xs, widened to where it can be shaped on its own. */
  private rangeAcross(left: number, right: number): Range {
    if (left <= 0 && right >= this.preferredSpan('x')) return this
    const { flags } = this.row.line
    const [a, b] = [this.graphemeAt(left), this.graphemeAt(right)]
    let [start, end] = [Math.min(a, b), Math.max(a, b) + 1]
    while (start > this.start && flags[start] & (UNSAFE_TO_CUT | INSIDE_GRAPHEME)) start--
    while (end < this.end && flags[end] & (UNSAFE_TO_CUT | INSIDE_GRAPHEME)) end++
    return { start, end }
  }

  private distanceTo(offset: number): number {
    const { stops, start } = this.row
    return stops[offset - start] - stops[this.start - start]
  }

  private xOf(offset: number): number {
    return this.rtl ? this.distanceTo(this.end) - this.distanceTo(offset) : this.distanceTo(offset)
  }

  /** The start of the grapheme under `x`, or of the nearest. */
  private graphemeAt(x: number): number {
    const distance = this.rtl ? this.preferredSpan('x') - x : x
    const count = this.end - this.start
    const unit = firstIndex(count, (at) => this.distanceTo(this.start + at + 1) > distance)
    return graphemeStart(this.row.line.flags, this.start + clamp(unit, 0, count - 1))
  }
}
