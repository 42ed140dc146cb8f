import type { Point, Rect } from '../common/geometry.js'
import type { Position, ShownRange } from '../presentation/presentation.js'

export type Axis = 'x' | 'y'

export interface Caret extends Position {
  bias: 'forward' | 'backward'
}

/** A caret, and where it stands. */
export interface CaretBox extends Caret, Point {
  height: number
  row: number
  hidden: boolean
}

export interface Hit extends Caret {
  row: number
  target: 'text' | 'placeholder' | 'gutter' | 'blank'
  tooltip?: string
  link?: string
}

/**
 * A node of the tree that shows a text, as in Swing. It states the spans that it needs, gives each child a part of its
 * own area, and passes each question on to the child that it concerns.
 *
 * Positions, points and rows count from the view's own start, so that a view need not be told when text before it
 * changes. `Brush` is what its kind of view paints with.
 */
export abstract class View<Brush = never> {
  constructor(readonly parent: View | undefined) {}

  get childCount(): number {
    return 0
  }

  child(index: number): View {
    throw new RangeError(`There is no child ${index}.`)
  }

  /** The area that a child has been given. */
  allocationOf(index: number): Rect {
    throw new RangeError(`There is no child ${index}.`)
  }

  /** The child that shows a caret, or the nearest. It is -1 if no child shows any text. */
  abstract childIndexAt(caret: Caret): number

  /** The child with text that lies at a point, or the nearest. It is -1 if there is none. */
  abstract childIndexAtPoint(point: Point): number

  /** Across, the span at which nothing wraps. Down, the height at the width that it has. */
  abstract preferredSpan(axis: Axis): number

  /** Across, the least span that splits no word. */
  minimumSpan(axis: Axis): number {
    return this.preferredSpan(axis)
  }

  maximumSpan(axis: Axis): number {
    return this.preferredSpan(axis)
  }

  /** The share of its span that lies before the line on which its parent lines it up with others. */
  abstract alignment(axis: Axis): number

  /** How readily it takes another span than it prefers. At 0 it does not. */
  resizeWeight(axis: Axis): number {
    return Number(this.maximumSpan(axis) > this.preferredSpan(axis))
  }

  /** Tells the ancestors that this view's spans may have changed. */
  preferenceChanged(): void {
    this.parent?.preferenceChanged()
  }

  /** Paints the view with its top left at `origin`. */
  abstract paint(brush: Brush, origin: Point): void

  abstract modelToView(caret: Caret): CaretBox

  /** One rectangle for each visually unbroken piece of each row. */
  abstract rangeToView(range: ShownRange): Iterable<Rect>

  /** The nearest caret. */
  abstract viewToModel(point: Point): Hit
}

/** Carets and ranges in a view's first paragraph, which is the only one of a paragraph's own views. */
export const forward = (column: number): Caret => ({ paragraph: 0, column, bias: 'forward' })
export const backward = (column: number): Caret => ({ paragraph: 0, column, bias: 'backward' })
export const columns = (start: number, end: number): ShownRange => ({ start: forward(start), end: forward(end) })
