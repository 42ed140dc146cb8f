import type { Color } from '../common/color.js'
import type { Point, Rect } from '../common/geometry.js'

/** Which part of a view a picture shows, and how large. */
export interface Surface {
  /** The point of the view at the picture's top left. */
  origin: Point
  /** Device pixels per pixel of the view. */
  scale: number
  /** In device pixels. */
  width: number
  height: number
  background: Color
  /** The y at which the view ends. Only background lies above 0 and below this. */
  viewBottom: number
}

export const clipOf = ({ origin, scale, width, height }: Surface): Rect => ({
  ...origin,
  width: width / scale,
  height: height / scale,
})

/** A rectangle on whole device pixels, and at least one of them thick. */
export function snapped({ origin, scale }: Surface, { x, y, width, height }: Rect): Rect {
  const [left, top] = [Math.round((x - origin.x) * scale), Math.round((y - origin.y) * scale)]
  const [right, bottom] = [Math.round((x + width - origin.x) * scale), Math.round((y + height - origin.y) * scale)]
  return {
    x: left,
    y: top,
    width: Math.max(right - left, Math.sign(width)),
    height: Math.max(bottom - top, Math.sign(height)),
  }
}

/** The rows of device pixels that may be drawn on. */
export function drawnRows({ origin, scale, height, viewBottom }: Surface): { top: number; bottom: number } {
  return {
    top: Math.max(0, Math.floor(-origin.y * scale)),
    bottom: Math.min(height, Math.ceil((viewBottom - origin.y) * scale)),
  }
}
