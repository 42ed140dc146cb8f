import type { Point, Range, Rect } from '../common/geometry.js'
import { firstIndex } from '../common/search.js'
import { inVisualOrder } from '../text/bidi.js'
import { OVERHANG } from '../layout/glyph-painter.js'
import { GlyphView, type RowFrame } from './glyph-view.js'
import type { MeasuredLine } from './measured-line.js'
import type { RowBreak } from './row-breaker.js'
import { backward, forward, View, type Axis, type Caret, type CaretBox, type Hit, type Painting } from './view.js'

/** A row as its paragraph has stacked it. */
export interface StackedRow extends RowBreak {
  top: number
  height: number
  ascent: number
}

export interface VisualRun extends Range {
  x: number
  width: number
  rtl: boolean
}

const TOUCHING = 1e-6

/** One row: its fragments in visual order. Its origin is the left edge of its content, past which white space hangs. */
export class RowView extends View {
  private readonly logical: GlyphView[] = []
  private readonly visual: GlyphView[]
  /** The outer edges of its fragments. */
  private readonly left: number
  private readonly right: number

  constructor(
    private readonly line: MeasuredLine,
    private readonly row: StackedRow,
  ) {
    super()
    const { start, end, contentEnd, height, ascent, gap = 0 } = row
    const stops = new Float64Array(end - start + 1)
    for (let at = start; at < end; at++) stops[at - start + 1] = stops[at - start] + line.advances[at]
    const frame: RowFrame = { line, start, stops, height, ascent, gap }
    const baseLevel = Number(line.rtl)
    for (let index = line.runIndexAt(start), from = start; from < end; index++) {
      const run = line.runs[index]
      const to = Math.min(run.end, end)
      // White space at the end of a row takes the line's direction, whichever text it follows.
      const split = run.level === baseLevel ? to : Math.max(from, Math.min(to, contentEnd))
      if (from < split) this.logical.push(new GlyphView(frame, run, from, split, run.level))
      if (split < to) this.logical.push(new GlyphView(frame, run, split, to, baseLevel))
      from = to
    }
    this.visual = this.logical.length > 1 ? inVisualOrder(this.logical) : this.logical
    this.right = this.left = line.rtl ? row.width - stops[end - start] : 0
    for (const fragment of this.visual) {
      fragment.left = this.right
      this.right += fragment.preferredSpan('x')
    }
  }

  preferredSpan(axis: Axis): number {
    return axis === 'x' ? this.row.width : this.row.height
  }

  modelToView(caret: Caret): CaretBox {
    const fragment = this.fragmentOf(caret)
    if (fragment) {
      const box = fragment.modelToView(caret)
      box.x += fragment.left
      return box
    }
    const x = this.isAtRight(caret) ? this.right : this.left
    return { offset: caret.offset, bias: caret.bias, x, y: 0, height: this.row.height, row: 0, hidden: false }
  }

  rangeToView(range: Range): Rect[] {
    const { logical } = this
    const first = firstIndex(logical.length, (at) => logical[at].end > range.start)
    const past = firstIndex(logical.length, (at) => logical[at].start >= range.end)
    const rects: Rect[] = []
    for (const fragment of logical.slice(first, past).sort((a, b) => a.left - b.left)) {
      const [rect] = fragment.rangeToView(range)
      rect.x += fragment.left
      const last = rects.at(-1)
      if (last && rect.x - last.x - last.width < TOUCHING) last.width = rect.x + rect.width - last.x
      else rects.push(rect)
    }
    return rects
  }

  viewToModel({ x, y }: Point): Hit {
    if (x < this.left || x >= this.right) return { ...this.edge(x >= this.right), row: 0, target: 'blank' }
    const fragment = this.visual[this.visualIndexAt(x)]
    const hit = fragment.viewToModel({ x: x - fragment.left, y })
    return { ...hit, ...this.preferForward(hit) }
  }

  /** The caret at the row's left or right end. */
  edge(right: boolean): Caret {
    const { line, row, visual } = this
    if (visual.length === 0) return forward(row.start)
    if (row.end === line.text.length && right !== line.rtl) return this.preferForward(backward(row.end), true)
    return this.preferForward(visual[right ? visual.length - 1 : 0].edge(right))
  }

  /** The caret one grapheme to the side, unless the row ends there. */
  nextVisualPosition(caret: Caret, toRight: boolean): Caret | undefined {
    const { visual } = this
    const fragment = this.fragmentOf(caret)
    let next = fragment?.nextVisualPosition(caret.offset, toRight)
    if (!next) {
      const index = fragment ? this.visualIndexOf(fragment) : this.isAtRight(caret) ? visual.length : -1
      const neighbour = visual[toRight ? index + 1 : index - 1] as GlyphView | undefined
      next = neighbour?.nextVisualPosition(neighbour.edge(!toRight).offset, toRight)
    }
    return next && this.preferForward(next)
  }

  /** The pieces of one style and direction, left to right, without white space that hangs at a wrap. */
  visualRuns(): VisualRun[] {
    const { line, row } = this
    const contentEnd = row.end < line.text.length ? row.contentEnd : row.end
    const runs: VisualRun[] = []
    let lastStyle: object | undefined
    for (const fragment of this.visual) {
      const { rtl } = fragment
      const pieces = fragment.styledRuns()
      for (const { start, end, style } of rtl ? pieces.reverse() : pieces) {
        const [{ x, width }] = fragment.rangeToView({ start, end: Math.max(start, Math.min(end, contentEnd)) })
        const last = runs.at(-1)
        if (last?.rtl === rtl && lastStyle === style && (rtl ? last.start === end : last.end === start)) {
          Object.assign(last, rtl ? { start } : { end }, { width: last.width + width })
        } else {
          const left = start < contentEnd ? fragment.left + x : line.rtl ? 0 : row.width
          runs.push({ start, end, x: left, width, rtl })
        }
        lastStyle = style
      }
    }
    return runs
  }

  paint(painting: Painting, origin: Point): void {
    const { clip } = painting.graphics
    const reach = OVERHANG * this.row.height + OVERHANG * this.line.runs[0].painter.size
    const first = this.visualIndexAt(clip.x - origin.x - reach)
    const last = this.visualIndexAt(clip.x + clip.width - origin.x + reach)
    for (const fragment of this.visual.slice(first, last + 1)) {
      fragment.paint(painting, { x: origin.x + fragment.left, y: origin.y })
    }
    if (painting.layer === 'background') this.paintSelections(painting, origin)
  }

  private paintSelections({ graphics, palette, selections }: Painting, origin: Point): void {
    const { line, row } = this
    for (
      let at = firstIndex(selections.length, (index) => selections[index].end > row.start);
      at < selections.length;
      at++
    ) {
      const selection = selections[at]
      if (selection.start > row.end) break
      const rects = this.rangeToView(selection)
      if (row.end === line.text.length && selection.end > row.end) {
        const width = line.runs[0].painter.spanOf(' ')
        rects.push({ x: line.rtl ? this.left - width : this.right, y: 0, width, height: row.height })
      }
      for (const rect of rects) graphics.fillRect({ ...rect, x: origin.x + rect.x, y: origin.y }, palette.selection)
    }
  }

  /** The same caret with a forward bias, if that stands in the same place. */
  private preferForward(caret: Caret, anyPlace = false): Caret {
    const { offset, bias } = caret
    if (bias === 'forward' || (offset === this.row.end && offset < this.line.text.length)) return { offset, bias }
    const ahead = forward(offset)
    return anyPlace || Math.abs(this.modelToView(ahead).x - this.modelToView(caret).x) < TOUCHING
      ? ahead
      : backward(offset)
  }

  /** Undefined where the caret belongs to no character of the row, and so stands at one of its ends. */
  private fragmentOf({ offset, bias }: Caret): GlyphView | undefined {
    const { logical, row } = this
    const unit = bias === 'forward' ? offset : offset - 1
    if (unit < row.start || unit >= row.end) return undefined
    return logical[firstIndex(logical.length, (at) => logical[at].end > unit)]
  }

  private isAtRight({ bias }: Caret): boolean {
    return (bias === 'forward') !== this.line.rtl
  }

  private visualIndexAt(x: number): number {
    return Math.max(0, firstIndex(this.visual.length, (at) => this.visual[at].left > x) - 1)
  }

  private visualIndexOf(fragment: GlyphView): number {
    return this.visual.lastIndexOf(fragment, this.visualIndexAt(fragment.left))
  }
}
