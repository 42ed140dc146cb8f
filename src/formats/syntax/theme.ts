import type { Color } from '../../common/color.js'

/** The colours of everything but the tokens. `selection` and `lineHighlight` may be translucent. */
export interface Theme {
  id: string
  isDark: boolean
  foreground: Color
  background: Color
  selection: Color
  lineHighlight: Color
  lineNumber: Color
  caret: Color
  link: Color
  /** A terminal's sixteen: black, red, green, yellow, blue, magenta, cyan and white, then the bright ones. */
  ansi: Color[]
}
