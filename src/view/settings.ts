import type { LineRange } from '../common/geometry.js'
import type { GlyphPainter } from '../layout/glyph-painter.js'

export interface TabStop {
  position: number
  align: 'left' | 'right' | 'center' | 'decimal'
}

/** How each line is laid out. All the views of one tree share it. */
export interface TextSettings {
  painter: GlyphPainter
  /** Pixels, for text of the painter's size. */
  lineHeight: number
  wrap: 'word' | 'space' | 'char' | 'none'
  wrapIndent: 'none' | 'same' | 'indent' | 'deep'
  tabSize: number
  /** In ascending order. */
  tabStops: TabStop[]
  align: 'start' | 'end' | 'left' | 'right' | 'center' | 'justify'
  direction: 'auto' | 'ltr' | 'rtl'
  locale: string
}

export interface ViewSettings extends TextSettings {
  width: number | undefined
  padding: { top: number; right: number; bottom: number; left: number }
  /** The number of line 0, if there is a gutter. */
  firstLineNumber: number | undefined
  lines: LineRange | undefined
  maxRows: number | undefined
}
