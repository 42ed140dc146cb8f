import { crc32 } from 'node:zlib'
import { alphaOf } from '../../common/color.js'
import { GalleyError } from '../../common/errors.js'
import type { PixelKernel } from '../pixel-kernel.js'
import { IndexedImage, type Image } from '../raster/image.js'

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1')
const [INDEXED, RGBA] = [3, 6]
/** Rows that do not lie in the kernel go through it about so many bytes at a time. */
const BAND_BYTES = 512 * 1024

function chunk(type: string, data: Uint8Array[]): Uint8Array[] {
  const [head, checksum] = [Buffer.allocUnsafe(8), Buffer.allocUnsafe(4)]
  head.writeUInt32BE(data.reduce((length, part) => length + part.length, 0))
  head.write(type, 4, 'latin1')
  checksum.writeUInt32BE(data.reduce((sum, part) => crc32(part, sum), crc32(head.subarray(4))))
  return [head, ...data, checksum]
}

function header({ width, height }: Image, bits: number, colorType: number): Uint8Array[] {
  const data = Buffer.allocUnsafe(13).fill(0)
  data.writeUInt32BE(width)
  data.writeUInt32BE(height, 4)
  data.set([bits, colorType], 8)
  return chunk('IHDR', [data])
}

/** `fill` writes the rows from `top` on into a band, and returns what is to be compressed. */
function deflateBands(
  kernel: PixelKernel,
  stride: number,
  height: number,
  fill: (band: Uint8Array, top: number) => Uint8Array,
): Uint8Array[] {
  if (stride > kernel.band.length) throw new GalleyError('too_large', 'The picture is too wide for png. Ask for svg.')
  const rows = Math.ceil(BAND_BYTES / stride)
  return kernel.deflate(Math.ceil(height / rows), (index) =>
    fill(kernel.claim(kernel.band, 0, stride * Math.min(rows, height - index * rows)), index * rows),
  )
}

function indexedChunks(image: IndexedImage, kernel: PixelKernel): Uint8Array[] {
  const { width, height, pixels, colors } = image
  const bits = colors.length <= 16 ? 4 : 8
  const packed = (rows: Uint8Array): Uint8Array => (bits === 4 ? kernel.packNibbles(rows, width) : rows)
  const data = kernel.holds(pixels)
    ? kernel.deflate(1, () => packed(pixels as Uint8Array))
    : deflateBands(kernel, width + 1, height, (band, top) => {
        band.set(pixels.subarray(top * (width + 1), top * (width + 1) + band.length))
        return packed(band)
      })
  const palette = Buffer.allocUnsafe(3 * colors.length)
  colors.forEach((color, index) => palette.writeUIntBE(color >>> 8, 3 * index, 3))
  const alphas = colors.some((color) => alphaOf(color) < 255) ? chunk('tRNS', [Uint8Array.from(colors, alphaOf)]) : []
  return [...header(image, bits, INDEXED), ...chunk('PLTE', [palette]), ...alphas, ...chunk('IDAT', data)]
}

function fullColorChunks(image: Image, kernel: PixelKernel): Uint8Array[] {
  const row = new Uint32Array(image.width)
  const bytes = Buffer.from(row.buffer)
  const stride = 1 + bytes.length
  const data = deflateBands(kernel, stride, image.height, (band, top) => {
    for (let start = 0, y = top; start < band.length; start += stride, y++) {
      image.readRow(y, row)
      band[start] = 0
      band.set(bytes.swap32(), start + 1)
    }
    return band
  })
  return [...header(image, 8, RGBA), ...chunk('IDAT', data)]
}

/** Uses the image up. Each row comes after a zero, which says that it is not filtered: filters only add noise to text. */
export function encodePng(image: Image, kernel: PixelKernel): Uint8Array {
  const isIndexed = image instanceof IndexedImage && image.colors.length <= 256
  const chunks = isIndexed ? indexedChunks(image, kernel) : fullColorChunks(image, kernel)
  return Buffer.concat([SIGNATURE, ...chunks, ...chunk('IEND', [])])
}
