import type { Color } from '../common/color.js'
import type { Point, Rect, Size } from '../common/geometry.js'

/** One step of a path, named as in SVG: M, L, Q, C or Z, with absolute coordinates. */
export interface PathCommand {
  type: string
  values: number[]
}

/**
 * A shape in units of a font, with its origin on the baseline and y pointing down. What is made of it is cached by the
 * object, so a glyph should keep one.
 */
export interface Outline {
  /** Tells outlines apart within a process. It must never reach an image. */
  readonly id: number
  readonly unitsPerEm: number
  /** The width of a line drawn around the shape, to embolden it. */
  readonly stroke: number
  /** Holds all of its ink. */
  readonly bounds: Rect
  commands(): PathCommand[]
}

export interface EmbeddableFont {
  /** A font file with only these characters. */
  subset(codePoints: Iterable<number>): Uint8Array
}

/** Text that has been drawn as outlines. `x` is its left edge and `y` its baseline. */
export interface TextMark {
  text: string
  x: number
  y: number
  width: number
  size: number
  rtl: boolean
  fonts: EmbeddableFont[]
}

/** A number for each side of a rectangle. */
export interface Edges {
  left: number
  top: number
  right: number
  bottom: number
}

/** What views draw on, in the pixels of the view. */
export interface Graphics {
  /** Nothing outside this needs drawing. */
  readonly clip: Rect
  /** Device pixels per pixel. */
  readonly scale: number
  fillRect(rect: Rect, color: Color): void
  /** The radius is at most half of the shorter side, so a square with a large one is a disc. */
  fillRoundedRect(rect: Rect, radius: number, color: Color): void
  fillOutline(outline: Outline, x: number, y: number, size: number, color: Color): void
  /** Cuts what `paint` draws at the rectangle, and narrows `clip` meanwhile. If none of it shows, `paint` may not run. */
  withClip(rect: Rect, paint: () => void): void
  /** Present where the picture can carry selectable text. */
  markText?(mark: TextMark): void
}

/** A window around the picture of a view. It is in device pixels, and its rectangles lie on whole ones. */
export interface Frame {
  /** Of the whole picture. */
  size: Size
  /** Where the view's top left lies in the picture. */
  viewCorner: Point
  /** The same point in pixels of the view. */
  origin: Point
  window: Rect
  radius: number
  /** One colour, or the even stops of a gradient that runs down and right at 45 degrees. */
  backdrop: Color[]
  /** It is black. `blur` is a standard deviation, and `opacity` runs to 255. */
  shadow: { offset: number; blur: number; opacity: number } | undefined
  /** A line just outside the window. */
  rim: { width: number; color: Color }
  barHeight: number
  /** Paints the title bar in pixels of the view, from the window's top left. */
  paintBar(graphics: Graphics): void
}

export function grown({ x, y, width, height }: Rect, by: number): Rect {
  return { x: x - by, y: y - by, width: width + 2 * by, height: height + 2 * by }
}

/** The same graphics, for text that is no part of the document and should not be copied with it. */
export function unselectable(graphics: Graphics): Graphics {
  if (!graphics.markText) return graphics
  return {
    get clip() {
      return graphics.clip
    },
    scale: graphics.scale,
    fillRect: graphics.fillRect.bind(graphics),
    fillRoundedRect: graphics.fillRoundedRect.bind(graphics),
    fillOutline: graphics.fillOutline.bind(graphics),
    withClip: graphics.withClip.bind(graphics),
  }
}
