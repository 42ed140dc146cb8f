import { eastAsianWidth } from 'get-east-asian-width'

const TAKES_NO_CELL = /^[\p{Mn}\p{Me}\p{Default_Ignorable_Code_Point}]/u
/** A flag, a keycap, or a symbol that a selector or a skin tone makes an emoji. Other emoji are wide by themselves. */
const MADE_EMOJI = /^(?:\p{Regional_Indicator}{2}|\p{Emoji}[\ufe0f\p{Emoji_Modifier}])/u

/** How many of a terminal's cells a grapheme takes. */
export function cellWidthOf(grapheme: string): number {
  const codePoint = grapheme.codePointAt(0)!
  if (grapheme.length > 1 && MADE_EMOJI.test(grapheme)) return 2
  if (codePoint < 0x300) return 1
  return TAKES_NO_CELL.test(grapheme) ? 0 : eastAsianWidth(codePoint)
}
