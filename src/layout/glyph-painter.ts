import type { Color } from '../common/color.js'
import type { Range } from '../common/geometry.js'
import type { TextStyle } from '../model/spans.js'
import type { UnitTable } from '../text/unit-table.js'
import type { Graphics } from './graphics.js'

/** A stretch of a line in one script and direction. */
export interface TextRun extends Range {
  rtl: boolean
  script: string
}

/** Where a run's glyphs go, and in which colours. */
export interface Placement {
  baseline: number
  /** The row's edges, to which box drawing and block elements are stretched so that they join. */
  rowTop?: number
  rowBottom?: number
  /** The x of the edge at which the grapheme at `offset` starts: its right edge in a right-to-left run. */
  xOf(offset: number): number
  colorAt(offset: number): Color
}

/** The font as a client would ask for it. `family` is the first of the list that exists. */
export interface FontDescription {
  family: string
  size: number
  weight: number
  style: 'normal' | 'italic'
}

/**
 * What `line-height: normal` is made of, in whole pixels. The row is as high as their sum, and its baseline is
 * `ascent + Math.floor(lineGap / 2)` from its top.
 */
export interface NormalExtent {
  ascent: number
  descent: number
  lineGap: number
}

/** No ink lies further than this many font sizes from its row. A painter leaves out what would. */
export const OVERHANG = 3

/** One font at one size, with its fallbacks. Everything that touches glyphs goes through it. */
export interface GlyphPainter {
  readonly size: number
  /** Painters that share it have advances in proportion to their sizes. */
  readonly typefaceId: number
  /** Whole pixels, as a browser rounds them. */
  readonly ascent: number
  readonly descent: number
  /** What is shown where a row breaks at a soft hyphen. */
  readonly hyphen: string
  /** The width of a space without the font's features, which is what tab stops count in. */
  readonly spaceWidth: number
  readonly description: FontDescription
  readonly isMonospaced: boolean
  readonly normalExtent: NormalExtent

  /**
   * This font in a style, which may change its family, weight and slant, at `size`. Painters that descend from one
   * painter are the same object if they are the same font.
   */
  derive(style: TextStyle, size: number): GlyphPainter

  /** This font for text with or without letter spacing, which turns optional ligatures off. It adds no space. */
  withSpacing(hasLetterSpacing: boolean): GlyphPainter

  /** The least extent that holds `normalExtent` and that of each fallback font which the run uses. */
  normalExtentOf(table: UnitTable, run: TextRun): NormalExtent

  /** The width of a few characters that stand alone. */
  spanOf(text: string): number

  /** Writes the run's advances and shaping flags into the table. A tab gets no advance. */
  measure(table: UnitTable, run: TextRun, startsRow: boolean): void

  /** How much narrower the character becomes if it is closing punctuation at the end of a full row. */
  endTrim(code: number): number

  paint(graphics: Graphics, table: UnitTable, run: TextRun, placement: Placement): void
}
