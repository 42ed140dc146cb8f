import { alphaOf, type Color } from '../common/color.js'
import type { Rect } from '../common/geometry.js'
import type { Edges, Graphics, Outline } from '../layout/graphics.js'
import { clipOf, drawnEdges, snapped, type Surface } from './surface.js'

/** Ink that passes an edge by less than this many device pixels loses only its faint rim. */
const UNSEEN = 0.5

const EVERYWHERE: Edges = { left: -Infinity, top: -Infinity, right: Infinity, bottom: Infinity }

const common = (a: Edges, b: Edges): Edges => ({
  left: Math.max(a.left, b.left),
  top: Math.max(a.top, b.top),
  right: Math.min(a.right, b.right),
  bottom: Math.min(a.bottom, b.bottom),
})

const edgesOf = ({ x, y, width, height }: Rect): Edges => ({ left: x, top: y, right: x + width, bottom: y + height })

/** What raster and SVG pictures must agree on: how clips nest, and which ink the picture's edge cuts off. */
export abstract class DeviceGraphics implements Graphics {
  clip: Rect
  readonly scale: number
  /** The device pixels that may be drawn on. */
  protected open: Edges
  private readonly picture: Edges
  /** What `withClip` leaves, in device pixels, whether in the picture or not. */
  private allowed = EVERYWHERE
  /** The picture, widened to hold the ink that it cut off. */
  private readonly reach: Edges

  constructor(protected readonly surface: Surface) {
    this.clip = clipOf(surface)
    this.scale = surface.scale
    this.open = this.picture = drawnEdges(surface)
    this.reach = { ...this.picture }
  }

  /** How far glyphs pass each edge of the picture, in pixels of the view. */
  get clippedInk(): Edges {
    const { picture, reach, scale } = this
    const past = (distance: number): number => (distance < UNSEEN ? 0 : distance / scale)
    return {
      left: past(picture.left - reach.left),
      top: past(picture.top - reach.top),
      right: past(reach.right - picture.right),
      bottom: past(reach.bottom - picture.bottom),
    }
  }

  abstract fillRect(rect: Rect, color: Color): void
  abstract fillRoundedRect(rect: Rect, radius: number, color: Color): void
  abstract fillOutline(outline: Outline, x: number, y: number, size: number, color: Color): void

  withClip(rect: Rect, paint: () => void): void {
    const { clip, open, allowed } = this
    const { left, top, right, bottom } = common(edgesOf(clip), edgesOf(rect))
    this.clip = { x: left, y: top, width: Math.max(0, right - left), height: Math.max(0, bottom - top) }
    this.allowed = common(allowed, edgesOf(snapped(this.surface, rect)))
    this.open = common(open, this.allowed)
    if (this.open.left < this.open.right && this.open.top < this.open.bottom) paint()
    this.clip = clip
    this.open = open
    this.allowed = allowed
  }

  /** Baselines fall on whole pixels, which keeps every row equally crisp. */
  protected baselineOf(y: number): number {
    return Math.round((y - this.surface.origin.y) * this.scale)
  }

  /** A corner's radius in device pixels, for a rectangle that is in them already. */
  protected radiusOf(radius: number, { width, height }: Rect): number {
    return Math.min(radius * this.scale, width / 2, height / 2)
  }

  /** Counts an outline towards `clippedInk`. Its place and size are in device pixels. */
  protected noteInk({ bounds, unitsPerEm }: Outline, x: number, baseline: number, size: number, color: Color): void {
    const { allowed, reach } = this
    const scale = size / unitsPerEm
    const left = Math.max(allowed.left, x + bounds.x * scale)
    const top = Math.max(allowed.top, baseline + bounds.y * scale)
    const right = Math.min(allowed.right, x + (bounds.x + bounds.width) * scale)
    const bottom = Math.min(allowed.bottom, baseline + (bounds.y + bounds.height) * scale)
    if (left >= right || top >= bottom || alphaOf(color) === 0) return
    reach.left = Math.min(reach.left, left)
    reach.top = Math.min(reach.top, top)
    reach.right = Math.max(reach.right, right)
    reach.bottom = Math.max(reach.bottom, bottom)
  }
}
