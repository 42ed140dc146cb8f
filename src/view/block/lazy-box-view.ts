import type { LineRange, Point } from '../../common/geometry.js'
import type { BlockView } from '../block-view.js'
import type { Axis, Caret } from '../view.js'
import { ChildSizes } from './child-sizes.js'
import { CompositeView, type PlacedChild } from './composite-view.js'

/** How many rows' worth of children are kept during a request. A paragraph counts as two rows more than it has. */
const KEPT_ROWS = 60_000

const costOf = (child: BlockView): number => child.rowCount + 2 * child.paragraphCount

/**
 * A box of any number of children, one below the other. It makes a child only when an answer depends on it, and may
 * drop it again, since it remembers its size.
 */
export abstract class LazyBoxView extends CompositeView {
  protected readonly axis = 'y'
  protected sizes!: ChildSizes
  protected kept = new Map<number, BlockView>()
  private keptCost = 0
  /** How many rows the last child keeps, if `truncate` has cut text off. */
  private lastRows: number | undefined = undefined

  /** The children that it is to show. */
  protected abstract get range(): LineRange

  /** The height of every child, if each is known to be one such row without being laid out. */
  protected abstract get knownHeight(): number | undefined

  protected abstract createChild(index: number): BlockView

  protected abstract firstParagraphOf(index: number): number

  /** The child that has a paragraph, whether it is shown or not. */
  protected abstract holderOf(paragraph: number): number

  /** Whether cutting the box off before a child would lose any text. */
  protected abstract hasTextFrom(index: number): boolean

  /** The stretches of children within a range that are not shown. */
  protected abstract hiddenIn(range: LineRange): LineRange[]

  get rowCount(): number {
    return this.sizes.rowCount
  }

  get isTruncated(): boolean {
    return this.sizes.isTruncated
  }

  /** Whether some row would move if the box's width changed. */
  get dependsOnWidth(): boolean {
    return this.sizes.dependsOnWidth
  }

  /** The memory that it holds once it has been released. */
  get bytes(): number {
    return this.sizes.bytes
  }

  override get childCount(): number {
    return this.sizes.range.to + 1
  }

  override child(index: number): BlockView {
    const kept = this.kept.get(index)
    if (kept) return kept
    const child = this.createChild(index)
    child.setWidth(this.width)
    if (this.lastRows !== undefined && index === this.sizes.range.to) child.truncate(this.lastRows)
    // A child that is dear to make again stays.
    if (this.keptCost > KEPT_ROWS)
      this.keepOnly((each) => costOf(each) > KEPT_ROWS / 100 || (this.isDear?.(each) ?? false))
    this.kept.set(index, child)
    this.keptCost += costOf(child)
    return child
  }

  childIndexAt({ paragraph }: Caret): number {
    return this.sizes.shownAtOrBefore(Math.max(this.holderOf(paragraph), this.sizes.range.from))
  }

  childIndexAtPoint({ y }: Point): number {
    const child = this.placed(this.sizes.childAtY(y))
    return (this.withText(child, false) ?? this.withText(child, true))!.index
  }

  preferredSpan(axis: Axis): number {
    return axis === 'x' ? this.sizes.preferredWidth : this.sizes.height
  }

  override minimumSpan(axis: Axis): number {
    return axis === 'x' ? this.sizes.minimumWidth : this.sizes.height
  }

  override maximumSpan(axis: Axis): number {
    return axis === 'x' ? Infinity : this.sizes.height
  }

  /** The height, or `limit` if that is less, without laying out what lies below it. */
  heightUpTo(limit: number): number {
    return this.sizes.heightUpTo(limit)
  }

  /** It lays out no more rows than it must to tell. */
  hasMoreRowsThan(count: number): boolean {
    return this.sizes.childOfRow(count) !== undefined
  }

  setWidth(width: number): void {
    this.width = width
    this.lastRows = undefined
    this.keepOnly(() => false)
    this.show(this.range)
  }

  /** Unlike other blocks, it may be asked to keep more rows than it has, and then stays whole. */
  truncate(rows: number): void {
    const next = this.sizes.childOfRow(rows)
    if (next === undefined) return
    const last = this.sizes.childOfRow(rows - 1)!
    if (next === last || this.hasTextFrom(next)) this.lastRows = rows - this.sizes.startOf(last).row
    this.kept.delete(last)
    this.show({ from: this.sizes.range.from, to: last })
  }

  /** Drops its children, when a request is over. */
  release(): void {
    this.keepOnly(() => false)
  }

  /** Whether a child of few rows takes long to make. */
  protected isDear?(child: BlockView): boolean

  protected keepOnly(isKept: (child: BlockView) => boolean): void {
    if (this.kept.size > 0) this.kept = new Map([...this.kept].filter(([, child]) => isKept(child)))
    this.keptCost = 0
  }

  protected placed(index: number): PlacedChild {
    const { y, row } = this.sizes.startOf(index)
    return this.placedAt(index, y, row)
  }

  protected beside({ index, view, y, row }: PlacedChild, isOnward: boolean): PlacedChild | undefined {
    if (!isOnward) {
      const before = this.sizes.childOfRow(row - 1)
      return before === undefined ? undefined : this.placed(before)
    }
    if (index >= this.childCount - 1) return undefined
    const next = this.hidesNext(view) ? this.sizes.childOfRow(row + view.rowCount) : index + 1
    return next === undefined ? undefined : this.placedAt(next, y + view.preferredSpan('y'), row + view.rowCount)
  }

  /** Whether the children after this one may be hidden. */
  protected abstract hidesNext(child: BlockView): boolean

  protected firstBelow(y: number): PlacedChild {
    return this.placed(this.sizes.childAtY(y))
  }

  protected outermost(isFirst: boolean): PlacedChild {
    return this.placed(this.sizes.childOfRow(isFirst ? 0 : this.rowCount - 1)!)
  }

  protected show(range: LineRange): void {
    this.sizes = new ChildSizes(range, this.knownHeight, (index) => this.child(index))
    for (const hidden of this.hiddenIn(range)) this.sizes.setHidden(hidden, true)
  }

  private placedAt(index: number, y: number, row: number): PlacedChild {
    return { index, view: this.child(index), x: 0, y, paragraph: this.firstParagraphOf(index), row, cell: undefined }
  }
}
