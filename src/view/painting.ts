// What views paint with.
import type { Color } from '../common/color.js'
import type { Range } from '../common/geometry.js'
import { firstIndex } from '../common/search.js'
import type { Graphics } from '../layout/graphics.js'
import type { ShownRange } from '../presentation/presentation.js'

export interface Palette {
  text: Color
  selection: Color
  selectedText: Color | undefined
  caret: Color
  /** For line numbers and fold markers. */
  muted: Color
}

/** Triples of a column, the colour that starts there, in which 0 is the palette's, and `TOKEN_` bits. */
export type Tokens = Uint32Array

export const TOKEN_ITALIC = 1
export const TOKEN_BOLD = 2

/** The colours of a text. */
export interface Inks {
  palette: Palette
  /** In order, and apart from each other. */
  selections: ShownRange[]
  /** Absent for a text without a language. */
  tokensOf: ((paragraph: number) => Tokens | undefined) | undefined
}

/** The colours of one paragraph. */
export interface ParagraphInks {
  palette: Palette
  /** In columns. One that goes past the end of the text takes in the line end. */
  selections: Range[]
  /** They are worked out when first asked for, so that no line outside the picture is tokenised. */
  tokens: (() => Tokens | undefined) | undefined
}

interface Pass {
  graphics: Graphics
  /** Every background is painted before any text, so that none covers a glyph that reaches out of its row. */
  layer: 'background' | 'text'
  /** How far ink may lie from its row. */
  overhang: number
}

export interface Painting extends Pass, Inks {}

export interface ParagraphPainting extends Pass, ParagraphInks {}

export function inksOfParagraph({ palette, selections, tokensOf }: Inks, paragraph: number): ParagraphInks {
  const first = firstIndex(selections.length, (at) => selections[at].end.paragraph >= paragraph)
  const past = firstIndex(selections.length, (at) => selections[at].start.paragraph > paragraph)
  let tokens: Tokens | undefined | null = null
  return {
    palette,
    selections: selections.slice(first, past).map(({ start, end }) => ({
      start: start.paragraph < paragraph ? 0 : start.column,
      end: end.paragraph > paragraph ? Infinity : end.column,
    })),
    tokens: tokensOf && (() => (tokens === null ? (tokens = tokensOf(paragraph)) : tokens)),
  }
}
