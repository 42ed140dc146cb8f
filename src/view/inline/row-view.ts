import type { Point, Rect } from '../../common/geometry.js'
import { firstIndex } from '../../common/search.js'
import { ELLIPSIS } from '../../layout/flow.js'
import type { MeasuredParagraph } from '../../layout/measured-paragraph.js'
import type { MeasuredText } from '../../layout/measured-text.js'
import type { Row } from '../../layout/row.js'
import { RowText } from '../../layout/row-text.js'
import type { ShownRange } from '../../presentation/presentation.js'
import { inVisualOrder } from '../../text/bidi.js'
import { SOFT_HYPHEN } from '../../text/characters.js'
import type { ParagraphInks, ParagraphPainting } from '../painting.js'
import { backward, columns, forward, View, type Axis, type Caret, type CaretBox, type Hit } from '../view.js'
import { HyphenView, InlineBoxView } from './atom-views.js'
import { GlyphView } from './glyph-view.js'
import type { InlineView, Look } from './inline-view.js'
import { Label } from './label.js'

/** A piece of a row in one style or look, and one direction. */
export interface VisualRun extends Look {
  x: number
  width: number
  rtl: boolean
  /** How far its baseline is above the row's. */
  rise: number
  letterSpacing: number
  /** What each of its spaces is widened by. */
  wordSpacing: number
}

const TOUCHING = 1e-6

/** One row: its children in visual order. Its origin is the left edge of its content, past which white space hangs. */
export class RowView extends View<ParagraphPainting> {
  private readonly text: MeasuredText
  private readonly set: RowText
  private readonly children: InlineView[]
  /** The children that stand for some text, in the two orders. */
  private readonly logical: InlineView[]
  private readonly visual: InlineView[]
  /** The outer edges of its children. */
  private readonly left: number
  private readonly right: number

  constructor(
    parent: View,
    paragraph: MeasuredParagraph,
    private readonly row: Row,
  ) {
    super(parent)
    this.text = paragraph.text
    this.set = new RowText(paragraph, row)
    const all = this.createChildren()
    this.children = all.length > 1 ? inVisualOrder(all) : all
    const withText = (children: InlineView[]): InlineView[] =>
      row.ending === 'hyphen' ? children.filter(({ start, end }) => start < end) : children
    this.logical = withText(all)
    this.visual = withText(this.children)
    const span = all.reduce((sum, child) => sum + child.preferredSpan('x'), 0)
    this.right = this.left = this.text.rtl ? row.width - span : 0
    for (const child of this.children) {
      child.left = this.right
      this.right += child.preferredSpan('x')
    }
  }

  override get childCount(): number {
    return this.visual.length
  }

  override child(index: number): InlineView {
    return this.visual[index]
  }

  override allocationOf(index: number): Rect {
    const child = this.visual[index]
    return { x: child.left, y: child.top, width: child.preferredSpan('x'), height: child.preferredSpan('y') }
  }

  childIndexAt(caret: Caret): number {
    const child = this.childOf(caret)
    if (child) return this.visual.lastIndexOf(child, this.childIndexAtPoint({ x: child.left, y: 0 }))
    return this.isAtRight(caret) ? this.visual.length - 1 : Math.min(0, this.visual.length - 1)
  }

  childIndexAtPoint({ x }: Point): number {
    const { visual } = this
    return Math.min(visual.length - 1, Math.max(0, firstIndex(visual.length, (at) => visual[at].left > x) - 1))
  }

  preferredSpan(axis: Axis): number {
    return axis === 'x' ? this.row.width : this.row.height
  }

  alignment(axis: Axis): number {
    return axis === 'x' ? 0 : this.row.ascent / this.row.height
  }

  modelToView(caret: Caret): CaretBox {
    const child = this.childOf(caret)
    const x = child ? child.left + child.modelToView(caret).x : this.isAtRight(caret) ? this.right : this.left
    const { column, bias } = caret
    return { paragraph: 0, column, bias, x, y: 0, height: this.row.height, row: 0, hidden: false }
  }

  /** The rectangles are as high as the row, but for that of a box on its own. */
  rangeToView(range: ShownRange): Rect[] {
    const { logical } = this
    const first = firstIndex(logical.length, (at) => logical[at].end > range.start.column)
    const past = firstIndex(logical.length, (at) => logical[at].start >= range.end.column)
    const rects: Rect[] = []
    for (const child of logical.slice(first, past).sort((a, b) => a.left - b.left)) {
      const [rect] = child.rangeToView(range)
      rect.x += child.left
      rect.y += child.top
      const last = rects.at(-1)
      if (!last || rect.x - last.x - last.width >= TOUCHING) rects.push(rect)
      else Object.assign(last, { y: 0, width: rect.x + rect.width - last.x, height: this.row.height })
    }
    return rects
  }

  viewToModel({ x, y }: Point): Hit {
    if (x < this.left || x >= this.right || this.visual.length === 0)
      return { ...this.edge(x >= this.right), row: 0, target: 'blank' }
    const child = this.visual[this.childIndexAtPoint({ x, y })]
    const hit = child.viewToModel({ x: x - child.left, y: y - child.top })
    return { ...hit, ...this.preferForward(hit) }
  }

  /** The caret at the row's left or right end. */
  edge(right: boolean): Caret {
    const { text, row, visual } = this
    if (visual.length === 0) return forward(row.start)
    if (row.end === text.text.length && right !== text.rtl) return forward(row.end)
    return this.preferForward(visual[right ? visual.length - 1 : 0].edge(right))
  }

  /** The caret one grapheme to the side, unless the row ends there. */
  nextVisualPosition(caret: Caret, toRight: boolean): Caret | undefined {
    const { visual } = this
    const child = this.childOf(caret)
    let next = child?.nextVisualPosition(caret.column, toRight)
    if (!next) {
      const index = child ? this.childIndexAt(caret) : this.isAtRight(caret) ? visual.length : -1
      const neighbour = visual[toRight ? index + 1 : index - 1] as InlineView | undefined
      next = neighbour?.nextVisualPosition(neighbour.edge(!toRight).column, toRight)
    }
    return next && this.preferForward(next)
  }

  /**
   * Its pieces of one style and direction, left to right. White space that hangs at a wrap adds nothing to their
   * widths. With `inks` they are cut wherever their look changes, and what is generated stands apart.
   */
  visualRuns(inks?: ParagraphInks): VisualRun[] {
    const { text, row } = this
    const contentEnd = row.end < text.text.length ? row.contentEnd : row.end
    const wordSpacing = text.settings.wordSpacing + this.set.gap
    const runs: VisualRun[] = []
    for (const child of this.children) {
      const { rtl } = child
      const { rise, letterSpacing } = child.run
      const looks = child.looks(inks)
      for (const look of rtl ? looks.reverse() : looks) {
        const { start, end } = look
        const { x, width } = look.isGenerated
          ? { x: 0, width: child.preferredSpan('x') }
          : child.rectOf(start, Math.max(start, Math.min(end, contentEnd)))
        const last = runs.at(-1)
        const goesOn = last?.rtl === rtl && last.style === look.style && (rtl ? last.start === end : last.end === start)
        if (
          goesOn &&
          (!inks ||
            (last.color === look.color && last.painter === look.painter && !look.isGenerated && !last.isGenerated))
        ) {
          Object.assign(last, rtl ? { start, text: look.text + last.text } : { end, text: last.text + look.text })
          last.width += width
        } else {
          const left = start < contentEnd || look.isGenerated ? child.left + x : text.rtl ? 0 : row.width
          runs.push({ ...look, x: left, width, rtl, rise, letterSpacing, wordSpacing })
        }
      }
    }
    return runs
  }

  /** The ellipsis that ends it, if any, and where that starts. */
  ellipsis(): { label: Label; x: number } | undefined {
    if (this.row.ending !== 'ellipsis') return undefined
    return { label: new Label(ELLIPSIS, this.text.settings), x: this.text.rtl ? 0 : this.right }
  }

  paint(painting: ParagraphPainting, origin: Point): void {
    const { children } = this
    const { graphics, overhang, layer } = painting
    const [from, to] = [
      graphics.clip.x - origin.x - overhang,
      graphics.clip.x + graphics.clip.width - origin.x + overhang,
    ]
    const first = Math.max(0, firstIndex(children.length, (at) => children[at].left > from) - 1)
    for (let at = first; at < children.length && children[at].left <= to; at++)
      children[at].paint(painting, { x: origin.x + children[at].left, y: origin.y + children[at].top })
    if (layer === 'background') this.paintSelections(painting, origin)
  }

  private createChildren(): InlineView[] {
    const { text, row, set } = this
    const children: InlineView[] = []
    const isSoft = row.ending === 'hyphen' && text.codes[row.end - 1] === SOFT_HYPHEN
    const end = row.end - Number(isSoft)
    const baseLevel = Number(text.rtl)
    for (let index = text.runIndexAt(row.start), from = row.start; from < end; index++) {
      const run = text.runs[index]
      const to = Math.min(run.end, end)
      // White space at the end of a row takes the paragraph's direction, whichever text it follows.
      const split = run.level === baseLevel ? to : Math.max(from, Math.min(to, row.contentEnd))
      if (run.box) children.push(new InlineBoxView(this, text, row, run, from, to, run.level))
      else if (from < split) children.push(new GlyphView(this, text, row, set, run, from, split, run.level))
      if (split < to) children.push(new GlyphView(this, text, row, set, run, split, to, baseLevel))
      from = to
    }
    const last = row.ending === 'hyphen' ? text.runAt(row.end - 1) : undefined
    if (last) children.push(new HyphenView(this, text, row, last, end, row.end, last.level))
    return children
  }

  private paintSelections({ graphics, palette, selections }: ParagraphPainting, origin: Point): void {
    const { text, row } = this
    const first = firstIndex(selections.length, (index) => selections[index].end > row.start)
    for (let at = first; at < selections.length && selections[at].start <= row.end; at++) {
      const { start, end } = selections[at]
      const areas: Pick<Rect, 'x' | 'width'>[] = this.rangeToView(columns(start, end))
      if (row.end === text.text.length && end > row.end) {
        const width = text.runs[0].painter.spanOf(' ')
        areas.push({ x: text.rtl ? this.left - width : this.right, width })
      }
      for (const { x, width } of areas)
        graphics.fillRect({ x: origin.x + x, y: origin.y, width, height: row.height }, palette.selection)
    }
  }

  /** The same caret with a forward bias, if that stands in the same place. */
  private preferForward(caret: Caret): Caret {
    const { column, bias } = caret
    if (bias === 'forward') return forward(column)
    const isAtWrap = column === this.row.end && column < this.text.text.length
    const isSamePlace =
      !isAtWrap && Math.abs(this.modelToView(forward(column)).x - this.modelToView(caret).x) < TOUCHING
    return isSamePlace ? forward(column) : backward(column)
  }

  /** Undefined where the caret belongs to no character of the row, and so stands at one of its ends. */
  private childOf({ column, bias }: Caret): InlineView | undefined {
    const { logical, row } = this
    const unit = bias === 'forward' ? column : column - 1
    if (unit < row.start || unit >= row.end) return undefined
    return logical[firstIndex(logical.length, (at) => logical[at].end > unit)]
  }

  private isAtRight({ bias }: Caret): boolean {
    return (bias === 'forward') !== this.text.rtl
  }
}
