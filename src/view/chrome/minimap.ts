// A whole document too small to read, drawn as the shade of its words.
import { fade, type Color } from '../../common/color.js'
import type { Graphics } from '../../layout/graphics.js'
import { rowHeightOf } from '../../layout/row-stack.js'
import type { ShownRange } from '../../presentation/presentation.js'
import type { Inks } from '../painting.js'
import type { Decorations, RootView } from '../root-view.js'
import { LineSketch, RowSketch, type Sketch } from './sketches.js'

/** How many rows are read for each row of pixels. The rest would only average to the same shade. */
const SAMPLES_PER_PIXEL = 4
const SHADES = 15
/** How dark a solid run of text looks from afar. */
const TEXT_DENSITY = 0.6

/** How a sketch's rows are squeezed into the picture: from `top` on, in device pixels. */
interface Squeeze {
  top: number
  rowsPerPixel: number
}

function paintInk(graphics: Graphics, sketch: Sketch, { top, rowsPerPixel }: Squeeze, usual: Color): void {
  const { clip, scale } = graphics
  const shades = new Float32Array(Math.ceil(clip.width * scale))
  const tints = new Uint32Array(shades.length)
  const add = (left: number, width: number, color: Color): void => {
    const [from, to] = [left * scale, (left + width) * scale]
    for (let x = Math.max(0, Math.floor(from)); x < to && x < shades.length; x++) {
      shades[x] += (Math.min(x + 1, to) - Math.max(x, from)) / SAMPLES_PER_PIXEL
      // A colour shows even among many rows without one.
      if (color !== usual) tints[x] = color
    }
  }
  for (let y = 0; y * rowsPerPixel < sketch.height; y++) {
    shades.fill(0)
    tints.fill(usual)
    for (let sample = 0; sample < SAMPLES_PER_PIXEL; sample++) {
      const row = (y + (sample + 0.5) / SAMPLES_PER_PIXEL) * rowsPerPixel
      // Rows that are pixels apart keep the gap between them.
      if (row < sketch.height) sketch.inkAt(row, rowsPerPixel < 0.5, add)
    }
    for (let x = 0, end; x < shades.length; x = end) {
      const shade = Math.round(shades[x] * SHADES)
      for (end = x + 1; end < shades.length && Math.round(shades[end] * SHADES) === shade && tints[end] === tints[x];)
        end++
      const rect = { x: x / scale, y: (top + y) / scale, width: (end - x) / scale, height: 1 / scale }
      if (shade > 0) graphics.fillRect(rect, fade(tints[x], (Math.min(shade, SHADES) / SHADES) * TEXT_DENSITY))
    }
  }
}

/** Paints at the graphics' scale across, and squeezes the rows until they fit the clip. */
export function paintMinimap(graphics: Graphics, root: RootView, inks: Inks, { bands }: Decorations): void {
  const { clip, scale } = graphics
  const { origin } = root
  const sketch = root.lines ? new LineSketch(root, root.lines, inks) : new RowSketch(root, inks)
  const margin = Math.min(origin.y * scale, (clip.height * scale) / 4)
  const rowPixels = rowHeightOf(root.textSettings) * scale
  const rowsPerPixel = Math.max(1 / rowPixels, sketch.height / (clip.height * scale - 2 * margin))
  const top = Math.round(margin)

  const fill = ({ start, end }: ShownRange, color: Color, isBand: boolean): void => {
    const [from, to] = [sketch.placeOf(start), sketch.placeOf(end)]
    const [left, right] = isBand
      ? [0, clip.width]
      : from.y === to.y
        ? [from.x, to.x]
        : [origin.x, origin.x + root.contentWidth]
    const rows = Math.min(to.y + 1, sketch.height) - from.y
    const y = (top + from.y / rowsPerPixel) / scale
    if (rows > 0)
      graphics.fillRect(
        { x: Math.min(left, right), y, width: Math.abs(right - left), height: rows / rowsPerPixel / scale },
        color,
      )
  }
  for (const band of bands) fill(band, band.color, true)
  for (const selection of inks.selections) fill(selection, inks.palette.selection, false)
  paintInk(graphics, sketch, { top, rowsPerPixel }, inks.palette.text)
}
