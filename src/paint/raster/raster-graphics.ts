import { alphaOf, type Color } from '../../common/color.js'
import type { Rect } from '../../common/geometry.js'
import type { Outline } from '../../layout/graphics.js'
import { DeviceGraphics } from '../device-graphics.js'
import { maskOf, PHASES, tilesOf, type Mask } from './glyph-masks.js'
import { FULL, InkPalette, type Ink } from './ink-palette.js'
import { coverageOf, snapped, type Surface } from '../surface.js'
import { Workbench } from '../workbench.js'

/** Pixels as indexes into `colors`. Each row follows one spare zero, as in a PNG. */
export interface IndexedImage {
  width: number
  height: number
  pixels: Uint8Array | Uint32Array
  colors: Color[]
}

/**
 * Draws by copying glyph masks onto a plane of palette indexes, which takes a byte a pixel up to 256 shades.
 * Its image is good until the next one is made.
 */
export class RasterGraphics extends DeviceGraphics {
  private readonly palette = new InkPalette()
  private readonly stride: number
  private plane: Uint8Array | Uint32Array | undefined = undefined
  /** Holds the pixels, for as long as they are bytes. */
  private workbench: Workbench | undefined
  private lastInk: Ink | undefined

  constructor(surface: Surface) {
    super(surface)
    this.stride = (surface.width + 1) | 0
    this.workbench = Workbench.withRoomFor(this.stride * surface.height)
    this.palette.solid(surface.background)
  }

  private get pixels(): Uint8Array | Uint32Array {
    return (this.plane ??= this.clearedPlane())
  }

  get image(): IndexedImage {
    const { width, height } = this.surface
    return { width, height, pixels: this.pixels, colors: this.palette.colors }
  }

  fillRect(rect: Rect, color: Color): void {
    this.fillPixels(snapped(this.surface, rect), color)
  }

  fillRoundedRect(rect: Rect, viewRadius: number, color: Color): void {
    const box = snapped(this.surface, rect)
    const { x, y, width, height } = box
    const { open } = this
    const radius = this.radiusOf(viewRadius, box)
    for (let row = Math.max(open.top, y); row < Math.min(open.bottom, y + height); row++) {
      let [left, right] = [Math.max(open.left, x), Math.min(open.right, x + width)]
      const isPartial = (column: number): boolean => {
        const level = Math.round(FULL * coverageOf(box, radius, column, row))
        if (level > 0 && level < FULL) this.blend(row * this.stride + 1 + column, this.palette.inkOf(color), level)
        return level < FULL
      }
      while (left < right && isPartial(left)) left++
      while (left < right && isPartial(right - 1)) right--
      this.fillPixels({ x: left, y: row, width: right - left, height: 1 }, color)
    }
  }

  private fillPixels({ x, y, width, height }: Rect, color: Color): void {
    const { stride, open } = this
    const [left, right] = [1 + Math.max(open.left, x), 1 + Math.min(open.right, x + width)]
    let under = -1
    let shade = 0
    for (let row = Math.max(open.top, y); row < Math.min(open.bottom, y + height) && left < right; row++) {
      if (alphaOf(color) === 255) {
        shade = this.storable(this.palette.solid(color))
        this.pixels.fill(shade, row * stride + left, row * stride + right)
        continue
      }
      for (let at = row * stride + left; at < row * stride + right; at++) {
        if (this.pixels[at] !== under) shade = this.storable(this.palette.covered((under = this.pixels[at]), color))
        this.pixels[at] = shade
      }
    }
  }

  fillOutline(outline: Outline, x: number, y: number, size: number, color: Color): void {
    const { origin, scale } = this.surface
    const steps = Math.round((x - origin.x) * scale * PHASES)
    const left = Math.floor(steps / PHASES)
    const baseline = this.baselineOf(y)
    this.noteInk(outline, (x - origin.x) * scale, baseline, size * scale, color)
    const phase = steps - left * PHASES
    const mask = maskOf(outline, size * scale, phase)
    if (mask) return this.copy(mask, left, baseline, color)
    const { open } = this
    const visible = {
      x: open.left - left,
      y: open.top - baseline,
      width: open.right - open.left,
      height: open.bottom - open.top,
    }
    for (const tile of tilesOf(outline, size * scale, phase, visible)) this.copy(tile, left, baseline, color)
  }

  private copy(mask: Mask, originX: number, originY: number, color: Color): void {
    const { stride, workbench } = this
    const { left: start, top, right: width, bottom } = this.open
    const x = originX + mask.x
    const y = originY + mask.y
    if (x >= width || y >= bottom || x + mask.width <= start || y + mask.height <= top) return
    const ink = this.lastInk?.color === color ? this.lastInk : (this.lastInk = this.palette.inkOf(color))
    const corner = (y * stride + x + 1) | 0
    const isWhole = x >= start && y >= top && x + mask.width <= width && y + mask.height <= bottom
    if (isWhole && workbench && ink.base >= 0) {
      // Nearly all ink falls on bare background, which the kernel deals with.
      this.plane ??= this.clearedPlane()
      const count = workbench.stamp(mask, corner, stride, ink.base)
      for (let index = 0; index < count; index++) {
        const clash = workbench.clashes[index]
        this.blend(corner + (clash >> 16) * stride + ((clash >> 8) & 0xff), ink, clash & 0xff)
      }
      return
    }
    const [left, right] = [Math.max(0, start - x), Math.min(mask.width, width - x)]
    for (let row = Math.max(0, top - y); row < Math.min(mask.height, bottom - y); row++) {
      for (let column = left; column < right; column++) {
        const level = mask.levels[row * mask.stride + column]
        if (level > 0) this.blend(corner + row * stride + column, ink, level)
      }
    }
  }

  private blend(at: number, ink: Ink, level: number): void {
    const shade = this.storable(this.palette.inked(this.pixels[at], ink, level))
    this.pixels[at] = shade
  }

  /** It is cleared as late as possible, so that it is still in the processor's cache when it is drawn on. */
  private clearedPlane(): Uint8Array {
    return this.workbench!.plane.subarray(0, this.stride * this.surface.height).fill(0)
  }

  /** Widens the plane once the palette outgrows a byte. */
  private storable(shade: number): number {
    if (this.workbench && this.palette.colors.length > 256) {
      this.plane = new Uint32Array(this.pixels)
      this.workbench = undefined
    }
    return shade
  }
}
