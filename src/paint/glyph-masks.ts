import { createCanvas, Path2D, type SKRSContext2D } from '@napi-rs/canvas'
import type { Rect } from '../common/geometry.js'
import type { Outline } from '../view/graphics.js'
import { FULL } from './ink-palette.js'
import { pathData } from './path-data.js'

/** How much of each pixel an outline covers, from 0 to FULL. `x` and `y` count from the pixel of the outline's origin. */
export interface Mask extends Rect {
  levels: Uint8Array
}

/** A glyph is placed to this fraction of a pixel. */
export const PHASES = 4

const MAX_CACHED_PIXELS = 256 * 256
const BUDGET_BYTES = 12_000_000
const MASK_OVERHEAD = 250

export const maskCacheCounts = { hits: 0, misses: 0 }

/** By size in device pixels, then by outline and phase. */
const masks = new Map<number, Map<number, Mask>>()
let cachedBytes = 0
let lastSize = NaN
let masksOfLastSize = new Map<number, Mask>()

const SCRATCH_SIDE = 512
let scratch: SKRSContext2D | undefined

function rasterize(outline: Outline, scale: number, shift: number, box: Rect): Mask {
  const context = (scratch ??= createCanvas(SCRATCH_SIDE, SCRATCH_SIDE).getContext('2d'))
  const path = new Path2D(pathData(outline.commands()))
  const levels = new Uint8Array(box.width * box.height)
  for (let top = 0; top < box.height; top += SCRATCH_SIDE) {
    for (let left = 0; left < box.width; left += SCRATCH_SIDE) {
      const [width, height] = [Math.min(SCRATCH_SIDE, box.width - left), Math.min(SCRATCH_SIDE, box.height - top)]
      context.resetTransform()
      context.clearRect(0, 0, width + 1, height + 1)
      context.setTransform(scale, 0, 0, scale, shift - box.x - left, -box.y - top)
      context.fill(path)
      if (outline.stroke > 0) {
        context.lineJoin = 'round'
        context.lineWidth = outline.stroke
        context.stroke(path)
      }
      const { data } = context.getImageData(0, 0, width, height)
      for (let y = 0, alpha = 3; y < height; y++) {
        for (let x = 0; x < width; x++, alpha += 4)
          levels[(top + y) * box.width + left + x] = Math.round((data[alpha] * FULL) / 255)
      }
    }
  }
  return { x: box.x, y: box.y, width: box.width, height: box.height, levels }
}

/** Canvas draws each outline once for each size and phase. Of one too large to keep, it draws only what is `visible`. */
export function maskOf(outline: Outline, size: number, phase: number, visible: () => Rect): Mask {
  if (size !== lastSize) {
    masksOfLastSize = masks.get(size) ?? new Map<number, Mask>()
    lastSize = size
  }
  const key = outline.id * PHASES + phase
  const known = masksOfLastSize.get(key)
  maskCacheCounts[known ? 'hits' : 'misses']++
  if (known) return known

  const scale = size / outline.unitsPerEm
  const { bounds } = outline
  let [x, y] = [Math.floor(bounds.x * scale + phase / PHASES), Math.floor(bounds.y * scale)]
  let [right, bottom] = [
    Math.ceil((bounds.x + bounds.width) * scale + phase / PHASES),
    Math.ceil((bounds.y + bounds.height) * scale),
  ]
  const isKept = (right - x) * (bottom - y) <= MAX_CACHED_PIXELS
  if (!isKept) {
    const shown = visible()
    ;[x, y] = [Math.max(x, shown.x), Math.max(y, shown.y)]
    ;[right, bottom] = [Math.min(right, shown.x + shown.width), Math.min(bottom, shown.y + shown.height)]
  }
  const mask = rasterize(outline, scale, phase / PHASES, {
    x,
    y,
    width: Math.max(0, right - x),
    height: Math.max(0, bottom - y),
  })
  if (!isKept) return mask
  if ((cachedBytes += mask.levels.length + MASK_OVERHEAD) > BUDGET_BYTES) {
    masks.clear()
    masksOfLastSize.clear()
    cachedBytes = 0
  }
  masks.set(size, masksOfLastSize.set(key, mask))
  return mask
}
