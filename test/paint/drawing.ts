import { PNG } from 'pngjs'
import type { Graphics } from '../../src/layout/graphics.js'
import { polygonOutline } from '../../src/layout/shapes.js'
import { PaintContext, type Encoding } from '../../src/paint/paint-context.js'
import type { Surface } from '../../src/paint/surface.js'
import { frameAround, type FrameOptions } from '../../src/view/chrome/frame.js'

export const BLACK = 0x000000ff
const WHITE = 0xffffffff

/** One em on each side, standing on the baseline. */
export const SQUARE = polygonOutline([0, 0, 0, -1000, 1000, -1000, 1000, 0])
export const SHAPES = [polygonOutline([0, 0, 900, -300, 200, -800]), polygonOutline([-200, 100, 2500, 0, 0, -90])]

export type Paint = (graphics: Graphics) => void

export function surfaceOf(width: number, height: number, more: Partial<Surface> = {}): Surface {
  return { origin: { x: 0, y: 0 }, scale: 1, width, height, background: WHITE, viewBottom: Infinity, ...more }
}

/** Each character of a title is a square of half the font size. */
export function withFrame(surface: Surface, options: FrameOptions | true, titles: string[] = []): Surface {
  const label = (text: string, size: number) => ({
    width: (text.length * size) / 2,
    paint(graphics: Graphics, x: number, baseline: number, color: number) {
      titles.push(text)
      for (let at = 0; at < text.length; at++) graphics.fillOutline(SQUARE, x + (at * size) / 2, baseline, 5, color)
    },
  })
  const view = { ...surface, foreground: BLACK, padding: { left: 0, top: 0, right: 0, bottom: 0 } }
  return { ...surface, frame: frameAround(view, options, { filename: 'a.txt', label }) }
}

/** Rows of small shapes in a few colours, as a page of text has. */
export const page: Paint = (graphics) => {
  const { width, height } = graphics.clip
  for (let y = 12, count = 0; y < height; y += 14) {
    for (let x = 1; x < width - 12; x += 11.3, count++) {
      graphics.fillOutline(SHAPES[0], x, y, 9 + (count % 4), [BLACK, 0xc02020ff, 0x0050c0ff][(count >> 3) % 3])
    }
  }
}

export function startPainting() {
  const context = new PaintContext()
  const draw = (surface: Surface, paint: Paint, format: Encoding['format'] = 'png') => {
    const picture = context.draw(surface, { format, withText: true }, paint)
    return { ...picture, bytes: Buffer.from(picture.bytes) }
  }
  return { context, draw, image: (surface: Surface, paint: Paint) => PNG.sync.read(draw(surface, paint).bytes) }
}
