import type { Point, Rect } from '../../common/geometry.js'
import type { Position, ShownRange } from '../../presentation/presentation.js'
import { BlockView, type Move, type ParagraphVisitor, type Place } from '../block-view.js'
import type { Painting } from '../painting.js'
import type { Axis, Caret, CaretBox, Hit } from '../view.js'

/** A child, and where it lies in its parent. */
export interface PlacedChild extends Place {
  index: number
  view: BlockView
}

/** The place of a child in an ancestor, from its parent's. */
const within = (at: Place, child: PlacedChild): Place => ({
  x: at.x + child.x,
  y: at.y + child.y,
  paragraph: at.paragraph + child.paragraph,
  row: at.row + child.row,
  cell: at.cell ?? child.cell,
})

const into = <Kind extends Position>(position: Kind, child: PlacedChild): Kind => ({
  ...position,
  paragraph: position.paragraph - child.paragraph,
})

const outOf = <Kind extends Position>(position: Kind, child: PlacedChild): Kind => ({
  ...position,
  paragraph: position.paragraph + child.paragraph,
})

/**
 * A block of other blocks, of any kind, lined up along one axis. It answers every question by finding the child that
 * it concerns, and changing to and from that child's own coordinates. Its subclasses say where the children are.
 */
export abstract class CompositeView extends BlockView {
  protected abstract readonly axis: Axis

  protected abstract placed(index: number): PlacedChild

  /** The next shown child, or the one before. */
  protected abstract beside(child: PlacedChild, isOnward: boolean): PlacedChild | undefined

  /** The first child that may reach below `y`. */
  protected abstract firstBelow(y: number): PlacedChild | undefined

  /** The first or the last shown child. */
  protected abstract outermost(isFirst: boolean): PlacedChild

  override child(index: number): BlockView {
    return this.placed(index).view
  }

  override allocationOf(index: number): Rect {
    const { x, y, view } = this.placed(index)
    return { x, y, width: view.shownWidth, height: view.preferredSpan('y') }
  }

  alignment(): number {
    return 0
  }

  modelToView(caret: Caret): CaretBox {
    const child = this.placed(this.childIndexAt(caret))
    const asked = into(caret, child)
    const { view } = child
    const isShown = asked.paragraph >= 0 && asked.paragraph < view.paragraphCount
    const nearest =
      asked.paragraph < 0 ? { paragraph: 0, column: 0 } : { paragraph: view.paragraphCount - 1, column: Infinity }
    const box = isShown
      ? view.modelToView(asked)
      : { ...view.modelToView({ ...nearest, bias: 'forward' }), hidden: true }
    return this.boxIn(box, child)
  }

  *rangeToView({ start, end }: ShownRange): Iterable<Rect> {
    // A range that ends at the start of a paragraph has none of it.
    const last = end.column === 0 && end.paragraph > start.paragraph ? end.paragraph - 1 : end.paragraph
    let child: PlacedChild | undefined = this.placed(this.childIndexAt({ ...start, bias: 'forward' }))
    for (; child && child.paragraph <= last; child = this.beside(child, true)) {
      const { view, paragraph, x, y } = child
      if (view.paragraphCount === 0 || paragraph + view.paragraphCount <= start.paragraph) continue
      for (const rect of view.rangeToView({ start: into(start, child), end: into(end, child) }))
        yield { ...rect, x: x + rect.x, y: y + rect.y }
      if (paragraph + view.paragraphCount > last) return
    }
  }

  viewToModel(point: Point): Hit {
    const child = this.placed(this.childIndexAtPoint(point))
    const y = point.y - child.y
    const hit = outOf(child.view.viewToModel({ x: point.x - child.x, y }), child)
    const { paragraph, column, bias } = hit
    const row = child.row + hit.row
    const isBeside = y >= 0 && y < child.view.preferredSpan('y')
    return isBeside ? { ...hit, row } : { paragraph, column, bias, row, target: 'blank' }
  }

  nextVisualPosition(caret: Caret, move: Move, goalX: number): Caret | undefined {
    const child = this.placed(this.childIndexAt(caret))
    const next = child.view.nextVisualPosition(into(caret, child), move, goalX - child.x)
    if (next) return outOf(next, child)
    const isVertical = move === 'up' || move === 'down'
    if (isVertical && this.axis === 'x') return undefined
    const isOnward = isVertical ? move === 'down' : this.leadsOn(caret, move)
    const neighbour = this.withText(this.beside(child, isOnward), isOnward)
    return neighbour && this.entryOf(neighbour, isOnward, isVertical ? goalX : undefined)
  }

  entry(isFromBefore: boolean, goalX?: number): Caret {
    const isAimed = goalX !== undefined && this.axis === 'x'
    const child = isAimed
      ? this.placed(this.childIndexAtPoint({ x: goalX, y: 0 }))
      : this.withText(this.outermost(isFromBefore), isFromBefore)!
    return this.entryOf(child, isFromBefore, goalX)
  }

  leadsOn(caret: Caret, move: Move): boolean {
    const child = this.placed(this.childIndexAt(caret))
    return child.view.leadsOn(into(caret, child), move)
  }

  visit(top: number, bottom: number, at: Place, visitor: ParagraphVisitor): boolean {
    return this.forEachAcross(top - at.y, bottom - at.y, (child) =>
      child.view.visit(top, bottom, within(at, child), visitor),
    )
  }

  paint(painting: Painting, at: Place): void {
    const { graphics, overhang } = painting
    const top = graphics.clip.y - at.y
    this.forEachAcross(top - overhang, top + graphics.clip.height + overhang, (child) => {
      child.view.paint(painting, within(at, child))
      return true
    })
  }

  protected boxIn(box: CaretBox, child: PlacedChild): CaretBox {
    return { ...outOf(box, child), x: child.x + box.x, y: child.y + box.y, row: child.row + box.row }
  }

  /** The child itself if it shows any text, or else the nearest in one direction that does. */
  protected withText(child: PlacedChild | undefined, isOnward: boolean): PlacedChild | undefined {
    while (child?.view.paragraphCount === 0) child = this.beside(child, isOnward)
    return child
  }

  private entryOf(child: PlacedChild, isFromBefore: boolean, goalX: number | undefined): Caret {
    return outOf(child.view.entry(isFromBefore, goalX === undefined ? undefined : goalX - child.x), child)
  }

  /** Stops, and gives false, once `use` does. No child below `bottom` is laid out. */
  private forEachAcross(top: number, bottom: number, use: (child: PlacedChild) => boolean): boolean {
    for (let child = this.firstBelow(top); child; child = this.beside(child, true)) {
      if (!use(child)) return false
      if (this.axis === 'y' && child.y + child.view.preferredSpan('y') >= bottom) break
    }
    return true
  }
}
