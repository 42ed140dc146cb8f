// What is known of the boundary before each UTF-16 unit of a line, one byte a unit.

/** The unit continues a grapheme, so no caret or row may start at it. */
export const INSIDE_GRAPHEME = 1

/** A row may start at the unit without splitting a word. */
export const BREAK_OPPORTUNITY = 2

/** Shaping ties the unit to the one before (kerning, a ligature, joining): cutting here changes the glyphs. */
export const UNSAFE_TO_CUT = 4

/** The unit is full-width punctuation that has given up its empty half. */
export const HALF_WIDTH = 8

/** Justification has put a gap before the unit's glyph, within its advance. */
export const GAP_BEFORE = 16

/** The language's patterns let a row start at the unit, after a hyphen. */
export const HYPHENATION_POINT = 32

/** The unit is drawn by the same glyphs as the one before. It is set only in text with letter spacing. */
export const INSIDE_CLUSTER = 64
