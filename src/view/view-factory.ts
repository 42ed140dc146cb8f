// Chooses and makes the view for each kind of content.
import type { LineRange } from '../common/geometry.js'
import type { FoldTree } from '../fold/fold-tree.js'
import { Measurer } from '../layout/measured-paragraph.js'
import { onGrid } from '../layout/row-stack.js'
import { PLAIN } from '../model/spans.js'
import type { BlockPresentation } from '../presentation/block-presentation.js'
import type { Block, Insets, ParagraphBlock } from '../presentation/blocks.js'
import type { LinePresentation } from '../presentation/line-presentation.js'
import { BlockListView } from './block/block-list-view.js'
import { BoxView } from './block/box-view.js'
import { PlainView, WrappedPlainView, type LinesView } from './block/plain-view.js'
import { TableView } from './block/table-view.js'
import type { BlockView } from './block-view.js'
import { Label } from './inline/label.js'
import { ParagraphView } from './inline/paragraph-view.js'

export interface ViewSettings {
  measurer: Measurer
  width: number | undefined
  padding: Insets
  /** The number of line 0, if there is a gutter. */
  firstLineNumber: number | undefined
  maxRows: number | undefined
}

export function createLinesView(
  parent: BlockView | undefined,
  { measurer, width, maxRows }: ViewSettings,
  presentation: LinePresentation,
  folds: FoldTree,
  window: LineRange | undefined,
): LinesView {
  const lines = { presentation, folds, measurer, window, maxRows }
  return measurer.settings.wrap === 'none' || width === undefined
    ? new PlainView(parent, lines)
    : new WrappedPlainView(parent, lines)
}

/** Makes the views of a presentation's blocks. */
export class BlockFactory {
  private readonly measurers = new Map<string, Measurer>()

  constructor(
    private readonly settings: ViewSettings,
    private readonly presentation: BlockPresentation,
  ) {}

  createList(parent: BlockView | undefined): BlockListView {
    return new BlockListView(parent, this.presentation.blocks, (list, block, first) =>
      this.create(list, block, { next: first }),
    )
  }

  /** `paragraphs.next` is the index of the block's first paragraph, and is moved past its last. */
  private create(parent: BlockView, block: Block, paragraphs: { next: number }): BlockView {
    if (block.kind === 'paragraph') return this.createParagraph(parent, block, paragraphs.next++)
    if (block.kind === 'box')
      return new BoxView(parent, block, (box) => block.children.map((child) => this.create(box, child, paragraphs)))
    return new TableView(parent, block, this.settings.measurer.settings.painter.size, (cell, row, column) =>
      this.create(cell, block.rows[row].cells[column], paragraphs),
    )
  }

  private createParagraph(parent: BlockView, block: ParagraphBlock, index: number): ParagraphView {
    const { maxRows } = this.settings
    const text = this.settings.measurer.settings
    const paragraph = this.presentation.paragraph(index)
    const measured = this.measurerFor(block).measure(paragraph)
    const markers = block.markers?.map(({ text: marker, style, distance }) => ({
      label: new Label(marker, text, style, measured.rtl),
      distance,
    }))
    const cutsOverflow = maxRows !== undefined && text.wrap === 'none'
    return new ParagraphView(parent, measured, paragraph.align ?? block.align ?? text.align, { markers, cutsOverflow })
  }

  private measurerFor({
    style = PLAIN,
    lineHeight,
    direction,
    wrap,
    onGrid: isOnGrid = false,
  }: ParagraphBlock): Measurer {
    const { bold, italic, weight, family, size } = style
    const key = [bold, italic, weight, family, size, lineHeight, direction, wrap, isOnGrid].join()
    let measurer = this.measurers.get(key)
    if (measurer) return measurer
    const base = this.settings.measurer.settings
    const painter = base.painter.derive(style, size ?? base.painter.size)
    const scaled =
      base.lineHeight === 'normal' ? 'normal' : onGrid((base.lineHeight * painter.size) / base.painter.size)
    measurer = new Measurer({
      ...base,
      painter,
      lineHeight: lineHeight === undefined ? scaled : onGrid(lineHeight),
      direction: direction ?? base.direction,
      // A request that asks for other wrapping than the usual gets it everywhere.
      wrap: base.wrap === 'word' ? (wrap ?? base.wrap) : base.wrap,
      onGrid: isOnGrid,
    })
    this.measurers.set(key, measurer)
    return measurer
  }
}
