import type { LineRange } from '../../common/geometry.js'
import { SumTree } from '../../model/sum-tree.js'
import type { BlockView } from '../block-view.js'

// The columns that add up.
const ROWS = 0
const HEIGHT = 1
const UNSIZED = 2
const UNMEASURED = 3
// The columns that keep their maximum.
const PREFERRED_WIDTH = 4
const MINIMUM_WIDTH = 5
const ALIGNMENT = 6
const TRUNCATED = 7

const COLUMNS = { count: 8, sums: 4 }

const entryOf = (child: BlockView): number[] => [
  child.rowCount,
  child.preferredSpan('y'),
  0,
  0,
  child.preferredSpan('x'),
  child.minimumSpan('x'),
  child.alignment('x'),
  Number(child.isTruncated),
]

function blankEntries(count: number, knownHeight: number | undefined): number[] {
  const isKnown = Number(knownHeight !== undefined)
  // Minus zero makes it an array of floats from the start.
  const blank = [isKnown, knownHeight ?? 0, 1 - isKnown, 1, 0, 0, 0, -0]
  if (count === 1) return blank
  const values = new Array<number>(count * COLUMNS.count)
  for (let at = 0; at < values.length; at++) values[at] = blank[at % COLUMNS.count]
  return values
}

/**
 * The rows, heights and widths of a stretch of children, summed in a tree. A child is laid out only when an answer
 * depends on it, so every answer is exact and the top of a long document costs no more than a short one.
 */
export class ChildSizes {
  private readonly tree: SumTree
  private readonly first: number

  /** `knownHeight` is that of every child, if each is known to be one such row. */
  constructor(
    { from, to }: LineRange,
    knownHeight: number | undefined,
    private readonly layOut: (index: number) => BlockView,
  ) {
    this.first = from
    this.tree = new SumTree(COLUMNS, blankEntries(to - from + 1, knownHeight))
  }

  get range(): LineRange {
    return { from: this.first, to: this.first + this.tree.length - 1 }
  }

  get bytes(): number {
    return 8 * (COLUMNS.count + 3) * this.tree.length
  }

  get rowCount(): number {
    return this.total(ROWS, UNSIZED)
  }

  get height(): number {
    return this.total(HEIGHT, UNSIZED)
  }

  get preferredWidth(): number {
    return this.total(PREFERRED_WIDTH, UNMEASURED)
  }

  get minimumWidth(): number {
    return this.total(MINIMUM_WIDTH, UNMEASURED)
  }

  /** Whether some row would move if the width changed. */
  get dependsOnWidth(): boolean {
    return this.total(ALIGNMENT, UNMEASURED) > 0
  }

  get isTruncated(): boolean {
    return this.total(TRUNCATED, UNMEASURED) > 0
  }

  /** The height, or `limit` if that is less. */
  heightUpTo(limit: number): number {
    this.sizePast(HEIGHT, limit)
    return Math.min(limit, this.tree.total(HEIGHT))
  }

  /** The top of a child, and the index of its first row. */
  startOf(child: number): { y: number; row: number } {
    const index = child - this.first
    if (this.tree.sumBefore(index, UNSIZED) > 0)
      this.tree.revise(UNSIZED, (at) => (at < index ? entryOf(this.layOut(this.first + at)) : undefined))
    return { y: this.tree.sumBefore(index, HEIGHT), row: this.tree.sumBefore(index, ROWS) }
  }

  /** The shown child at `y`, or the nearest. */
  childAtY(y: number): number {
    return this.find(HEIGHT, Math.max(0, y)) ?? this.find(ROWS, this.tree.total(ROWS) - 1)!
  }

  childOfRow(row: number): number | undefined {
    return row < 0 ? undefined : this.find(ROWS, row)
  }

  /** The child itself if it is shown and has rows, else the last such before it, or else the first. */
  shownAtOrBefore(child: number): number {
    return this.childOfRow(Math.max(0, this.startOf(Math.min(child, this.range.to) + 1).row - 1))!
  }

  /** Forgets the sizes of `removed` children from `from` on, in whose place `added` are shown. */
  replace(from: number, removed: number, added: number, knownHeight: number | undefined): void {
    this.tree.splice(from - this.first, removed, blankEntries(added, knownHeight))
  }

  setHidden({ from, to }: LineRange, hidden: boolean): void {
    this.tree.setHidden(Math.max(0, from - this.first), Math.min(this.tree.length, to - this.first + 1), hidden)
  }

  private total(column: number, pending: number): number {
    if (this.tree.total(pending) > 0) this.tree.revise(pending, (index) => entryOf(this.layOut(this.first + index)))
    return this.tree.total(column)
  }

  private find(column: number, sum: number): number | undefined {
    this.sizePast(column, sum)
    const index = this.tree.find(column, sum)
    return index < this.tree.length ? this.first + index : undefined
  }

  /** Sizes children from the top until the column's running total is past `sum`. */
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
