import type { LineRange, Point, Range, Rect } from '../common/geometry.js'
import { firstIndex } from '../common/search.js'
import type { FoldTree } from '../fold/fold-tree.js'
import type { Document, DocumentEvent } from '../model/document.js'
import type { Flow } from './flowed-line.js'
import { OVERHANG } from '../layout/glyph-painter.js'
import { LineSizes } from './line-sizes.js'
import { ParagraphCache } from './paragraph-cache.js'
import type { ParagraphView } from './paragraph-view.js'
import type { Placeholder } from './placeholder.js'
import type { TextSettings } from './settings.js'
import { TabExpander } from './tab-expander.js'
import { forward, View, type Axis, type Caret, type CaretBox, type Hit, type Painting } from './view.js'

/** Makes the views that a box holds. */
export interface ChildFactory {
  readonly settings: TextSettings
  createParagraph(line: number, flow: Flow, placeholder: Placeholder | undefined, cutAfter?: number): ParagraphView
  createPlaceholder(line: number, folds: FoldTree): Placeholder | undefined
  createLabel(text: string): View
}

/** A child, and where it lies in the box. */
export interface PlacedLine {
  line: number
  paragraph: ParagraphView
  /** The offset of the line. */
  start: number
  y: number
  row: number
}

/** Stacks a document's shown lines from top to bottom, and finds one by offset, by row or by y. */
export abstract class BoxView extends View implements Flow {
  readonly settings: TextSettings
  readonly tabs: TabExpander
  allottedWidth = Infinity
  sizes!: LineSizes
  /** The first code point without a glyph in the lines that answers have come from since `endRequest`. */
  missing: number | undefined
  private cache = new ParagraphCache()
  /** How many rows the last line keeps, if `maxRows` has cut the text short. */
  private cutAfter: number | undefined

  constructor(
    parent: View,
    protected readonly document: Document,
    public folds: FoldTree,
    private readonly factory: ChildFactory,
  ) {
    super(parent)
    this.settings = factory.settings
    this.tabs = new TabExpander(this.settings)
  }

  abstract get wrapWidth(): number

  /** The height of every line, if that is known without laying it out. */
  protected abstract get knownLineHeight(): number | undefined

  get isTruncated(): boolean {
    return this.cutAfter !== undefined
  }

  /** How far ink may lie from its row. */
  get overhang(): number {
    return OVERHANG * Math.max(this.settings.painter.size, this.document.spans.largestSize)
  }

  /** Lays the box out afresh: at a width, which may be infinite, with only some lines, and up to so many rows. */
  setSize(width: number, lines: LineRange, maxRows = Infinity): void {
    this.allottedWidth = width
    this.cutAfter = undefined
    this.cache = new ParagraphCache()
    // Without folds, each line has a row, so no more lines than rows can matter.
    const reach = this.folds.folds.length === 0 ? lines.from + maxRows : Infinity
    this.showLines({ from: lines.from, to: Math.min(lines.to, reach) })
    const next = this.sizes.lineOfRow(maxRows === Infinity ? -1 : maxRows)
    if (next === undefined) return
    const last = this.sizes.lineOfRow(maxRows - 1)!
    const cutsText = next === last || this.document.lineStart(next) < this.document.length
    this.cutAfter = cutsText ? maxRows - this.sizes.startOf(last).row : undefined
    this.cache.replace(last, 1, 1)
    this.showLines({ from: this.sizes.lines.from, to: last })
  }

  preferredSpan(axis: Axis): number {
    return axis === 'x' ? this.alignmentWidth() : this.sizes.height
  }

  override minimumSpan(axis: Axis): number {
    return axis === 'x' ? this.sizes.minimumWidth : this.sizes.height
  }

  override maximumSpan(axis: Axis): number {
    return axis === 'x' ? this.sizes.naturalWidth : this.sizes.height
  }

  alignmentWidth(): number {
    return this.allottedWidth < Infinity ? this.allottedWidth : this.sizes.naturalWidth
  }

  createLabel(text: string): View {
    return this.factory.createLabel(text)
  }

  placed(line: number): PlacedLine {
    const { y, row } = this.sizes.startOf(line)
    return { line, paragraph: this.answerFrom(line), start: this.document.lineStart(line), y, row }
  }

  /** The line that holds `offset`, or the nearest shown one before it, or else the first. */
  placedAtOffset(offset: number): PlacedLine {
    return this.placed(this.sizes.shownAtOrBefore(Math.max(this.document.lineAt(offset), this.sizes.lines.from)))
  }

  /** The shown lines from `first` on, for as long as they start above `bottom`. */
  *linesFrom(first: PlacedLine, bottom = Infinity): Iterable<PlacedLine> {
    const { document, sizes } = this
    const { to } = sizes.lines
    for (let placed = first; ;) {
      yield placed
      const { paragraph } = placed
      const y = placed.y + paragraph.preferredSpan('y')
      const row = placed.row + paragraph.rows.length
      if (placed.line === to || y >= bottom) return
      const line = paragraph.placeholder ? sizes.lineOfRow(row) : placed.line + 1
      if (line === undefined) return
      const start = paragraph.placeholder
        ? document.lineStart(line)
        : placed.start + document.lineWithEnd(placed.line).length
      placed = { line, paragraph: this.answerFrom(line), start, y, row }
    }
  }

  linesAcross(top: number, bottom: number): Iterable<PlacedLine> {
    return this.linesFrom(this.placed(this.sizes.lineAtY(top)), bottom)
  }

  modelToView({ offset, bias }: Caret): CaretBox {
    const { line, paragraph, start, y, row } = this.placedAtOffset(offset)
    const askedLine = this.document.lineAt(offset)
    let box: CaretBox
    if (askedLine === line) box = paragraph.modelToView({ offset: offset - start, bias })
    else if (askedLine > line && this.isFoldedUnder(askedLine, line))
      box = { ...paragraph.placeholderBox(), offset: offset - start, bias }
    else box = { ...paragraph.modelToView(forward(askedLine < line ? 0 : Infinity)), hidden: true }
    return { ...box, offset: start + box.offset, y: y + box.y, row: row + box.row }
  }

  *rangeToView({ start: from, end: to }: Range): Iterable<Rect> {
    const firstLine = this.document.lineAt(from)
    for (const { line, paragraph, start, y } of this.linesFrom(this.placedAtOffset(from))) {
      if (start > to || (start === to && to > from)) return
      if (line < firstLine) continue
      for (const rect of paragraph.rangeToView({ start: from - start, end: to - start }))
        yield { ...rect, y: y + rect.y }
    }
  }

  viewToModel({ x, y }: Point): Hit {
    const placed = this.placed(this.sizes.lineAtY(y))
    const hit = placed.paragraph.viewToModel({ x, y: y - placed.y })
    const [offset, row] = [placed.start + hit.offset, placed.row + hit.row]
    const isInside = y >= 0 && y < placed.y + placed.paragraph.preferredSpan('y')
    return isInside ? { ...hit, offset, row } : { offset, row, bias: hit.bias, target: 'blank' }
  }

  paint(painting: Painting, origin: Point): void {
    const { graphics, selections, layer } = painting
    if (
      layer === 'background' &&
      selections.length === 0 &&
      this.document.spans.isEmpty &&
      this.folds.folds.length === 0
    )
      return
    const top = graphics.clip.y - origin.y
    const reach = this.overhang
    const bottom = top + graphics.clip.height
    const lines = [...this.linesAcross(top - reach, bottom + reach)]
    // Tokenising and drawing each fill the processor's caches, so it is quicker not to alternate them.
    for (const { line, paragraph, y } of lines)
      if (layer === 'text' && y < bottom && y + paragraph.preferredSpan('y') > top) painting.syntaxColors(line)
    for (const { line, paragraph, start, y } of lines) {
      const end = start + paragraph.length
      const first = firstIndex(selections.length, (at) => selections[at].end > start)
      const past = firstIndex(selections.length, (at) => selections[at].start > end)
      const inColumns = selections
        .slice(first, past)
        .map((range) => ({ start: range.start - start, end: range.end - start }))
      let colors: Uint32Array | undefined | null = null
      // Asked for only by a glyph that is drawn, so that no line past the picture is tokenised.
      const syntaxColors = (): Uint32Array | undefined =>
        colors === null ? (colors = painting.syntaxColors(line)) : colors
      paragraph.paint({ ...painting, selections: inColumns, syntaxColors }, { x: origin.x, y: origin.y + y })
    }
  }

  /** Follows an edit: the children of the lines that went are removed, and those of the new ones are inserted. */
  replaceUpdate({ firstLine, removedLines, addedLines }: DocumentEvent): void {
    this.replaceChildren(firstLine, removedLines, addedLines)
  }

  /** Follows a change of style in these lines. */
  changedUpdate({ from, to }: LineRange): void {
    this.replaceChildren(from, to - from + 1, to - from + 1)
  }

  /** Follows a change to the fold that spans these lines. */
  foldUpdate(lines: LineRange): void {
    this.replaceChildren(lines.from, 1, 1)
    this.applyFolds(lines)
  }

  /** Takes other folds, of which only those that differ cost any layout. */
  setFolds(folds: FoldTree): void {
    if (folds === this.folds) return
    const differences = folds.differencesFrom(this.folds)
    this.folds = folds
    // Placeholders hold their folds.
    this.cache = new ParagraphCache()
    for (const { from } of differences) this.sizes.replace(from, 1, 1, this.knownLineHeight)
    this.applyFolds(this.sizes.lines)
    this.preferenceChanged()
  }

  endRequest(): void {
    this.missing = undefined
    this.cache.trim()
  }

  private replaceChildren(from: number, removed: number, added: number): void {
    this.cache.replace(from, removed, added)
    this.sizes.replace(from, removed, added, this.knownLineHeight)
    this.applyFolds({ from, to: from + added - 1 })
    this.preferenceChanged()
  }

  private applyFolds(lines: LineRange): void {
    this.sizes.setHidden(lines, false)
    for (const hidden of this.folds.hiddenRanges(lines)) this.sizes.setHidden(hidden, true)
  }

  private showLines(lines: LineRange): void {
    this.sizes = new LineSizes(lines, this.knownLineHeight, (line) => this.childAt(line))
    this.applyFolds(lines)
    if (this.sizes.lineOfRow(0) !== undefined) return
    // A fold hides every line asked for, so the line that holds its placeholder stands for them.
    let header = lines.from
    for (let hidden; (hidden = this.folds.hiddenRanges({ from: header, to: header }).at(0));) header = hidden.from - 1
    this.showLines({ from: header, to: lines.to })
  }

  private isFoldedUnder(line: number, header: number): boolean {
    const fold = this.folds.foldStartingOn(header)
    return line <= this.sizes.lines.to || (fold !== undefined && fold.collapsed && line <= fold.endLine)
  }

  private answerFrom(line: number): ParagraphView {
    const paragraph = this.childAt(line)
    this.missing ??= paragraph.missing
    return paragraph
  }

  private childAt(line: number): ParagraphView {
    const { cache, factory } = this
    const cutAfter = this.isTruncated && line === this.sizes.lines.to ? this.cutAfter : undefined
    return (
      cache.get(line) ??
      cache.set(line, factory.createParagraph(line, this, factory.createPlaceholder(line, this.folds), cutAfter))
    )
  }
}
