import { fade } from '../common/color.js'
import type { Point } from '../common/geometry.js'
import type { Fold } from '../fold/fold.js'
import type { GlyphPainter } from '../layout/glyph-painter.js'
import type { Painting, View } from './view.js'

/** Paints a label in one colour, whatever is selected or highlighted around it. */
export function paintLabel(label: View, painting: Painting, origin: Point, color = painting.palette.muted): void {
  label.paint(
    { ...painting, palette: { ...painting.palette, text: color }, selections: [], syntaxColors: () => undefined },
    origin,
  )
}

/** The box that stands for a collapsed fold's hidden lines. */
export class Placeholder {
  readonly width: number
  /** Its distance from the text before it. */
  readonly gap: number

  constructor(
    readonly fold: Fold,
    private readonly label: View,
    private readonly painter: GlyphPainter,
  ) {
    this.gap = painter.size * 0.3
    this.width = label.preferredSpan('x') + 2 * this.gap
  }

  /** `origin` is its left end of the baseline, and `ascent` how far below a label's top that lies. */
  paint(painting: Painting, origin: Point, ascent: number): void {
    const { graphics, layer, palette } = painting
    if (layer === 'text')
      return paintLabel(this.label, painting, { x: origin.x + this.gap, y: origin.y - ascent }, fade(palette.text, 0.8))
    const height = Math.min(this.label.preferredSpan('y'), Math.round(this.painter.size * 1.15))
    const y = origin.y - Math.min(ascent, Math.round(height * 0.8))
    graphics.fillRect({ x: origin.x, y, width: this.width, height }, fade(palette.text, 0.13))
  }
}
