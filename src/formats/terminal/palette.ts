import { composite, cssOf, fade, packColor, type Color } from '../../common/color.js'
import { PLAIN, type TextStyle } from '../../model/spans.js'
import type { Theme } from '../syntax/theme.js'
import { BOLD, CONCEALED, DEFAULT, DIM, INVERSE, ITALIC, STRIKE, TRUE_COLOR, UNDERLINE, type Pen } from './pen.js'

const DIM_OPACITY = 0.65
/** The contrast ratios below which text is lost, on the page and on a colour, and the ratio that it is then given. */
const CONTRAST = { onPage: 1.7, onColor: 2.5, mended: 4.5 }
const MOST_STYLES = 4096

/** Gives pens their styles. Equal pens get one and the same, so that their runs join. */
export class Palette {
  private readonly styles = new Map<string, TextStyle>()

  constructor(private readonly theme: Theme) {}

  styleOf(pen: Pen): TextStyle {
    const { flags, foreground, background, link } = pen
    if (flags === 0 && foreground === DEFAULT && background === DEFAULT && !link) return PLAIN
    const key = `${flags} ${foreground} ${background} ${link ?? ''}`
    let style = this.styles.get(key)
    if (!style) {
      if (this.styles.size >= MOST_STYLES) this.styles.clear()
      this.styles.set(key, (style = this.describe(pen)))
    }
    return style
  }

  private describe({ flags, foreground, background, link }: Pen): TextStyle {
    const { theme } = this
    const isInverse = (flags & INVERSE) !== 0
    const colors = [this.colorOf(foreground) ?? theme.foreground, this.colorOf(background) ?? theme.background]
    const paper = colors[isInverse ? 0 : 1]
    let ink = colors[isInverse ? 1 : 0]
    const hasPaper = isInverse || background !== DEFAULT
    const hasInk = hasPaper || foreground !== DEFAULT
    // A program cannot know the theme, so its white may meet a white page. A pair that it chose in full is left alone.
    const isChosen = foreground === background || (foreground >= 16 && background >= 16)
    if (!isChosen && contrastOf(ink, paper) < (hasPaper ? CONTRAST.onColor : CONTRAST.onPage)) ink = legible(ink, paper)
    if (flags & (DIM | CONCEALED)) ink = fade(ink, flags & CONCEALED ? 0 : DIM_OPACITY)

    const style: TextStyle = {}
    if (hasInk || flags & (DIM | CONCEALED)) style.color = cssOf(ink)
    if (hasPaper) style.background = cssOf(paper)
    if (flags & BOLD) style.bold = true
    if (flags & ITALIC) style.italic = true
    if (flags & UNDERLINE) style.underline = true
    if (flags & STRIKE) style.strike = true
    if (link) style.link = link
    return style
  }

  /** After the theme's sixteen come xterm's cube of six levels a side, and its 24 greys. */
  private colorOf(color: number): Color | undefined {
    if (color === DEFAULT) return undefined
    if (color >= TRUE_COLOR) return (color - TRUE_COLOR) * 256 + 0xff
    if (color < 16) return this.theme.ansi[color]
    const grey = 8 + 10 * (color - 232)
    if (color >= 232) return packColor(grey, grey, grey, 0xff)
    const [red, green, blue] = [36, 6, 1].map(
      (step) => [0, 95, 135, 175, 215, 255][Math.floor((color - 16) / step) % 6],
    )
    return packColor(red, green, blue, 0xff)
  }
}

function luminanceOf(color: Color): number {
  const linear = (shift: number): number => (((color >>> shift) & 0xff) / 255) ** 2.2
  return 0.2126 * linear(24) + 0.7152 * linear(16) + 0.0722 * linear(8)
}

/** WCAG's ratio, from 1 to 21. */
function contrastOf(ink: Color, paper: Color): number {
  const ratio = (luminanceOf(composite(ink, paper)) + 0.05) / (luminanceOf(paper) + 0.05)
  return Math.max(ratio, 1 / ratio)
}

/** The ink, mixed with just enough black or white. */
function legible(ink: Color, paper: Color): Color {
  const [black, white] = [0x000000ff, 0xffffffff]
  // White is what programs mean on a colour, so it is taken wherever it can be read.
  const goal = contrastOf(white, paper) >= 3 ? white : black
  for (let tenths = 1; tenths < 10; tenths++) {
    const mixed = composite(fade(goal, tenths / 10), ink)
    if (contrastOf(mixed, paper) >= CONTRAST.mended) return mixed
  }
  return goal
}
