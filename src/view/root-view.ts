import type { Color } from '../common/color.js'
import type { LineRange, Point, Rect } from '../common/geometry.js'
import { firstIndex } from '../common/search.js'
import type { Fold } from '../fold/fold.js'
import type { FoldTree } from '../fold/fold-tree.js'
import { OVERHANG } from '../layout/glyph-painter.js'
import type { Graphics } from '../layout/graphics.js'
import type { TextSettings } from '../layout/settings.js'
import type { Document } from '../model/document.js'
import type { BlockPresentation } from '../presentation/block-presentation.js'
import type { LinePresentation } from '../presentation/line-presentation.js'
import { comparePositions, type Position, type Presentation, type ShownRange } from '../presentation/presentation.js'
import { CompositeView, type PlacedChild } from './block/composite-view.js'
import type { LazyBoxView } from './block/lazy-box-view.js'
import type { LinesView } from './block/plain-view.js'
import { AT_START, type ParagraphVisitor } from './block-view.js'
import { Gutter } from './chrome/gutter.js'
import type { Inks, Painting } from './painting.js'
import type { Axis, Caret, Hit } from './view.js'
import { BlockFactory, createLinesView, type ViewSettings } from './view-factory.js'

/** What its settings and painters take. It may be the last to hold their fonts' tables. */
const ROOT_BYTES = 64_000

/** What a view shows: a document's lines, or the blocks that were made of it. */
export type Content =
  | { presentation: LinePresentation; folds: FoldTree; window: LineRange | undefined }
  | { presentation: BlockPresentation }

/** What is drawn besides the text and its selections. */
export interface Decorations {
  bands: (ShownRange & { color: Color })[]
  caret: Caret | undefined
}

/** The whole view: padding, then the gutter, then the body. It is the only view that the engine talks to. */
export class RootView extends CompositeView {
  protected readonly axis = 'y'
  readonly presentation: Presentation
  /** The body, if that is a document's lines. Only such a view has folds, and can follow changes. */
  readonly lines: LinesView | undefined
  private readonly body: LazyBoxView
  private gutter: Gutter | undefined

  constructor(
    readonly document: Document,
    content: Content,
    readonly settings: ViewSettings,
  ) {
    super(undefined)
    this.presentation = content.presentation
    if ('folds' in content)
      this.body = this.lines = createLinesView(this, settings, content.presentation, content.folds, content.window)
    else this.body = new BlockFactory(settings, content.presentation).createList(this)
    this.gutter = this.createGutter()
    this.setWidth(settings.width ?? Infinity)
  }

  get textSettings(): TextSettings {
    return this.settings.measurer.settings
  }

  /** The top left of the body. */
  get origin(): Point {
    const { left, top } = this.settings.padding
    return { x: left + (this.gutter?.width ?? 0), y: top }
  }

  get paragraphCount(): number {
    return this.body.paragraphCount
  }

  get rowCount(): number {
    return this.body.rowCount
  }

  get isTruncated(): boolean {
    return this.body.isTruncated
  }

  /** Whether some row would move if the view's width changed. */
  get dependsOnWidth(): boolean {
    return this.body.dependsOnWidth
  }

  /** How far ink may lie from its row. */
  get overhang(): number {
    return OVERHANG * Math.max(this.textSettings.painter.size, this.presentation.largestSize)
  }

  /** The memory that it holds once it has been released. */
  get bytes(): number {
    return ROOT_BYTES + this.presentation.bytes + this.body.bytes
  }

  override get contentWidth(): number {
    return this.width < Infinity ? Math.max(0, this.width - this.insets('x')) : this.body.preferredSpan('x')
  }

  override get childCount(): number {
    return 1
  }

  childIndexAt(): number {
    return 0
  }

  childIndexAtPoint(): number {
    return 0
  }

  preferredSpan(axis: Axis): number {
    return this.body.preferredSpan(axis) + this.insets(axis)
  }

  override minimumSpan(axis: Axis): number {
    return this.body.minimumSpan(axis) + this.insets(axis)
  }

  override maximumSpan(axis: Axis): number {
    return this.body.maximumSpan(axis) + this.insets(axis)
  }

  /** What the padding and the gutter take. */
  insets(axis: Axis): number {
    const { right, top, bottom } = this.settings.padding
    return axis === 'x' ? this.origin.x + right : top + bottom
  }

  /** The height, or `limit` if that is less, without laying out what lies below it. */
  heightUpTo(limit: number): number {
    return Math.min(limit, this.body.heightUpTo(Math.max(0, limit)) + this.insets('y'))
  }

  hasMoreRowsThan(count: number): boolean {
    return this.body.hasMoreRowsThan(count)
  }

  setWidth(width: number): void {
    const { maxRows } = this.settings
    this.width = width
    this.body.setWidth(Math.max(0, width - this.insets('x')))
    if (maxRows !== undefined) this.truncate(maxRows)
  }

  truncate(rows: number): void {
    this.body.truncate(rows)
  }

  /** More or fewer lines may need a gutter of another width, which leaves the body another. */
  override preferenceChanged(): void {
    const before = this.gutter?.width
    this.gutter = this.createGutter()
    if (this.gutter?.width !== before) this.setWidth(this.width)
  }

  override viewToModel(point: Point): Hit {
    const { x, y } = this.origin
    const hit = this.body.viewToModel({ x: point.x - x, y: point.y - y })
    const isBesideRows = point.y >= y && this.body.heightUpTo(point.y - y + 1) > point.y - y
    if (!this.gutter || point.x < 0 || point.x >= x || !isBesideRows) return hit
    const { paragraph, column, bias, row } = hit
    return { paragraph, column, bias, row, target: 'gutter' }
  }

  /** The top of the row that shows the first of some lines, or hides it, and the bottom of the last. */
  bandOf(lines: LineRange): [top: number, bottom: number] {
    const [top, bottom] = this.lines!.bandOf(lines)
    return [this.origin.y + top, this.origin.y + bottom]
  }

  /** Drops what can be made again quickly, when a request is over. */
  release(): void {
    this.body.release()
  }

  foldStartingOn(paragraph: number): Fold | undefined {
    return this.lines?.folds.foldStartingOn(paragraph)
  }

  /** Visits the paragraphs that reach in between two ys, in order. */
  forEachParagraph(top: number, bottom: number, visitor: ParagraphVisitor): void {
    this.visit(top, bottom, AT_START, visitor)
  }

  /** Paints every layer, bottom to top. */
  paintAll(graphics: Graphics, inks: Inks, { bands, caret }: Decorations = { bands: [], caret: undefined }): void {
    const { clip } = graphics
    const { tokensOf, palette } = inks
    // Tokenising and drawing each fill the processor's caches, so it is quicker not to alternate them.
    if (tokensOf) this.forEachParagraph(clip.y, clip.y + clip.height, (_, { paragraph }) => void tokensOf(paragraph))
    if (bands.length > 0) this.paintBands(graphics, bands)
    const painting: Painting = { ...inks, graphics, layer: 'background', overhang: this.overhang }
    this.paint(painting, AT_START)
    this.paint({ ...painting, layer: 'text' }, AT_START)
    if (this.gutter) this.paintGutter(painting, this.gutter)

    const box = caret && this.modelToView(caret)
    if (!box || box.hidden) return
    const width = Math.max(1, Math.round(this.textSettings.painter.size / 10))
    const x = Math.max(0, Math.min(box.x - width / 2, Math.max(box.x, this.shownWidth) - width))
    graphics.fillRect({ x, y: box.y, width, height: box.height }, palette.caret)
  }

  protected placed(): PlacedChild {
    const { x, y } = this.origin
    return { index: 0, view: this.body, x, y, paragraph: 0, row: 0, cell: undefined }
  }

  protected beside(): undefined {
    return undefined
  }

  protected firstBelow(): PlacedChild {
    return this.placed()
  }

  protected outermost(): PlacedChild {
    return this.placed()
  }

  private paintBands(graphics: Graphics, bands: Decorations['bands']): void {
    const { clip } = graphics
    const shown: (Pick<Rect, 'y' | 'height'> & { start: Position; end: Position })[] = []
    this.forEachParagraph(clip.y, clip.y + clip.height, (view, { paragraph, y }) => {
      for (const row of view.rows.slice(view.rowAt(clip.y - y), view.rowAt(clip.y + clip.height - y) + 1)) {
        // A row has its last character, or its place if it has none.
        const [start, end] = [row.start, Math.max(row.start, row.end - 1)].map((column) => ({ paragraph, column }))
        shown.push({ y: y + row.top, height: row.height, start, end })
      }
    })
    for (const { start, end, color } of bands) {
      const first = firstIndex(shown.length, (at) => comparePositions(shown[at].end, start) >= 0)
      const past = firstIndex(shown.length, (at) => comparePositions(shown[at].start, end) > 0)
      if (first >= past) continue
      let [top, bottom] = [Infinity, -Infinity]
      for (const { y, height } of shown.slice(first, past))
        [top, bottom] = [Math.min(top, y), Math.max(bottom, y + height)]
      graphics.fillRect({ x: clip.x, y: top, width: clip.width, height: bottom - top }, color)
    }
  }

  private paintGutter({ graphics, palette, overhang }: Painting, gutter: Gutter): void {
    const { clip } = graphics
    let lastTop = -Infinity
    this.forEachParagraph(clip.y - overhang, clip.y + clip.height + overhang, ({ rows }, { paragraph, y, cell }) => {
      // Paragraphs that stand side by side share one number.
      if (y <= lastTop || (cell && cell.column > 0)) return
      lastTop = y
      const line = this.presentation.lineOf(paragraph, 0)
      gutter.paintLine(
        graphics,
        palette,
        line,
        this.foldStartingOn(paragraph),
        this.settings.padding.left,
        y + rows[0].ascent,
      )
    })
  }

  private createGutter(): Gutter | undefined {
    const { firstLineNumber } = this.settings
    return firstLineNumber === undefined
      ? undefined
      : new Gutter(this.textSettings, firstLineNumber, this.document.lineCount)
  }
}
