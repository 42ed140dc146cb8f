import { alphaOf, type Color } from '../common/color.js'
import type { Rect } from '../common/geometry.js'
import type { Graphics, Outline } from '../view/graphics.js'
import { maskOf, PHASES, tilesOf, type Mask } from './glyph-masks.js'
import { InkPalette } from './ink-palette.js'
import { clipOf, drawnRows, snapped, type Surface } from './surface.js'

/** Pixels as indexes into `colors`, row by row. */
export interface IndexedImage {
  width: number
  height: number
  pixels: Uint8Array | Uint32Array
  colors: Color[]
}

/** Draws by copying glyph masks onto a plane of palette indexes, which takes a byte a pixel up to 256 shades. */
export class RasterGraphics implements Graphics {
  readonly clip: Rect
  readonly scale: number
  private readonly palette = new InkPalette()
  private readonly top: number
  private readonly bottom: number
  private pixels: Uint8Array | Uint32Array
  // The ramp used last. Nearly every pixel is drawn on the same shade with the same ink as the one before.
  private rampUnder = -1
  private rampInk = 0
  private ramp = 0

  constructor(private readonly surface: Surface) {
    this.clip = clipOf(surface)
    this.scale = surface.scale
    ;({ top: this.top, bottom: this.bottom } = drawnRows(surface))
    this.pixels = new Uint8Array(surface.width * surface.height)
    this.palette.solid(surface.background)
  }

  get image(): IndexedImage {
    const { width, height } = this.surface
    return { width, height, pixels: this.pixels, colors: this.palette.colors }
  }

  fillRect(rect: Rect, color: Color): void {
    const { x, y, width, height } = snapped(this.surface, rect)
    const stride = this.surface.width
    const [left, right] = [Math.max(0, x), Math.min(stride, x + width)]
    let under = -1
    let shade = 0
    for (let row = Math.max(this.top, y); row < Math.min(this.bottom, y + height) && left < right; row++) {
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
    const { origin, scale, width } = this.surface
    const steps = Math.round((x - origin.x) * scale * PHASES)
    const left = Math.floor(steps / PHASES)
    // Baselines fall on whole pixels, which keeps every row equally crisp.
    const baseline = Math.round((y - origin.y) * scale)
    const phase = steps - left * PHASES
    const mask = maskOf(outline, size * scale, phase)
    if (mask) return this.copy(mask, left, baseline, color)
    const visible = { x: -left, y: this.top - baseline, width, height: this.bottom - this.top }
    for (const tile of tilesOf(outline, size * scale, phase, visible)) this.copy(tile, left, baseline, color)
  }

  private copy(mask: Mask, originX: number, originY: number, ink: Color): void {
    const { palette, top, bottom } = this
    const { dots } = mask
    const stride = this.surface.width
    const x = originX + mask.x
    const y = originY + mask.y
    if (x >= stride || y >= bottom || x + mask.width <= 0 || y + mask.height <= top) return
    const isWhole = x >= 0 && y >= top && x + mask.width <= stride && y + mask.height <= bottom
    const corner = (y * stride + x) | 0
    let { pixels, ramp } = this
    let { ramps } = palette
    let under = ink === this.rampInk ? this.rampUnder : -1
    for (let index = 0; index < dots.length; index++) {
      const row = dots[index] >> 16
      const column = (dots[index] >> 8) & 0xff
      const level = dots[index] & 0xff
      if (!isWhole && (x + column < 0 || x + column >= stride || y + row < top || y + row >= bottom)) continue
      const at = (corner + Math.imul(row, stride) + column) | 0
      if (pixels[at] !== under) {
        ramp = palette.rampFor((under = pixels[at]), ink)
        ramps = palette.ramps
      }
      let shade = ramps[ramp + level]
      if (shade < 0) {
        shade = this.storable(palette.inked(under, ink, level))
        pixels = this.pixels
        ramps = palette.ramps
      }
      pixels[at] = shade
    }
    this.rampUnder = under
    this.rampInk = ink
    this.ramp = ramp
  }

  /** Widens the plane once the palette outgrows a byte. */
  private storable(shade: number): number {
    if (this.palette.colors.length > 256 && this.pixels instanceof Uint8Array)
      this.pixels = new Uint32Array(this.pixels)
    return shade
  }
}
