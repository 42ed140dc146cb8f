import { eastAsianWidth } from 'get-east-asian-width'

const TAKES_NO_CELL = /^[\p{Mn}\p{Me}\p{Default_Ignorable_Code_Point}]/u

/** How many of a terminal's cells a grapheme takes. */
export function cellWidthOf(grapheme: string): number {
  const codePoint = grapheme.codePointAt(0)!
  if (codePoint < 0x300) return 1
  return TAKES_NO_CELL.test(grapheme) ? 0 : eastAsianWidth(codePoint)
}
