import type { Range } from '../../common/geometry.js'
import { firstIndex } from '../../common/search.js'
import { PLAIN, type TextStyle } from '../../model/spans.js'

/** Cells of one style that show the source from `start` to `end`, which is empty for a repeat. */
export interface Cells extends Range {
  column: number
  width: number
  text: string
  style: TextStyle
  /** `narrow` text has one UTF-16 unit in each cell. A `cluster` is one grapheme. A `tab` is blank. */
  kind: 'narrow' | 'cluster' | 'tab'
}

const endOf = ({ column, width }: Cells): number => column + width

/** What is left of the cells between two columns. Nothing is left of part of a wide character. */
function cut(cells: Cells, from: number, to: number): Cells[] {
  const [skip, keep] = [Math.max(0, from - cells.column), Math.min(cells.width, to - cells.column)]
  if (skip === 0 && keep === cells.width) return [cells]
  if (keep <= skip || cells.kind !== 'narrow') return []
  const { column, text, style, kind } = cells
  const [start, end] = [Math.min(cells.start + skip, cells.end), Math.min(cells.start + keep, cells.end)]
  const [width, part] = [keep - skip, text.slice(skip, keep)]
  return [{ column: column + skip, width, text: part, style, kind, start, end }]
}

/** One line of a screen. It holds only what was written, so empty cells cost nothing. */
export class Line {
  /** From left to right, with gaps. */
  cells: Cells[] = []
  /** Whether text ran on into it from the line above. */
  isContinued = false

  /** `origin` is the offset at which the cursor first came to it. */
  constructor(readonly origin: number) {}

  get width(): number {
    return this.cells.length > 0 ? endOf(this.cells[this.cells.length - 1]) : 0
  }

  write(cells: Cells): void {
    if (cells.column >= this.width) this.cells.push(cells)
    else this.replace(cells.column, endOf(cells), [cells])
  }

  /** Remembers which tab made a gap at the line's end, so that the gap can be selected. */
  markTab(column: number, width: number, start: number): void {
    if (column < this.width) return
    this.cells.push({ column, width, text: ' '.repeat(width), style: PLAIN, kind: 'tab', start, end: start + 1 })
  }

  erase(from: number, to: number): void {
    this.replace(from, to, [])
  }

  /** Moves everything from a column on to the right, or to the left over what is there. */
  shift(column: number, distance: number, edge: number): void {
    const { cells } = this
    this.erase(column, column + Math.max(0, -distance))
    for (let at = this.indexAt(column); at < cells.length; at++) cells[at].column += distance
    this.erase(edge, Infinity)
  }

  /** Adds a mark that takes no cell to the character that ends at a column. */
  attach(column: number, mark: string, start: number): void {
    const holder = this.cells.at(this.indexAt(column - 1))
    if (!holder || holder.kind === 'tab' || holder.column >= column) return
    const [last] = holder.kind === 'narrow' ? cut(holder, column - 1, column) : [holder]
    const end = last.end === start ? start + mark.length : last.end
    this.write({ ...last, text: last.text + mark, kind: 'cluster', end })
  }

  /** Of the first cells that reach past a column. */
  private indexAt(column: number): number {
    const { cells } = this
    return firstIndex(cells.length, (at) => endOf(cells[at]) > column)
  }

  private replace(from: number, to: number, written: Cells[]): void {
    const { cells } = this
    const [first, past] = [this.indexAt(from), firstIndex(cells.length, (at) => cells[at].column >= to)]
    const kept =
      first < past ? [...cut(cells[first], 0, from), ...written, ...cut(cells[past - 1], to, Infinity)] : written
    cells.splice(first, Math.max(0, past - first), ...kept)
  }
}
