import type { Color } from '../common/color.js'
import { clamp, type Point, type Rect } from '../common/geometry.js'
import type { Edges, Frame } from '../layout/graphics.js'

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
  /** The window that the picture is set in once it is drawn. */
  frame?: Frame
}

export const barSurfaceOf = ({ scale, background }: Surface, { window, barHeight }: Frame): Surface => ({
  origin: { x: 0, y: 0 },
  scale,
  width: window.width,
  height: barHeight,
  background,
  viewBottom: Infinity,
})

export const clipOf = ({ origin, scale, width, height }: Omit<Surface, 'background'>): Rect => ({
  x: origin.x,
  y: origin.y,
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

/** The device pixels that may be drawn on. */
export function drawnEdges({ origin, scale, width, height, viewBottom }: Surface): Edges {
  return {
    left: 0,
    top: Math.max(0, Math.floor(-origin.y * scale)),
    right: width,
    bottom: Math.min(height, Math.ceil((viewBottom - origin.y) * scale)),
  }
}

/** How much of a pixel a rectangle with round corners covers, from 0 to 1. The rectangle lies on whole pixels. */
export function coverageOf({ x, y, width, height }: Rect, radius: number, column: number, row: number): number {
  const across = radius - Math.min(column + 0.5 - x, x + width - column - 0.5)
  const down = radius - Math.min(row + 0.5 - y, y + height - row - 0.5)
  if (across > radius || down > radius) return 0
  return across <= 0 || down <= 0 ? 1 : clamp(radius + 0.5 - Math.sqrt(across * across + down * down), 0, 1)
}
