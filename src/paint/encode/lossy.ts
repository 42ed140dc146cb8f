import { createCanvas, ImageData } from '@napi-rs/canvas'
import { composite } from '../../common/color.js'
import type { IndexedImage } from '../raster/raster-graphics.js'

const WHITE = 0xffffffff
const QUALITY = 92

/** JPEG has no transparency, so it is laid on white. */
export function encodeLossy({ width, height, pixels, colors }: IndexedImage, format: 'jpeg' | 'webp'): Uint8Array {
  const shown = format === 'jpeg' ? colors.map((color) => composite(color, WHITE)) : colors
  const rgba = new Uint8ClampedArray(4 * width * height)
  const view = new DataView(rgba.buffer)
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) view.setUint32(4 * at, shown[pixels[at + y + 1]])
  }
  const canvas = createCanvas(width, height)
  canvas.getContext('2d').putImageData(new ImageData(rgba, width, height), 0, 0)
  return canvas.encodeSync(format, QUALITY)
}
