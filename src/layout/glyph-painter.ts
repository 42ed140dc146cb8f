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
  /** The x of the edge at which the grapheme at `offset` starts: its right edge in a right-to-left run. */
  xOf(offset: number): number
  colorAt(offset: number): Color
}

/** No ink lies further than this many font sizes from its row. A painter leaves out what would. */
export const OVERHANG = 3

/** One font at one size, with its fallbacks. Everything that touches glyphs goes through it. */
export interface GlyphPainter {
  readonly size: number
  /** The same for painters that differ only in size. */
  readonly typefaceId: number
  /** Whole pixels, as a browser rounds them. */
  readonly ascent: number
  readonly descent: number
  /** What is shown where a row breaks at a soft hyphen. */
  readonly hyphen: string

  /** The painter for this font in a style, which may change its family, weight and slant, at `size`. */
  derive(style: TextStyle, size: number): GlyphPainter

  /** The width of a few characters that stand alone. */
  spanOf(text: string): number

  /** Writes the run's advances and shaping flags into the table. A tab gets no advance. */
  measure(table: UnitTable, run: TextRun, startsRow: boolean): void

  /** How much narrower the character becomes if it is closing punctuation at the end of a full row. */
  endTrim(code: number): number

  paint(graphics: Graphics, table: UnitTable, run: TextRun, placement: Placement): void
}
