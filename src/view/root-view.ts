import type { Color } from '../common/color.js'
import type { LineRange, Point, Range, Rect } from '../common/geometry.js'
import type { FoldTree } from '../fold/fold-tree.js'
import type { Document } from '../model/document.js'
import type { BoxView } from './box-view.js'
import { Gutter } from './gutter.js'
import { moveCaret, type Move } from './navigation.js'
import type { ViewSettings } from './settings.js'
import { View, type Axis, type Caret, type CaretBox, type Hit, type Painting } from './view.js'
import { ViewFactory } from './view-factory.js'

/** What is drawn besides the text and its selections. */
export interface Decorations {
  bands: (LineRange & { color: Color })[]
  caret: Caret | undefined
}

/** The whole view: padding, then the gutter, then the box of lines. */
export class RootView extends View {
  readonly box: BoxView
  private gutter: Gutter | undefined

  constructor(
    readonly document: Document,
    folds: FoldTree,
    readonly settings: ViewSettings,
  ) {
    super()
    this.box = new ViewFactory(document, settings).createBox(this, folds)
    this.gutter = this.createGutter()
    this.sizeBox()
  }

  /** The top left of the box of lines. */
  get origin(): Point {
    const { left, top } = this.settings.padding
    return { x: left + (this.gutter?.width ?? 0), y: top }
  }

  preferredSpan(axis: Axis): number {
    return (axis === 'x' ? this.settings.width : undefined) ?? this.box.preferredSpan(axis) + this.insets(axis)
  }

  override minimumSpan(axis: Axis): number {
    return this.box.minimumSpan(axis) + this.insets(axis)
  }

  override maximumSpan(axis: Axis): number {
    return this.box.maximumSpan(axis) + this.insets(axis)
  }

  /** The height, or `limit` if that is less, without laying out what lies below it. */
  heightUpTo(limit: number): number {
    return Math.min(limit, this.box.sizes.heightUpTo(Math.max(0, limit)) + this.insets('y'))
  }

  /** More or fewer lines may need a gutter of another width, which leaves the box another. */
  override preferenceChanged(): void {
    const before = this.gutter?.width
    this.gutter = this.createGutter()
    if (this.gutter?.width !== before) this.sizeBox()
  }

  modelToView(caret: Caret): CaretBox {
    const { x, y } = this.origin
    const box = this.box.modelToView(caret)
    return { ...box, x: box.x + x, y: box.y + y }
  }

  *rangeToView(range: Range): Iterable<Rect> {
    const { x, y } = this.origin
    for (const rect of this.box.rangeToView(range)) yield { ...rect, x: rect.x + x, y: rect.y + y }
  }

  viewToModel(point: Point): Hit {
    const { x, y } = this.origin
    const hit = this.box.viewToModel({ x: point.x - x, y: point.y - y })
    const isBesideRows = point.y >= y && this.box.sizes.heightUpTo(point.y - y + 1) > point.y - y
    if (!this.gutter || point.x < 0 || point.x >= x || !isBesideRows) return hit
    const { offset, bias, row } = hit
    return { offset, bias, row, target: 'gutter', fold: this.box.folds.foldStartingOn(this.document.lineAt(offset)) }
  }

  nextVisualPosition(caret: Caret, move: Move, goalX: number): Caret {
    return moveCaret(this.box, caret, move, goalX - this.origin.x)
  }

  paint(painting: Painting): void {
    const { origin } = this
    this.box.paint(painting, origin)
    if (painting.layer === 'text')
      this.gutter?.paint(painting, this.box, { x: this.settings.padding.left, y: origin.y })
  }

  /** Paints every layer, bottom to top. */
  paintAll(painting: Omit<Painting, 'layer'>, decorations?: Decorations): void {
    const { graphics, palette } = painting
    const { clip } = graphics
    for (const { from, to, color } of decorations?.bands ?? []) {
      const last = this.box.sizes.lineAtY(clip.y + clip.height - this.origin.y)
      if (from > last) continue
      const [top, bottom] = [this.topOf(from), this.topOf(Math.min(to, last) + 1)]
      graphics.fillRect({ x: clip.x, y: top, width: clip.width, height: bottom - top }, color)
    }
    this.paint({ ...painting, layer: 'background' })
    this.paint({ ...painting, layer: 'text' })
    const caret = decorations?.caret && this.modelToView(decorations.caret)
    if (!caret || caret.hidden) return
    const width = Math.max(1, Math.round(this.settings.painter.size / 10))
    const x = Math.max(0, Math.min(caret.x - width / 2, Math.max(caret.x, this.preferredSpan('x')) - width))
    graphics.fillRect({ x, y: caret.y, width, height: caret.height }, palette.caret)
  }

  /** The y at which a line starts, or would if it were shown. */
  topOf(line: number): number {
    const { sizes } = this.box
    return this.origin.y + sizes.startOf(Math.max(line, sizes.lines.from)).y
  }

  private insets(axis: Axis): number {
    const { right, top, bottom } = this.settings.padding
    return axis === 'x' ? this.origin.x + right : top + bottom
  }

  private createGutter(): Gutter | undefined {
    const { firstLineNumber } = this.settings
    return firstLineNumber === undefined
      ? undefined
      : new Gutter(this.settings, firstLineNumber, this.document.lineCount)
  }

  private sizeBox(): void {
    const { width = Infinity, lines, maxRows } = this.settings
    const lastLine = this.document.lineCount - 1
    const shown = { from: Math.min(lines?.from ?? 0, lastLine), to: Math.min(lines?.to ?? lastLine, lastLine) }
    this.box.setSize(Math.max(0, width - this.insets('x')), shown, maxRows)
  }
}
