import type { Color } from '../../common/color.js'
import { colorOf } from '../../common/css-color.js'
import type { Point, Range, Rect } from '../../common/geometry.js'
import { firstIndex } from '../../common/search.js'
import type { GlyphPainter } from '../../layout/glyph-painter.js'
import type { MeasuredText, ShapingRun } from '../../layout/measured-text.js'
import type { Row } from '../../layout/row.js'
import type { TextStyle } from '../../model/spans.js'
import type { ShownRange } from '../../presentation/presentation.js'
import { graphemeEnd, graphemeStart } from '../../text/graphemes.js'
import type { ParagraphInks, ParagraphPainting } from '../painting.js'
import { backward, forward, View, type Caret, type CaretBox, type Hit } from '../view.js'

/** A stretch of a row that looks the same throughout. */
export interface Look extends Range {
  text: string
  style: TextStyle
  painter: GlyphPainter
  color: Color
  /** Whether it shows something that is not in the text. */
  isGenerated: boolean
}

/** A child of a row: something that stands on the baseline for a range of columns, in one direction. */
export abstract class InlineView extends View<ParagraphPainting> implements Range {
  readonly rtl: boolean
  /** Where its row puts it. */
  left = 0

  constructor(
    parent: View,
    protected readonly text: MeasuredText,
    protected readonly row: Row,
    readonly run: ShapingRun,
    readonly start: number,
    readonly end: number,
    /** The bidi embedding level. */
    readonly level: number,
  ) {
    super(parent)
    this.rtl = level % 2 === 1
  }

  /** The width of its part before a column. */
  protected abstract distanceTo(column: number): number

  /** The start of the grapheme under `x`, or of the nearest. */
  protected abstract graphemeAt(x: number): number

  /** Its stretches of one style, or with `inks` of one look, in logical order. */
  abstract looks(inks?: ParagraphInks): Look[]

  /** How far its top is below the row's. */
  get top(): number {
    return this.row.ascent - this.alignment('y') * this.preferredSpan('y')
  }

  childIndexAt(): number {
    return -1
  }

  childIndexAtPoint(): number {
    return -1
  }

  modelToView({ column, bias }: Caret): CaretBox {
    return {
      paragraph: 0,
      column,
      bias,
      x: this.xOf(column),
      y: 0,
      height: this.preferredSpan('y'),
      row: 0,
      hidden: false,
    }
  }

  rangeToView({ start, end }: ShownRange): [Rect] {
    return [this.rectOf(start.column, end.column)]
  }

  rectOf(start: number, end: number): Rect {
    const [from, to] = [this.xOf(Math.max(start, this.start)), this.xOf(Math.min(end, this.end))]
    return { x: Math.min(from, to), y: 0, width: Math.abs(to - from), height: this.preferredSpan('y') }
  }

  viewToModel({ x }: Point): Hit {
    const start = this.graphemeAt(x)
    const end = graphemeEnd(this.text.flags, start)
    const isPastMiddle = x >= (this.xOf(start) + this.xOf(end)) / 2 !== this.rtl
    const { tooltip, link } = this.text.styleAt(start)
    return { ...(isPastMiddle ? backward(end) : forward(start)), row: 0, target: 'text', tooltip, link }
  }

  /** The caret one grapheme to the side, unless `column` is at that edge. It belongs to the grapheme crossed. */
  nextVisualPosition(column: number, toRight: boolean): Caret | undefined {
    const { flags } = this.text
    if (toRight === this.rtl) return column > this.start ? forward(graphemeStart(flags, column - 1)) : undefined
    return column < this.end ? backward(graphemeEnd(flags, column)) : undefined
  }

  edge(right: boolean): Caret {
    return right === this.rtl ? forward(this.start) : backward(this.end)
  }

  protected xOf(column: number): number {
    return this.rtl ? this.distanceTo(this.end) - this.distanceTo(column) : this.distanceTo(column)
  }

  /** A selection's colour wins over a span's, and that over the syntax's. */
  protected colorAt({ palette, selections, tokens }: ParagraphInks, column: number): Color {
    if (palette.selectedText !== undefined) {
      const selection = selections.at(firstIndex(selections.length, (at) => selections[at].end > column))
      if (selection && selection.start <= column) return palette.selectedText
    }
    const { color } = this.text.styleAt(column)
    if (color) return colorOf(color)
    const found = tokens?.()
    return (found && found[3 * firstIndex(found.length / 3, (at) => found[3 * at] > column) - 2]) || palette.text
  }

  /** Paints what a style puts behind or across a stretch. `baseline` is the point of it at the view's left edge. */
  protected decorate({ graphics, layer }: ParagraphPainting, look: Look, area: Rect, baseline: Point): void {
    const { background, underline, strike, isRounded } = look.style
    const { size, ascent, descent } = this.run.painter
    const [x, width] = [baseline.x + area.x, area.width]
    if (layer === 'background') {
      if (!background) return
      // As in a browser, a background is as tall as its font, whatever the row's height. A terminal fills its cells.
      const rect = this.text.settings.onGrid
        ? { x, y: baseline.y + this.run.rise - this.row.ascent, width, height: this.row.height }
        : { x, y: baseline.y - ascent, width, height: ascent + descent }
      if (!isRounded) return graphics.fillRect(rect, colorOf(background))
      const grown = { ...rect, x: x - size * 0.15, width: width + size * 0.3 }
      return graphics.fillRoundedRect(grown, size * 0.3, colorOf(background))
    }
    const height = Math.max(1, Math.round(size / 15))
    if (underline)
      graphics.fillRect({ x, y: baseline.y + Math.round(Math.max(1, size / 9)), width, height }, look.color)
    if (strike)
      graphics.fillRect({ x, y: baseline.y + Math.round(-size * 0.29 - height / 2), width, height }, look.color)
  }
}
