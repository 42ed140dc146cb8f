import { alphaOf, composite } from '../../common/color.js'
import { loadCanvas } from '../canvas.js'
import { release, type Image } from '../raster/image.js'
import { encodeLargeJpeg } from './large-jpeg.js'
import { encodeLargeWebp } from './large-webp.js'

const WHITE = 0xffffffff
const QUALITY = 92
/** Canvas holds a picture several times over while it encodes, so a larger one is written row by row instead. */
const MAX_CANVAS_PIXELS = 12_000_000

/** JPEG has no transparency. */
function onWhite(image: Image): Image {
  const readRow = (y: number, into: Uint32Array): void => {
    image.readRow(y, into)
    for (let x = 0, color = WHITE, shown = WHITE; x < image.width; x++) {
      if (alphaOf(into[x]) === 255) continue
      if (into[x] !== color) shown = composite((color = into[x]), WHITE)
      into[x] = shown
    }
  }
  return { width: image.width, height: image.height, readRow }
}

function encodeByCanvas(image: Image, format: 'jpeg' | 'webp'): Uint8Array {
  const { createCanvas, ImageData } = loadCanvas()
  const { width, height } = image
  const pixels = new Uint32Array(width * height)
  for (let y = 0; y < height; y++) image.readRow(y, pixels.subarray(y * width))
  Buffer.from(pixels.buffer).swap32()
  const canvas = createCanvas(width, height)
  canvas.getContext('2d').putImageData(new ImageData(new Uint8ClampedArray(pixels.buffer), width, height), 0, 0)
  release(pixels)
  const bytes = canvas.encodeSync(format, QUALITY)
  // A canvas gives its pixels back when it is resized, and otherwise only when it is collected.
  canvas.width = canvas.height = 1
  return bytes
}

export function encodeJpegOrWebp(image: Image, format: 'jpeg' | 'webp'): Uint8Array {
  const shown = format === 'jpeg' ? onWhite(image) : image
  if (image.width * image.height <= MAX_CANVAS_PIXELS) return encodeByCanvas(shown, format)
  return format === 'jpeg' ? encodeLargeJpeg(shown) : encodeLargeWebp(shown)
}
