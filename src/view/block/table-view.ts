import { colorOf } from '../../common/css-color.js'
import { tile, type SpanRequest } from '../../layout/tiling.js'
import type { TableBlock } from '../../presentation/blocks.js'
import type { BlockView, Cell, Place } from '../block-view.js'
import type { Painting } from '../painting.js'
import type { Axis } from '../view.js'
import { BoxView, type Children } from './box-view.js'

const RULE = 1

/** In font sizes. A column is not squeezed below the first if it has the text, nor held above the second by one word. */
const READABLE_WIDTH = 9
const LONGEST_WORD = 20

/** Its cells take the widths of the table's columns. */
class TableRowView extends BoxView {
  columnWidths: number[] = []

  constructor(
    parent: BlockView,
    private readonly index: number,
    create: Children,
  ) {
    super(parent, { axis: 'x' }, create)
  }

  protected override share(): number[] {
    return this.columnWidths
  }

  protected override cellOf(column: number): Cell {
    return { row: this.index, column }
  }
}

/** A box of rows, each a box of cells. Columns share the width by the spans of their cells, and take no more than they prefer. */
export class TableView extends BoxView {
  private columns: SpanRequest[] | undefined = undefined
  private columnWidths: number[] = []

  constructor(
    parent: BlockView | undefined,
    private readonly table: TableBlock,
    private readonly fontSize: number,
    createCell: (parent: BlockView, row: number, column: number) => BlockView,
  ) {
    // Each cell holds the rule above it and that on its left.
    const style = { padding: table.cellPadding, margin: { top: RULE, left: RULE } }
    const rowOf = (self: BlockView, count: number, row: number): BlockView =>
      new TableRowView(self, row, (rowView) =>
        Array.from(
          { length: count },
          (_, column) => new BoxView(rowView, style, (cell) => [createCell(cell, row, column)]),
        ),
      )
    super(parent, { margin: { right: RULE, bottom: RULE } }, (self) =>
      table.rows.map(({ cells }, row) => rowOf(self, cells.length, row)),
    )
  }

  override maximumSpan(axis: Axis): number {
    return this.preferredSpan(axis)
  }

  override resizeWeight(axis: Axis): number {
    return Number(axis === 'x')
  }

  /** Columns that do not fit readably stick out on the right. */
  override setWidth(width: number): void {
    this.columnWidths = tile(width - RULE, this.measureColumns())
    for (const row of this.children as TableRowView[]) row.columnWidths = this.columnWidths
    super.setWidth(this.columnWidths.reduce((sum, each) => sum + each, RULE))
  }

  override paint(painting: Painting, at: Place): void {
    if (painting.layer === 'background') this.paintGrid(painting, at)
    super.paint(painting, at)
  }

  protected override measure(): { minimum: number; preferred: number } {
    const total = (span: 'minimum' | 'preferred'): number =>
      this.measureColumns().reduce((sum, column) => sum + column[span], RULE)
    return { minimum: total('minimum'), preferred: total('preferred') }
  }

  private measureColumns(): SpanRequest[] {
    if (this.columns) return this.columns
    const columns: SpanRequest[] = []
    for (const row of this.children as TableRowView[]) {
      for (let index = 0; index < row.childCount; index++) {
        const cell = row.child(index)
        const preferred = Math.ceil(cell.preferredSpan('x'))
        const readable = Math.max(
          READABLE_WIDTH * this.fontSize,
          Math.min(LONGEST_WORD * this.fontSize, cell.minimumSpan('x')),
        )
        const minimum = cell.resizeWeight('x') > 0 ? Math.min(preferred, Math.ceil(readable)) : preferred
        const column = (columns[index] ??= { minimum: 0, preferred: 0, maximum: 0, weight: 1 })
        column.minimum = Math.max(column.minimum, minimum)
        column.maximum = column.preferred = Math.max(column.preferred, preferred)
      }
    }
    return (this.columns = columns)
  }

  private paintGrid({ graphics }: Painting, at: Place): void {
    const { clip } = graphics
    const { width } = this
    const color = colorOf(this.table.ruleColor)
    for (
      let row = this.firstBelow(clip.y - at.y);
      row && at.y + row.y < clip.y + clip.height;
      row = this.beside(row, true)
    ) {
      const [y, height] = [at.y + row.y, row.view.preferredSpan('y')]
      const { background } = this.table.rows[row.index]
      if (background) graphics.fillRect({ x: at.x, y, width, height }, colorOf(background))
      graphics.fillRect({ x: at.x, y, width, height: RULE }, color)
      if (row.index === this.childCount - 1) graphics.fillRect({ x: at.x, y: y + height, width, height: RULE }, color)
      for (
        let column = 0, x = at.x;
        column <= this.columnWidths.length && x <= clip.x + clip.width;
        x += this.columnWidths[column++]
      )
        graphics.fillRect({ x, y: y + RULE, width: RULE, height: Math.max(0, height - RULE) }, color)
    }
  }
}
