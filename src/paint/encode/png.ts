import { crc32 } from 'node:zlib'
import { alphaOf } from '../../common/color.js'
import type { IndexedImage } from '../raster/raster-graphics.js'
import { Workbench } from '../workbench.js'

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1')
const [INDEXED, RGBA] = [3, 6]

function chunk(type: string, ...data: Uint8Array[]): Uint8Array[] {
  const [head, checksum] = [Buffer.allocUnsafe(8), Buffer.allocUnsafe(4)]
  head.writeUInt32BE(data.reduce((length, part) => length + part.length, 0))
  head.write(type, 4, 'latin1')
  checksum.writeUInt32BE(data.reduce((sum, part) => crc32(part, sum), crc32(type)))
  return [head, ...data, checksum]
}

/** Each row comes after a zero, which says that it is not filtered: filters only add noise to palette indexes. */
function compress({ width, height, pixels, colors }: IndexedImage, bits: number): Uint8Array[] {
  const stride = 1 + Math.ceil((width * bits) / 8)
  const workbench = Workbench.withRoomFor(Math.max(pixels.length, stride * height))
  const { plane } = workbench
  if (bits === 32) {
    const view = new DataView(plane.buffer, plane.byteOffset)
    for (let y = 0; y < height; y++) {
      plane[y * stride] = 0
      for (let x = 0; x < width; x++) view.setUint32(y * stride + 1 + 4 * x, colors[pixels[y * (width + 1) + 1 + x]])
    }
  } else if (pixels.buffer !== plane.buffer) plane.set(pixels)
  if (bits === 4) workbench.packNibbles(width, height)
  return workbench.deflate(stride * height)
}

/** Uses the image up. */
export function encodePng(image: IndexedImage): Uint8Array {
  const { colors } = image
  const bits = colors.length <= 16 ? 4 : colors.length <= 256 ? 8 : 32
  const header = Buffer.allocUnsafe(13).fill(0)
  header.writeUInt32BE(image.width)
  header.writeUInt32BE(image.height, 4)
  header.set(bits === 32 ? [8, RGBA] : [bits, INDEXED], 8)
  const parts = [SIGNATURE, ...chunk('IHDR', header)]
  if (bits < 32) {
    const palette = Buffer.allocUnsafe(3 * colors.length)
    colors.forEach((color, index) => palette.writeUIntBE(color >>> 8, 3 * index, 3))
    parts.push(...chunk('PLTE', palette))
    if (colors.some((color) => alphaOf(color) < 255)) parts.push(...chunk('tRNS', Uint8Array.from(colors, alphaOf)))
  }
  return Buffer.concat([...parts, ...chunk('IDAT', ...compress(image, bits)), ...chunk('IEND')])
}
