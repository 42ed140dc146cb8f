import type { TextStyle } from '../model/spans.js'
import type { Hyphenator } from '../text/hyphenation.js'
import type { GlyphPainter } from './glyph-painter.js'
import type { LayoutContext } from './layout-context.js'

export type Align = NonNullable<TextStyle['align']>

export interface TabStop {
  position: number
  align: 'left' | 'right' | 'center' | 'decimal'
}

/** How a paragraph is set. */
export interface TextSettings {
  context: LayoutContext
  painter: GlyphPainter
  /** Pixels, for text of the painter's size. `normal` is as high as the fonts on a row say. */
  lineHeight: number | 'normal'
  direction: 'auto' | 'ltr' | 'rtl'
  locale: string
  letterSpacing: number
  wordSpacing: number
  /** Whether each grapheme takes whole cells, as on a terminal. */
  onGrid: boolean
  wrap: 'word' | 'space' | 'char' | 'none'
  /** Whether white space takes up room at the end of a row, and may be split, rather than hang. */
  breaksSpaces: boolean
  wordBreak: 'normal' | 'keep-all' | 'break-all'
  /** Whether a word that is too long for a row is cut, rather than left to stick out. */
  cutsWords: boolean
  /** A hyphenator finds more places than the soft hyphens. */
  hyphens: 'none' | 'manual' | Hyphenator
  balances: boolean
  textIndent: number
  wrapIndent: 'none' | 'same' | 'indent' | 'deep'
  tabSize: number
  /** In ascending order. */
  tabStops: TabStop[]
  align: Align
  /**
   * Stands for whatever but the font, the direction and `wrap` bears on how a word is measured. Undefined if the
   * words are not worth remembering, as those of source code seldom are.
   */
  wordKey: string | undefined
}

export const hangsSpaces = ({ wrap, breaksSpaces }: TextSettings): boolean => wrap !== 'char' && !breaksSpaces
