import { fade } from '../../common/color.js'
import type { Point } from '../../common/geometry.js'
import { strutOf } from '../../layout/row-stack.js'
import type { TextSettings } from '../../layout/settings.js'
import type { ParagraphPainting } from '../painting.js'
import { Label } from './label.js'

/** The share of the text's colour that its label has. */
export const PLACEHOLDER_SHADE = 0.8

/** The box that stands for a collapsed fold's hidden lines. */
export class Placeholder {
  readonly label: Label
  readonly width: number
  /** Its distance from the text before it, and from its label. */
  readonly gap: number

  constructor(
    text: string,
    private readonly settings: TextSettings,
  ) {
    this.label = new Label(text, settings)
    this.gap = settings.painter.size * 0.3
    this.width = this.label.width + 2 * this.gap
  }

  /** `origin` is its left end of the baseline. */
  paintBox({ graphics, palette }: ParagraphPainting, { x, y }: Point): void {
    const { above, below } = strutOf(this.settings)
    const height = Math.min(above + below, Math.round(this.settings.painter.size * 1.15))
    const top = y - Math.min(above, Math.round(height * 0.8))
    graphics.fillRect({ x, y: top, width: this.width, height }, fade(palette.text, 0.13))
  }
}
