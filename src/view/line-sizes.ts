import type { LineRange } from '../common/geometry.js'
import { SumTree } from '../model/sum-tree.js'
import type { ParagraphView } from './paragraph-view.js'

// The columns that add up.
const ROWS = 0
const HEIGHT = 1
const UNSIZED = 2
const UNMEASURED = 3
// The columns that keep their maximum.
const NATURAL_WIDTH = 4
const MINIMUM_WIDTH = 5
const ALIGNMENT = 6
const COLUMNS = { count: 7, sums: 4 }

function entryOf(paragraph: ParagraphView): number[] {
  const { rows, alignment } = paragraph
  return [
    rows.length,
    paragraph.preferredSpan('y'),
    0,
    0,
    paragraph.maximumSpan('x'),
    paragraph.minimumSpan('x'),
    alignment,
  ]
}

function blankEntries(count: number, knownHeight: number | undefined): number[] {
  const values = new Array<number>(count * COLUMNS.count).fill(0)
  for (let at = 0; at < values.length; at += COLUMNS.count) {
    values[at + (knownHeight === undefined ? UNSIZED : ROWS)] = 1
    values[at + HEIGHT] = knownHeight ?? 0
    values[at + UNMEASURED] = 1
  }
  return values
}

/**
 * The rows, heights and widths of a stretch of lines, summed in a tree. A line is laid out only when an answer depends on
 * it, so every answer is exact and the top of a long document costs no more than a short one.
 */
export class LineSizes {
  private readonly tree: SumTree
  private readonly first: number

  /** `knownHeight` is that of every line, if each is known to be one such row. */
  constructor(
    lines: LineRange,
    knownHeight: number | undefined,
    private readonly layOut: (line: number) => ParagraphView,
  ) {
    this.first = lines.from
    this.tree = new SumTree(COLUMNS, blankEntries(lines.to - lines.from + 1, knownHeight))
  }

  get lines(): LineRange {
    return { from: this.first, to: this.first + this.tree.length - 1 }
  }

  get rowCount(): number {
    return this.total(ROWS, UNSIZED)
  }

  get height(): number {
    return this.total(HEIGHT, UNSIZED)
  }

  get naturalWidth(): number {
    return this.total(NATURAL_WIDTH, UNMEASURED)
  }

  get minimumWidth(): number {
    return this.total(MINIMUM_WIDTH, UNMEASURED)
  }

  /** Whether some row would move if the view's width changed. */
  get dependsOnWidth(): boolean {
    return this.total(ALIGNMENT, UNMEASURED) > 0
  }

  /** The height, or `limit` if that is less. */
  heightUpTo(limit: number): number {
    this.sizePast(HEIGHT, limit)
    return Math.min(limit, this.tree.total(HEIGHT))
  }

  /** The top of a line, and the index of its first row. */
  startOf(line: number): { y: number; row: number } {
    const index = line - this.first
    if (this.tree.sumBefore(index, UNSIZED) > 0) {
      this.tree.revise(UNSIZED, (at) => (at < index ? entryOf(this.layOut(this.first + at)) : undefined))
    }
    return { y: this.tree.sumBefore(index, HEIGHT), row: this.tree.sumBefore(index, ROWS) }
  }

  /** The shown line at `y`, or the nearest. */
  lineAtY(y: number): number {
    return this.find(HEIGHT, Math.max(0, y)) ?? this.find(ROWS, this.tree.total(ROWS) - 1)!
  }

  lineOfRow(row: number): number | undefined {
    return row < 0 ? undefined : this.find(ROWS, row)
  }

  /** The line itself if it is shown, else the last one before it that is. */
  shownAtOrBefore(line: number): number {
    return this.find(ROWS, this.startOf(Math.min(line, this.lines.to) + 1).row - 1) ?? this.first
  }

  /** Forgets the sizes of `removed` lines from `from` on, in whose place `added` lines are shown. */
  replace(from: number, removed: number, added: number, knownHeight: number | undefined): void {
    this.tree.splice(from - this.first, removed, blankEntries(added, knownHeight))
  }

  setHidden({ from, to }: LineRange, hidden: boolean): void {
    this.tree.setHidden(Math.max(0, from - this.first), Math.min(this.tree.length, to - this.first + 1), hidden)
  }

  private total(column: number, pending: number): number {
    this.tree.revise(pending, (index) => entryOf(this.layOut(this.first + index)))
    return this.tree.total(column)
  }

  private find(column: number, sum: number): number | undefined {
    this.sizePast(column, sum)
    const index = this.tree.find(column, sum)
    return index < this.tree.length ? this.first + index : undefined
  }

  /** Sizes lines from the top until the column's running total is past `sum`. */
  private sizePast(column: number, sum: number): void {
    const { tree } = this
    if (tree.total(UNSIZED) === 0) return
    let reached = tree.sumBefore(tree.find(UNSIZED, 0), column)
    tree.revise(UNSIZED, (index) => {
      if (reached > sum) return undefined
      const entry = entryOf(this.layOut(this.first + index))
      reached += entry[column]
      return entry
    })
  }
}
