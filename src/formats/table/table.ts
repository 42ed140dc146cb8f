import { cssOf, fade } from '../../common/color.js'
import type { Range } from '../../common/geometry.js'
import { checkLimit } from '../../common/limits.js'
import type { TextStyle } from '../../model/spans.js'
import type { Block, ParagraphBlock, TableBlock } from '../../presentation/blocks.js'
import { ShownTextBuilder, type ShownText } from '../../presentation/shown-text.js'
import type { Format, FormatInput } from '../format.js'
import { isFilled, readRecords, type Cell, type Dialect, type TableRecord } from './records.js'
import { countHeaders, countTitles, isNumber, numericColumns, readOpening, SAMPLE_RECORDS } from './structure.js'

/** Where only the top of a table is wanted, so is only its left: no view is wide enough for more columns. */
const MOST_COLUMNS_AT_TOP = 100
const BREAKS = /\r\n?|\n/g
const BOLD: TextStyle = { bold: true }

/** Shows CSV, TSV and their like as a grid, below any title that they have. */
export const tableFormat: Format = (input) => {
  const { text, rowsWanted, limits } = input
  const { dialect, comments, start } = readOpening(text, input.delimiter, Math.min(rowsWanted, limits.rows))
  const writer = new TableWriter(input, dialect)
  const records: TableRecord[] = []
  let cellCount = 0
  const checkFields = (count: number): void => checkCells(input, count)
  const count = Math.max(SAMPLE_RECORDS, Math.ceil(rowsWanted))
  for (const record of readRecords(text, dialect, { start, count, checkFields })) {
    if (rowsWanted < Infinity) record.cells = record.cells.slice(0, MOST_COLUMNS_AT_TOP)
    checkCells(input, (cellCount += record.cells.length))
    records.push(record)
  }
  const titles = records.splice(0, countTitles(text, records))
  const blocks = writer.heading(comments, titles)
  return records.length > 0 ? [...blocks, writer.table(records)] : blocks
}

function checkCells({ limits }: FormatInput, count: number): void {
  checkLimit(limits, 'rows', count, 'Each line of each cell of a table is a row. Ask for a thumbnail, or send fewer.')
}

const paragraphOf = (content: ShownText): ParagraphBlock => ({ kind: 'paragraph', content })

class TableWriter {
  private readonly breaksAndEscapes: RegExp
  private lineCount = 0

  constructor(
    private readonly input: FormatInput,
    dialect: Dialect,
  ) {
    this.breaksAndEscapes = dialect.escapesWithBackslash ? /\r\n?|\n|\\[\\"]/g : /\r\n?|\n|""/g
  }

  /** The first title is bold, and all else above the table is faint. */
  heading(comments: Range[], titles: TableRecord[]): Block[] {
    const { theme, fontSize, text } = this.input
    const faint = { color: cssOf(fade(theme.foreground, 0.7)) }
    const lines = [
      ...comments.filter(({ start, end }) => start < end).map((range) => [{ ...range, isQuoted: false }]),
      ...titles.map(({ cells }) => cells.filter(isFilled)),
    ]
    const children = lines.flatMap((cells, index) => {
      const style = index === 0 && text[cells[0].start] !== '#' && comments.length === 0 ? BOLD : faint
      // Without quotes, a delimiter in a title is most likely its punctuation.
      const whole = { start: cells[0].start, end: cells[cells.length - 1].end, isQuoted: false }
      const parts = cells.some(({ isQuoted }) => isQuoted) ? cells : [whole]
      return this.linesOf(parts).map((content) => ({ ...paragraphOf(content), style }))
    })
    return children.length > 0 ? [{ kind: 'box', children, margin: { bottom: Math.round(fontSize / 2) } }] : []
  }

  table(records: TableRecord[]): TableBlock {
    const { text, theme, fontSize, rowsWanted } = this.input
    const numeric = numericColumns(text, records)
    const headers = countHeaders(text, records, numeric)
    const [stripe, shade, ruleColor] = [0.04, 0.09, 0.2].map((share) => cssOf(fade(theme.foreground, share)))
    const rows = records.slice(0, Math.ceil(rowsWanted)).map((record, index) => {
      const isHeading = index < headers
      const cells = record.cells.map((cell, column) => this.cell(cell, isHeading, numeric[column]))
      return { cells, background: isHeading ? shade : (index - headers) % 2 === 1 ? stripe : undefined }
    })
    const [across, down] = [Math.round(0.6 * fontSize), Math.round(0.25 * fontSize)]
    return { kind: 'table', rows, ruleColor, cellPadding: { top: down, right: across, bottom: down, left: across } }
  }

  private cell(cell: Cell, isHeading: boolean, isNumeric: boolean): Block {
    const children = this.linesOf([cell]).map(paragraphOf)
    for (const paragraph of children) {
      if (isHeading) paragraph.style = BOLD
      if (isNumeric) paragraph.align = 'right'
      // A number that wraps would read as two.
      if (isNumeric && isNumber(this.input.text, cell)) paragraph.wrap = 'none'
    }
    return children.length === 1 ? children[0] : { kind: 'box', children }
  }

  /** The cells side by side, cut at their line ends. */
  private linesOf(cells: Cell[]): ShownText[] {
    const { text, rowsWanted } = this.input
    const lines: ShownText[] = []
    let builder = new ShownTextBuilder(cells[0].start)
    for (const { start, end, isQuoted } of cells) {
      if (builder.length > 0) builder.replace({ start, end: start }, ' ')
      let at = start
      for (const { 0: found, index } of text.slice(start, end).matchAll(isQuoted ? this.breaksAndEscapes : BREAKS)) {
        builder.copy(at, text.slice(at, start + index))
        at = start + index + found.length
        if (!/[\r\n]/.test(found)) builder.replace({ start: start + index, end: at }, found[1])
        else if (lines.push(this.finish(builder)) >= rowsWanted) return lines
        else builder = new ShownTextBuilder(at)
      }
      builder.copy(at, text.slice(at, end))
    }
    return [...lines, this.finish(builder)]
  }

  private finish(builder: ShownTextBuilder): ShownText {
    checkCells(this.input, ++this.lineCount)
    return builder.build()
  }
}
