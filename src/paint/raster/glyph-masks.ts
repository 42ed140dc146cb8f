import { createCanvas, Path2D, type SKRSContext2D } from '@napi-rs/canvas'
import type { Rect } from '../../common/geometry.js'
import type { Outline } from '../../layout/graphics.js'
import { FULL } from './ink-palette.js'
import { pathData } from '../path-data.js'

/** The pixels that an outline covers. `x` and `y` count from the pixel of the outline's origin. */
export interface Mask extends Rect {
  /** Row by row, `stride` to a row, which is a multiple of sixteen. */
  levels: Uint8Array
  stride: number
  /** Where a workbench has a copy of the levels, and since which emptying of its shelf. */
  address: number
  shelving: number
}

/** A glyph is placed to this fraction of a pixel. */
export const PHASES = 4

const MAX_SIDE = 256
const BUDGET_BYTES = 16_000_000
const MASK_OVERHEAD = 300

export const maskCacheCounts = { hits: 0, misses: 0 }

/** By size in device pixels, then by outline and phase. */
const masks = new Map<number, Map<number, Mask>>()
let cachedBytes = 0
let lastSize = NaN
let masksOfLastSize = new Map<number, Mask>()

let scratch: SKRSContext2D | undefined

function boxOf({ bounds, unitsPerEm }: Outline, size: number, phase: number): Rect {
  const scale = size / unitsPerEm
  const [x, y] = [Math.floor(bounds.x * scale + phase / PHASES), Math.floor(bounds.y * scale)]
  const width = Math.ceil((bounds.x + bounds.width) * scale + phase / PHASES) - x
  const height = Math.ceil((bounds.y + bounds.height) * scale) - y
  return { x, y, width: Math.max(1, width), height: Math.max(1, height) }
}

function rasterize(outline: Outline, size: number, phase: number, { x, y, width, height }: Rect): Mask {
  const context = (scratch ??= createCanvas(MAX_SIDE, MAX_SIDE).getContext('2d'))
  const path = new Path2D(pathData(outline.commands()))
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
  const levels = new Uint8Array(stride * height)
  for (let row = 0, alpha = 3; row < height; row++) {
    for (let column = 0; column < width; column++, alpha += 4) {
      levels[row * stride + column] = Math.round((data[alpha] * FULL) / 255)
    }
  }
  // `| 0` keeps a negative zero from turning these fields into doubles.
  return { x: x | 0, y: y | 0, width: width | 0, height: height | 0, levels, stride, address: 0, shelving: 0 }
}

/** Canvas draws each outline once for each size and phase. One too large for a mask gives undefined. */
export function maskOf(outline: Outline, size: number, phase: number): Mask | undefined {
  if (size !== lastSize) {
    masksOfLastSize = masks.get(size) ?? new Map<number, Mask>()
    lastSize = size
  }
  const key = outline.id * PHASES + phase
  const known = masksOfLastSize.get(key)
  if (known) {
    maskCacheCounts.hits++
    return known
  }
  maskCacheCounts.misses++
  const box = boxOf(outline, size, phase)
  if (Math.max(box.width, box.height) > MAX_SIDE) return undefined
  const mask = rasterize(outline, size, phase, box)
  if ((cachedBytes += mask.levels.byteLength + MASK_OVERHEAD) > BUDGET_BYTES) {
    masks.clear()
    masksOfLastSize.clear()
    cachedBytes = 0
  }
  masks.set(size, masksOfLastSize.set(key, mask))
  return mask
}

/** A large outline as several masks, of which only those that reach into `visible` are drawn. None is kept. */
export function* tilesOf(outline: Outline, size: number, phase: number, visible: Rect): Iterable<Mask> {
  const box = boxOf(outline, size, phase)
  const [right, bottom] = [box.x + box.width, box.y + box.height]
  for (let y = box.y; y < Math.min(bottom, visible.y + visible.height); y += MAX_SIDE) {
    for (let x = box.x; x < Math.min(right, visible.x + visible.width); x += MAX_SIDE) {
      if (x + MAX_SIDE <= visible.x || y + MAX_SIDE <= visible.y) continue
      yield rasterize(outline, size, phase, {
        x,
        y,
        width: Math.min(MAX_SIDE, right - x),
        height: Math.min(MAX_SIDE, bottom - y),
      })
    }
  }
}
