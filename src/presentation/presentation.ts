import type { Range } from '../common/geometry.js'
import type { StyledText, TextStyle } from '../model/spans.js'
import type { OffsetMap } from './shown-text.js'

/** A place in what is shown: the paragraph's index, and an offset into its shown text. */
export interface Position {
  paragraph: number
  column: number
}

/** A column past the end of a paragraph's text takes in its line end. */
export interface ShownRange {
  start: Position
  end: Position
}

export const comparePositions = (a: Position, b: Position): number => a.paragraph - b.paragraph || a.column - b.column

/** What a view shows of one paragraph. */
export interface Paragraph extends StyledText {
  /** Absent if the text is shown as it was sent. */
  map: OffsetMap | undefined
  /** What a span asks for. */
  align: TextStyle['align']
}

/** Converts one paragraph's columns to offsets in the text as it was sent. */
export class ParagraphSource implements Range {
  constructor(
    /** All that the paragraph stands for, shown or not. */
    readonly start: number,
    readonly end: number,
    private readonly map: OffsetMap | undefined,
    /** The offset from which the map's own count. */
    private readonly base: number,
  ) {}

  /** The offset of the character after the column, or with `isAfter` the end of the one before it. */
  offsetAt(column: number, isAfter = false): number {
    return this.base + (this.map ? this.map.toSource(column, isAfter) : column)
  }

  /** The column that shows an offset, or the nearest. */
  columnAt(offset: number): number {
    return this.map ? this.map.toShown(offset - this.base).column : offset - this.base
  }
}

/**
 * A text as it is shown: a list of paragraphs, and the way between their positions and the offsets of the text as it
 * was sent. Views know only positions, and requests and replies only offsets.
 */
export interface Presentation {
  readonly paragraphCount: number
  /** The largest font size that any of its styles asks for, or 0. */
  readonly largestSize: number
  /** Whether its paragraphs are the lines, and their columns the offsets in them. */
  readonly isVerbatim: boolean
  /** Whether it shows nothing but white space. */
  readonly isBlank: boolean
  /** The memory that it holds. */
  readonly bytes: number
  paragraph(index: number): Paragraph
  sourceOf(index: number): ParagraphSource
  /** The line on which a column of a paragraph lies in the text as it was sent. */
  lineOf(index: number, column: number): number
  /** If the offset is not shown, the position is the nearest that is. */
  toShown(offset: number): Position & { hidden: boolean }
  /** What shows a range that is not empty, in order. */
  rangesOf(range: Range): ShownRange[]
}
