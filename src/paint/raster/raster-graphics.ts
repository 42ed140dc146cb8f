import { alphaOf, type Color } from '../../common/color.js'
import type { Rect } from '../../common/geometry.js'
import type { Outline } from '../../layout/graphics.js'
import { DeviceGraphics } from '../device-graphics.js'
import { OUTCOMES_BYTES, type PixelKernel } from '../pixel-kernel.js'
import { coverageOf, snapped, type Surface } from '../surface.js'
import { PHASES, type GlyphMasks, type Mask } from './glyph-masks.js'
import { IndexedImage, release } from './image.js'
import { FULL, InkPalette, type Ink } from './ink-palette.js'

const BYTE_SHADES = 256

/**
 * Draws by copying glyph masks onto a plane of palette indexes, which takes a byte a pixel up to 256 shades.
 * A picture of a usual size lies in the kernel's memory, and is good until the next one is begun.
 */
export class RasterGraphics extends DeviceGraphics {
  private readonly palette = new InkPalette()
  private readonly stride: number
  private pixels: Uint8Array | Uint32Array
  /** Addresses in the kernel's memory. That of the pixels is 0 if they are too many or too wide to lie there. */
  private pixelsAddress: number
  private readonly masksAddress: number
  private readonly outcomesAddress: number
  private tableCount = 0
  private lastInk: Ink | undefined = undefined

  constructor(
    surface: Surface,
    private readonly kernel: PixelKernel,
    private readonly masks: GlyphMasks,
  ) {
    super(surface)
    this.stride = (surface.width + 1) | 0
    const length = this.stride * surface.height
    const fits = length <= kernel.plane.length
    this.pixels = fits ? kernel.claim(kernel.plane, 0, length).fill(0) : new Uint8Array(length)
    this.pixelsAddress = this.pixels.byteOffset
    this.masksAddress = kernel.masks.byteOffset
    this.outcomesAddress = kernel.outcomes.byteOffset
    this.palette.solid(surface.background)
  }

  get image(): IndexedImage {
    return new IndexedImage(this.surface.width, this.surface.height, this.pixels, this.palette.colors)
  }

  /** Ends the life of these graphics and of their image. */
  release(): void {
    if (this.pixelsAddress === 0) release(this.pixels)
  }

  fillRect(rect: Rect, color: Color): void {
    const { x, y, width, height } = snapped(this.surface, rect)
    const { left, top, right, bottom } = this.open
    for (let row = Math.max(top, y); row < Math.min(bottom, y + height); row++) {
      this.fillRow(row, Math.max(left, x), Math.min(right, x + width), color)
    }
  }

  fillRoundedRect(rect: Rect, viewRadius: number, color: Color): void {
    const { open } = this
    const box = snapped(this.surface, rect)
    const radius = this.radiusOf(viewRadius, box)
    for (let row = Math.max(open.top, box.y); row < Math.min(open.bottom, box.y + box.height); row++) {
      const fillIfPartial = (column: number): boolean => {
        const level = Math.round(FULL * coverageOf(box, radius, column, row))
        if (level > 0 && level < FULL) this.blend(row * this.stride + 1 + column, this.palette.inkOf(color), level)
        return level < FULL
      }
      let [left, right] = [Math.max(open.left, box.x), Math.min(open.right, box.x + box.width)]
      while (left < right && fillIfPartial(left)) left++
      while (left < right && fillIfPartial(right - 1)) right--
      this.fillRow(row, left, right, color)
    }
  }

  fillOutline(outline: Outline, x: number, y: number, size: number, color: Color): void {
    const { open, scale } = this
    const across = (x - this.surface.origin.x) * scale
    const steps = Math.round(across * PHASES)
    const left = Math.floor(steps / PHASES)
    const phase = (steps - left * PHASES) | 0
    const baseline = this.baselineOf(y)
    const mask = this.masks.maskOf(outline, size * scale, phase)
    if (mask && this.stamp(mask, left + mask.x, baseline + mask.y, color)) return
    this.noteInk(outline, across, baseline, size * scale, color)
    if (mask) return this.copy(mask, left + mask.x, baseline + mask.y, color)
    const [width, height] = [open.right - open.left, open.bottom - open.top]
    const visible = { x: open.left - left, y: open.top - baseline, width, height }
    for (const tile of this.masks.tilesOf(outline, size * scale, phase, visible)) {
      const [tileX, tileY] = [left + tile.x, baseline + tile.y]
      if (!this.stamp(tile, tileX, tileY, color)) this.copy(tile, tileX, tileY, color)
    }
  }

  /** Draws a mask with the kernel, if it lies wholly in the clip and the pixels in the kernel. Tells whether it did. */
  private stamp(mask: Mask, x: number, y: number, color: Color): boolean {
    const { open, stride, kernel, pixelsAddress } = this
    if (x < open.left || y < open.top || x + mask.width > open.right || y + mask.height > open.bottom) return false
    if (pixelsAddress === 0) return false
    const ink = this.inkOf(color)
    if (ink.table < 0 && !this.addTable(ink)) return false
    const corner = (y * stride + x + 1) | 0
    const [from, to, known] = [this.masksAddress + mask.start, pixelsAddress + corner, this.outcomesAddress + ink.table]
    const count = kernel.stamp(from, mask.stride, mask.height, to, stride, ink.base, known)
    if (count > 0) this.settleClashes(count, corner, ink)
    return true
  }

  /** Blends the pixels whose outcome the kernel did not know, and tells it for the next time. */
  private settleClashes(count: number, corner: number, ink: Ink): void {
    const { clashes, outcomes } = this.kernel
    for (let index = 0; index < count; index++) {
      const clash = clashes[index]
      const at = corner + (clash >> 16) * this.stride + ((clash >> 8) & 0xff)
      const key = (this.pixels[at] << 4) | (clash & 0xff)
      this.blend(at, ink, clash & 0xff)
      outcomes[ink.table + key] = this.pixels[at]
    }
  }

  private addTable(ink: Ink): boolean {
    const { kernel } = this
    if (this.tableCount * OUTCOMES_BYTES === kernel.outcomes.length) return false
    ink.table = this.tableCount++ * OUTCOMES_BYTES
    kernel.claim(kernel.outcomes, ink.table, OUTCOMES_BYTES).fill(0)
    return true
  }

  /** Draws the part of a mask that lies in the clip, pixel by pixel. */
  private copy(mask: Mask, x: number, y: number, color: Color): void {
    const { open, stride } = this
    const [left, right] = [Math.max(0, open.left - x), Math.min(mask.width, open.right - x)]
    const [top, bottom] = [Math.max(0, open.top - y), Math.min(mask.height, open.bottom - y)]
    if (left >= right || top >= bottom) return
    const levels = this.kernel.masks
    const ink = this.inkOf(color)
    for (let row = top; row < bottom; row++) {
      let at = (y + row) * stride + x + 1 + left
      for (let column = left, from = mask.start + row * mask.stride; column < right; column++, at++) {
        const level = levels[from + column]
        if (level === 0) continue
        if (ink.base >= 0 && this.pixels[at] === 0) this.pixels[at] = ink.base + level
        else this.blend(at, ink, level)
      }
    }
  }

  private fillRow(row: number, left: number, right: number, color: Color): void {
    const { palette } = this
    const isOpaque = alphaOf(color) === 255
    const end = row * this.stride + 1 + right
    for (let at = end - right + left, next; at < end; at = next) {
      const { pixels } = this
      const under = pixels[at]
      for (next = isOpaque ? end : at + 1; next < end && pixels[next] === under;) next++
      const shade = this.storable(isOpaque ? palette.solid(color) : palette.covered(under, color))
      this.pixels.fill(shade, at, next)
    }
  }

  private inkOf(color: Color): Ink {
    return this.lastInk?.color === color ? this.lastInk : (this.lastInk = this.palette.inkOf(color))
  }

  private blend(at: number, ink: Ink, level: number): void {
    const shade = this.storable(this.palette.inked(this.pixels[at], ink, level))
    this.pixels[at] = shade
  }

  /** Widens the plane once the palette outgrows a byte. */
  private storable(shade: number): number {
    if (this.palette.colors.length > BYTE_SHADES && this.pixels instanceof Uint8Array) {
      const wide = new Uint32Array(this.pixels)
      this.release()
      this.pixels = wide
      this.pixelsAddress = 0
    }
    return shade
  }
}
