import type { Color } from '../common/color.js'
import type { Point, Range, Rect } from '../common/geometry.js'
import type { Fold } from '../fold/fold.js'
import type { Graphics } from '../layout/graphics.js'

export type Axis = 'x' | 'y'

export interface Caret {
  offset: number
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
  fold?: Fold
  tooltip?: string
}

export interface Palette {
  text: Color
  selection: Color
  selectedText: Color | undefined
  caret: Color
  /** For line numbers, fold markers and placeholders. */
  muted: Color
}

/** What a view paints with. */
export interface Painting {
  graphics: Graphics
  /** Every background is painted before any text, so that none covers a glyph that reaches out of its row. */
  layer: 'background' | 'text'
  palette: Palette
  /** In order, and apart from each other. */
  selections: Range[]
  /** Pairs of a column and the colour that starts there, in which 0 is the palette's. */
  syntaxColors: (line: number) => Uint32Array | undefined
}

/**
 * Stands for the document, a line or a fragment of one. Offsets count from the start of the document, or of the line
 * in the views below a paragraph. Points and rows count from the view's own top left, so that a view need not be told
 * when text before it changes.
 */
export abstract class View {
  constructor(protected readonly parent?: View) {}

  abstract preferredSpan(axis: Axis): number

  /** Across, the least span that splits no word. */
  minimumSpan(axis: Axis): number {
    return this.preferredSpan(axis)
  }

  /** Across, the span at which nothing wraps. */
  maximumSpan(axis: Axis): number {
    return this.preferredSpan(axis)
  }

  /** Tells the ancestors that this view's spans may have changed. */
  preferenceChanged(): void {
    this.parent?.preferenceChanged()
  }

  /** Paints the view with its top left at `origin`. */
  abstract paint(painting: Painting, origin: Point): void

  abstract modelToView(caret: Caret): CaretBox

  /** One rectangle for each visually unbroken piece of each row. */
  abstract rangeToView(range: Range): Iterable<Rect>

  /** The nearest caret. */
  abstract viewToModel(point: Point): Hit
}

export const forward = (offset: number): Caret => ({ offset, bias: 'forward' })
export const backward = (offset: number): Caret => ({ offset, bias: 'backward' })
