// The views of a document's lines, with their folds. They follow edits by laying out again only the lines touched.
import type { LineRange } from '../../common/geometry.js'
import type { FoldChange } from '../../fold/fold.js'
import type { FoldTree } from '../../fold/fold-tree.js'
import type { Measurer } from '../../layout/measured-paragraph.js'
import { rowHeightOf } from '../../layout/row-stack.js'
import type { DocumentEvent } from '../../model/document.js'
import type { LinePresentation } from '../../presentation/line-presentation.js'
import type { BlockView, Move } from '../block-view.js'
import { ParagraphView, type Trimmings } from '../inline/paragraph-view.js'
import { Placeholder } from '../inline/placeholder.js'
import type { Caret, CaretBox } from '../view.js'
import { LazyBoxView } from './lazy-box-view.js'

/** A line this long is kept between requests. */
const DEAR_LENGTH = 20_000

/** What the views of a drawn or hit row hold, apart from the stops of its characters. */
const ROW_BYTES = 800

export interface Lines {
  presentation: LinePresentation
  folds: FoldTree
  measurer: Measurer
  /** Absent if all are shown. */
  window: LineRange | undefined
  maxRows: number | undefined
}

/** A box whose children are a document's lines. */
export abstract class LinesView extends LazyBoxView {
  folds: FoldTree
  protected abstract readonly trimmings: Trimmings

  constructor(
    parent: BlockView | undefined,
    readonly lines: Lines,
  ) {
    super(parent)
    this.folds = lines.folds
  }

  get paragraphCount(): number {
    return this.lines.presentation.paragraphCount
  }

  override get bytes(): number {
    let bytes = super.bytes
    for (const { measured, rowCount } of this.kept.values() as Iterable<ParagraphView>)
      bytes += measured.bytes + 8 * measured.length + ROW_BYTES * rowCount
    return bytes
  }

  override child(line: number): ParagraphView {
    return super.child(line) as ParagraphView
  }

  /** A caret that a fold hides keeps its position, and stands at the placeholder. */
  override modelToView(caret: Caret): CaretBox {
    const header = this.headerOver(caret)
    if (header === undefined) return super.modelToView(caret)
    const { paragraph, column, bias } = caret
    return { ...this.boxIn(this.child(header).placeholderBox(), this.placed(header)), paragraph, column, bias }
  }

  override nextVisualPosition(caret: Caret, move: Move, goalX: number): Caret | undefined {
    const header = this.headerOver(caret)
    if (header === undefined) return super.nextVisualPosition(this.modelToView(caret), move, goalX)
    const end: Caret = { paragraph: header, column: this.child(header).rows.at(-1)!.end, bias: 'forward' }
    // Stepping back out of a fold lands at the end of its first line, without crossing a grapheme as well.
    const stepsBack = (move === 'left' || move === 'right') && !this.leadsOn(end, move)
    return stepsBack ? end : super.nextVisualPosition(end, move, goalX)
  }

  override hasMoreRowsThan(count: number): boolean {
    const { from, to } = this.sizes.range
    return (this.folds.folds.length === 0 && to - from >= count) || super.hasMoreRowsThan(count)
  }

  /** The top of the row that shows the first of some lines, or hides it, and the bottom of the last. */
  bandOf({ from, to }: LineRange): [top: number, bottom: number] {
    const { sizes } = this
    return [sizes.startOf(sizes.shownAtOrBefore(from)).y, sizes.startOf(to + 1).y]
  }

  /** Follows an edit: the children of the lines that went are removed, and those of the new ones are inserted. */
  replaceUpdate({ firstLine, removedLines, addedLines }: DocumentEvent, refolded: FoldChange | undefined): void {
    this.replaceChildren(firstLine, removedLines, addedLines)
    if (refolded) this.foldUpdate(refolded)
    this.preferenceChanged()
  }

  /** Follows a change of style in these lines. */
  changedUpdate({ from, to }: LineRange): void {
    this.replaceChildren(from, to - from + 1, to - from + 1)
  }

  /** Follows a change to the folds, which may be others than before. */
  foldUpdate(change: FoldChange, folds = this.folds): void {
    this.folds = folds
    for (const line of change.startLines) this.forgetChildren(line, 1, 1)
    this.applyFolds(change)
  }

  override release(): void {
    this.lines.presentation.forget()
    this.keepOnly((child) => this.isDear(child))
  }

  get range(): LineRange {
    const { window, maxRows = Infinity } = this.lines
    const lastLine = this.paragraphCount - 1
    let from = Math.min(window?.from ?? 0, lastLine)
    const to = Math.min(window?.to ?? lastLine, lastLine)
    // Without folds, each line has a row, so no more lines than rows can matter.
    if (this.folds.folds.length === 0) return { from, to: Math.min(to, from + maxRows) }
    // If folds hide every line asked for, the line that holds the placeholder stands for them.
    let firstShown = from
    for (const hidden of this.hiddenIn({ from, to }))
      if (hidden.from <= firstShown) firstShown = Math.max(firstShown, hidden.to + 1)
    for (let hidden; firstShown > to && (hidden = this.hiddenIn({ from, to: from }).at(0));) from = hidden.from - 1
    return { from, to }
  }

  protected createChild(line: number): BlockView {
    const { presentation, measurer } = this.lines
    const { settings } = measurer
    const paragraph = presentation.paragraph(line)
    const fold = this.folds.folds.length > 0 ? this.folds.foldStartingOn(line) : undefined
    const trimmings = fold?.collapsed
      ? { ...this.trimmings, placeholder: new Placeholder(fold.placeholder, settings) }
      : this.trimmings
    return new ParagraphView(this, measurer.measure(paragraph), paragraph.align ?? settings.align, trimmings)
  }

  protected firstParagraphOf(line: number): number {
    return line
  }

  protected holderOf(paragraph: number): number {
    return paragraph
  }

  /** A final line end opens an empty line, which is no loss. */
  protected hasTextFrom(line: number): boolean {
    const { document } = this.lines.presentation
    return document.lineStart(line) < document.length
  }

  hiddenIn(range: LineRange): LineRange[] {
    return this.folds.folds.length > 0 ? this.folds.hiddenRanges(range) : []
  }

  protected hidesNext(child: BlockView): boolean {
    return (child as ParagraphView).hasPlaceholder
  }

  protected override isDear(child: BlockView): boolean {
    return (child as ParagraphView).length > DEAR_LENGTH
  }

  /** The shown line under whose fold a caret is hidden, if it is. */
  private headerOver(caret: Caret): number | undefined {
    const line = this.childIndexAt(caret)
    if (caret.paragraph <= line) return undefined
    const fold = this.folds.foldStartingOn(line)
    return caret.paragraph < this.childCount || (fold?.collapsed && caret.paragraph <= fold.endLine) ? line : undefined
  }

  private replaceChildren(from: number, removed: number, added: number): void {
    this.lines.presentation.forget()
    this.forgetChildren(from, removed, added)
    this.applyFolds({ from, to: from + added - 1 })
  }

  private forgetChildren(from: number, removed: number, added: number): void {
    this.sizes.replace(from, removed, added, this.knownHeight)
    if (removed === 1 && added === 1) return void this.kept.delete(from)
    const others = [...this.kept].filter(([line]) => line < from || line >= from + removed)
    this.kept = new Map(others.map(([line, child]) => [line < from ? line : line + added - removed, child]))
  }

  private applyFolds(lines: LineRange): void {
    this.sizes.setHidden(lines, false)
    for (const hidden of this.hiddenIn(lines)) this.sizes.setHidden(hidden, true)
  }
}

/** Lines that never wrap. In one font each is a row of known height, so finding one lays out none before it. */
export class PlainView extends LinesView {
  /** Where rows are counted out, a line that is too long loses its end as openly as the text does. */
  protected readonly trimmings = { cutsOverflow: this.lines.maxRows !== undefined }

  override resizeWeight(): number {
    return 0
  }

  protected get knownHeight(): number | undefined {
    const { presentation, measurer } = this.lines
    return presentation.spans.isEmpty && measurer.settings.lineHeight !== 'normal'
      ? rowHeightOf(measurer.settings)
      : undefined
  }
}

/** Lines that wrap at the box's width, so that a line's height is known only once it has been laid out. */
export class WrappedPlainView extends LinesView {
  protected readonly trimmings = {}

  protected get knownHeight(): undefined {
    return undefined
  }
}
