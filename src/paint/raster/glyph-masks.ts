import type { SKRSContext2D } from '@napi-rs/canvas'
import type { Rect } from '../../common/geometry.js'
import type { Outline } from '../../layout/graphics.js'
import { loadSkia } from '../canvas.js'
import type { OutlinePaths } from '../path-data.js'
import type { PixelKernel } from '../pixel-kernel.js'
import { FULL } from './ink-palette.js'

/** The pixels that an outline covers. `x` and `y` count from the pixel of the outline's origin. */
export interface Mask extends Rect {
  /** Where its levels lie in the kernel's `masks`: row by row, `stride` to a row, which is a multiple of sixteen. */
  start: number
  stride: number
}

/** A glyph is placed to this fraction of a pixel. */
export const PHASES = 4

const MAX_SIDE = 256
/** Reading a canvas costs by its whole size, so a mask is drawn on the smallest of these that holds it. */
const CANVAS_SIDES = [32, 64, MAX_SIDE]
/** The start of the kernel's `masks` is for the one mask that is not kept. */
const TILE_BYTES = MAX_SIDE * MAX_SIDE
const MAX_MASKS = 30_000
/** About what a mask takes on the heap. */
const ENTRY_BYTES = 200

/** By phase. The keys are weak, so that a face which is freed is neither held here nor mistaken for a later one. */
type MasksOfSize = WeakMap<Outline, (Mask | undefined)[]>

function boxOf({ bounds, unitsPerEm }: Outline, size: number, phase: number): Rect {
  const scale = size / unitsPerEm
  const [x, y] = [Math.floor(bounds.x * scale + phase / PHASES), Math.floor(bounds.y * scale)]
  const width = Math.ceil((bounds.x + bounds.width) * scale + phase / PHASES) - x
  const height = Math.ceil((bounds.y + bounds.height) * scale) - y
  return { x, y, width: Math.max(1, width), height: Math.max(1, height) }
}

/**
 * Canvas draws each outline once for each size and phase. The masks lie end to end in the kernel's memory, where none
 * can be freed alone, so all are dropped when it is full.
 */
export class GlyphMasks {
  private readonly skia = loadSkia()
  private readonly canvases = new Map<number, SKRSContext2D>()
  /** By size in device pixels. */
  private readonly bySize = new Map<number, MasksOfSize>()
  private lastSize = NaN
  private ofLastSize: MasksOfSize | undefined = undefined
  private count = 0
  private end = TILE_BYTES

  constructor(
    private readonly kernel: PixelKernel,
    private readonly paths: OutlinePaths,
    private readonly counts: { hits: number; misses: number },
  ) {}

  /** Besides the levels, which the kernel counts. */
  get bytes(): number {
    return [...this.canvases.keys()].reduce((sum, side) => sum + 4 * side * side, this.count * ENTRY_BYTES)
  }

  /** Good until the next call. An outline too large for a mask gives undefined. */
  maskOf(outline: Outline, size: number, phase: number): Mask | undefined {
    if (size !== this.lastSize) this.ofLastSize = this.bySize.get((this.lastSize = size))
    const known = this.ofLastSize?.get(outline)?.[phase]
    if (known === undefined) return this.add(outline, size, phase)
    this.counts.hits++
    return known
  }

  /** A large outline as several masks, each good until the next. Only those that reach into `visible` are drawn. */
  *tilesOf(outline: Outline, size: number, phase: number, visible: Rect): Iterable<Mask> {
    const box = boxOf(outline, size, phase)
    const [right, bottom] = [box.x + box.width, box.y + box.height]
    for (let y = box.y; y < Math.min(bottom, visible.y + visible.height); y += MAX_SIDE) {
      for (let x = box.x; x < Math.min(right, visible.x + visible.width); x += MAX_SIDE) {
        if (x + MAX_SIDE <= visible.x || y + MAX_SIDE <= visible.y) continue
        const tile = { x, y, width: Math.min(MAX_SIDE, right - x), height: Math.min(MAX_SIDE, bottom - y) }
        yield this.rasterize(outline, size, phase, tile, 0)
      }
    }
  }

  private add(outline: Outline, size: number, phase: number): Mask | undefined {
    this.counts.misses++
    const box = boxOf(outline, size, phase)
    if (Math.max(box.width, box.height) > MAX_SIDE) return undefined
    if (this.count === MAX_MASKS || this.end + TILE_BYTES > this.kernel.masks.length) {
      this.bySize.clear()
      this.ofLastSize = undefined
      this.count = 0
      this.end = TILE_BYTES
    }
    const mask = this.rasterize(outline, size, phase, box, this.end)
    this.count++
    this.end += mask.stride * mask.height
    const masks = (this.ofLastSize ??= new WeakMap())
    const phases = masks.get(outline) ?? new Array<Mask | undefined>(PHASES).fill(undefined)
    phases[phase] = mask
    this.bySize.set(size, masks.set(outline, phases))
    return mask
  }

  private rasterize(outline: Outline, size: number, phase: number, { x, y, width, height }: Rect, start: number): Mask {
    const context = this.canvasFor(Math.max(width, height))
    const path = new this.skia.Path(this.paths.of(outline))
    const scale = size / outline.unitsPerEm
    context.resetTransform()
    context.clearRect(0, 0, width, height)
    context.setTransform(scale, 0, 0, scale, phase / PHASES - x, -y)
    context.fill(path)
    if (outline.stroke > 0) {
      context.lineJoin = 'round'
      context.lineWidth = outline.stroke
      context.stroke(path)
    }
    const { data } = context.getImageData(0, 0, width, height)
    const stride = (width + 15) & ~15
    const levels = this.kernel.claim(this.kernel.masks, start, stride * height).fill(0)
    for (let row = 0, alpha = 3; row < height; row++) {
      for (let column = 0; column < width; column++, alpha += 4) {
        levels[row * stride + column] = Math.round((data[alpha] * FULL) / 255)
      }
    }
    // `| 0` keeps a negative zero from turning these fields into doubles.
    return { x: x | 0, y: y | 0, width: width | 0, height: height | 0, start, stride }
  }

  private canvasFor(extent: number): SKRSContext2D {
    const side = CANVAS_SIDES.find((side) => extent <= side) ?? MAX_SIDE
    let context = this.canvases.get(side)
    if (!context) this.canvases.set(side, (context = new this.skia.CanvasElement(side, side).getContext('2d')))
    return context
  }
}
