import type { Point } from '../common/geometry.js'
import type { Row } from '../layout/row.js'
import type { VisualRun } from './inline/row-view.js'
import type { Inks, Painting } from './painting.js'
import { View, type Caret } from './view.js'

export type Move = 'left' | 'right' | 'up' | 'down' | 'rowStart' | 'rowEnd'

export interface Cell {
  row: number
  column: number
}

/** Where a block lies in an ancestor: its top left, and how many paragraphs and rows come before it. */
export interface Place extends Point {
  paragraph: number
  row: number
  /** The cell of a table that holds it. */
  cell: Cell | undefined
}

export const AT_START: Place = { x: 0, y: 0, paragraph: 0, row: 0, cell: undefined }

/** What those who list rows may ask of a paragraph. */
export interface RowSource {
  readonly rows: Row[]
  /** As it is shown. */
  readonly text: string
  readonly hasPlaceholder: boolean
  /** The first code point that no font has, if any. */
  readonly missing: number | undefined
  /** The left edge of a row's content. */
  leftOf(row: number): number
  /** The index of the row at `y`, or of the nearest. */
  rowAt(y: number): number
  /** Their xs count from the paragraph's left edge. With `inks`, they are cut wherever their look changes. */
  runsOf(row: number, inks?: Inks, paragraph?: number): VisualRun[]
}

/** Returns false to see no more. */
export type ParagraphVisitor = (paragraph: RowSource, place: Place) => boolean | void

/** A view that is given a width, and holds whole paragraphs: a paragraph itself, or any kind of box. */
export abstract class BlockView extends View<Painting> {
  /** What its parent has given it. It is infinite while the tree takes the width of its content. */
  protected width = Infinity

  constructor(override readonly parent: BlockView | undefined) {
    super(parent)
  }

  abstract get paragraphCount(): number
  abstract get rowCount(): number
  /** Whether some of its text gave way to an ellipsis. */
  abstract get isTruncated(): boolean

  /** Its width as it is shown, which is never infinite. Only what has to be aligned or filled asks for it. */
  get shownWidth(): number {
    return this.width < Infinity ? this.width : (this.parent?.contentWidth ?? this.preferredSpan('x'))
  }

  /** The part of that which its children have. */
  get contentWidth(): number {
    return this.shownWidth
  }

  /** Lays it out, and must come before any question but those for its spans across. */
  abstract setWidth(width: number): void

  /** Keeps only its first rows, at least one, and ends the last in an ellipsis. It comes after `setWidth`. */
  abstract truncate(rows: number): void

  /** Visits the paragraphs that reach in between two ys, in order. The ys count as `at` does. */
  abstract visit(top: number, bottom: number, at: Place, visitor: ParagraphVisitor): boolean

  /** Paints it where `at` says that it lies in the whole view. */
  abstract override paint(painting: Painting, at: Place): void

  /** The caret after one move, or undefined if that leaves the view. Moves up and down make for `goalX`. */
  abstract nextVisualPosition(caret: Caret, move: Move, goalX: number): Caret | undefined

  /** The caret that a move from outside arrives at: at its start or end, or with `goalX` on its first or last row. */
  abstract entry(isFromBefore: boolean, goalX?: number): Caret

  /** Whether a move to the left or right from a caret goes on through the text, rather than back. */
  abstract leadsOn(caret: Caret, move: Move): boolean
}
