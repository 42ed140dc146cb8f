import { colorOf } from '../../common/css-color.js'
import type { Point, Rect } from '../../common/geometry.js'
import { firstIndex } from '../../common/search.js'
import type { Graphics } from '../../layout/graphics.js'
import { onGrid } from '../../layout/row-stack.js'
import { tile } from '../../layout/tiling.js'
import type { BoxBlock, Insets } from '../../presentation/blocks.js'
import type { BlockView, Cell, Place } from '../block-view.js'
import type { Painting } from '../painting.js'
import type { Axis, Caret } from '../view.js'
import { CompositeView, type PlacedChild } from './composite-view.js'

export type BoxStyle = Omit<BoxBlock, 'kind' | 'children'>

/** Makes a box's children, which need it as their parent. */
export type Children = (parent: BlockView) => BlockView[]

function insetsOf(...layers: (Partial<Insets> | undefined)[]): Insets {
  const sum = (side: keyof Insets): number => onGrid(layers.reduce((total, layer) => total + (layer?.[side] ?? 0), 0))
  return { top: sum('top'), right: sum('right'), bottom: sum('bottom'), left: sum('left') }
}

const shrunk = ({ x, y, width, height }: Rect, { top, right, bottom, left }: Insets): Rect => ({
  x: x + left,
  y: y + top,
  width: Math.max(0, width - left - right),
  height: Math.max(0, height - top - bottom),
})

/** Holds its children one below the other or side by side, inside a margin, a border and a padding. */
export class BoxView extends CompositeView {
  protected readonly axis: Axis
  protected readonly insets: Insets
  protected children: BlockView[]
  protected places: PlacedChild[] = []
  private totals = { height: 0, paragraphs: 0, rows: 0 }
  private spans: { minimum: number; preferred: number } | undefined = undefined

  constructor(
    parent: BlockView | undefined,
    private readonly style: BoxStyle,
    create: Children,
  ) {
    super(parent)
    this.axis = style.axis ?? 'y'
    this.insets = insetsOf(style.margin, style.border, style.padding)
    this.children = create(this)
    this.totals.paragraphs = this.children.reduce((sum, child) => sum + child.paragraphCount, 0)
  }

  get paragraphCount(): number {
    return this.totals.paragraphs
  }

  get rowCount(): number {
    return this.totals.rows
  }

  get isTruncated(): boolean {
    return this.children.some((child) => child.isTruncated)
  }

  override get contentWidth(): number {
    return Math.max(0, this.shownWidth - this.insets.left - this.insets.right)
  }

  override get childCount(): number {
    return this.children.length
  }

  override child(index: number): BlockView {
    return this.children[index]
  }

  childIndexAt({ paragraph }: Caret): number {
    const { places } = this
    const index = firstIndex(
      places.length,
      (at) => places[at].paragraph + places[at].view.paragraphCount > Math.max(0, paragraph),
    )
    return index < places.length ? index : (this.withText(places.at(-1), false)?.index ?? -1)
  }

  childIndexAtPoint(point: Point): number {
    const { places, axis } = this
    const index = Math.max(0, firstIndex(places.length, (at) => places[at][axis] > point[axis]) - 1)
    const [before, after] = [this.withText(places.at(index), false), this.withText(places.at(index), true)]
    if (!before || !after) return (before ?? after)?.index ?? -1
    const end = before[axis] + (axis === 'x' ? before.view.shownWidth : before.view.preferredSpan('y'))
    return point[axis] - end <= after[axis] - point[axis] || before === after ? before.index : after.index
  }

  preferredSpan(axis: Axis): number {
    return axis === 'x' ? (this.spans ??= this.measure()).preferred : this.totals.height
  }

  override minimumSpan(axis: Axis): number {
    return axis === 'x' ? (this.spans ??= this.measure()).minimum : this.totals.height
  }

  override maximumSpan(axis: Axis): number {
    return axis === 'x' ? Infinity : this.totals.height
  }

  override resizeWeight(axis: Axis): number {
    return this.children.reduce((most, child) => Math.max(most, child.resizeWeight(axis)), 0)
  }

  setWidth(width: number): void {
    this.width = width
    const inner = Math.max(0, width - this.insets.left - this.insets.right)
    const widths = this.axis === 'x' ? this.share(inner) : undefined
    for (const [index, child] of this.children.entries()) child.setWidth(widths?.[index] ?? inner)
    this.place()
  }

  truncate(rows: number): void {
    const last = this.places.findLast(({ row, view }) => row < rows && view.rowCount > 0)
    if (!last) return
    this.children = this.children.slice(0, last.index + 1)
    last.view.truncate(Math.min(rows - last.row, last.view.rowCount))
    this.place()
  }

  override paint(painting: Painting, at: Place): void {
    const { graphics, layer } = painting
    const { margin, border, background, radius } = this.style
    if (!background && !border) return super.paint(painting, at)
    const area = shrunk({ x: at.x, y: at.y, width: this.shownWidth, height: this.totals.height }, insetsOf(margin))
    if (layer === 'background') this.paintBox(graphics, area)
    // Text that does not wrap ends at the edge of its panel, as if that could be scrolled.
    const isPanel = radius !== undefined && this.resizeWeight('x') === 0 && this.preferredSpan('x') > this.shownWidth
    if (isPanel) graphics.withClip(area, () => super.paint(painting, at))
    else super.paint(painting, at)
  }

  protected placed(index: number): PlacedChild {
    return this.places[index]
  }

  protected beside({ index }: PlacedChild, isOnward: boolean): PlacedChild | undefined {
    return this.places[isOnward ? index + 1 : index - 1]
  }

  protected firstBelow(y: number): PlacedChild | undefined {
    const { places } = this
    return places[this.axis === 'x' ? 0 : Math.max(0, firstIndex(places.length, (at) => places[at].y > y) - 1)]
  }

  protected outermost(isFirst: boolean): PlacedChild {
    return this.places[isFirst ? 0 : this.places.length - 1]
  }

  /** The widths of children that stand side by side. If none of them can change, the last takes what is left. */
  protected share(width: number): number[] {
    const isRigid = this.resizeWeight('x') === 0
    const requests = this.children.map((child, index) => ({
      minimum: isRigid ? 0 : child.minimumSpan('x'),
      preferred: child.preferredSpan('x'),
      maximum: child.maximumSpan('x'),
      weight: isRigid ? Number(index === this.children.length - 1) : child.resizeWeight('x'),
    }))
    return tile(width, requests)
  }

  protected measure(): { minimum: number; preferred: number } {
    const total = (spanOf: (child: BlockView) => number): number =>
      this.children.reduce(
        (all, child) => (this.axis === 'x' ? all + spanOf(child) : Math.max(all, spanOf(child))),
        0,
      ) +
      this.insets.left +
      this.insets.right
    return { minimum: total((child) => child.minimumSpan('x')), preferred: total((child) => child.preferredSpan('x')) }
  }

  /** Which cell of a table a child is. */
  protected cellOf?(index: number): Cell

  private place(): void {
    const { insets, axis } = this
    let [x, y, height, paragraph, row] = [insets.left, insets.top, 0, 0, 0]
    this.places = this.children.map((view, index) => {
      const place = { index, view, x, y, paragraph, row, cell: this.cellOf?.(index) }
      paragraph += view.paragraphCount
      row += view.rowCount
      if (axis === 'x') x += view.shownWidth
      else y += view.preferredSpan('y')
      height = axis === 'x' ? Math.max(height, view.preferredSpan('y')) : y - insets.top
      return place
    })
    if (axis === 'x')
      for (const place of this.places) place.y += (height - place.view.preferredSpan('y')) * place.view.alignment('y')
    this.totals = { height: insets.top + height + insets.bottom, paragraphs: paragraph, rows: row }
  }

  private paintBox(graphics: Graphics, area: Rect): void {
    const { border, background, radius } = this.style
    if (background && radius) graphics.fillRoundedRect(area, radius, colorOf(background))
    else if (background) graphics.fillRect(area, colorOf(background))
    if (!border) return
    const { x, y, width, height } = area
    const { top, right, bottom, left } = insetsOf(border)
    const edges = [
      { x, y, width, height: top },
      { x, y: y + height - bottom, width, height: bottom },
      { x, y: y + top, width: left, height: height - top - bottom },
      { x: x + width - right, y: y + top, width: right, height: height - top - bottom },
    ]
    for (const edge of edges) if (edge.width > 0 && edge.height > 0) graphics.fillRect(edge, colorOf(border.color))
  }
}
