import { constants, crc32, deflateSync } from 'node:zlib'
import { alphaOf } from '../common/color.js'
import type { IndexedImage } from './raster-graphics.js'

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1')
const [INDEXED, RGBA] = [3, 6]

function chunk(type: string, data: Uint8Array): Uint8Array[] {
  const [head, checksum] = [Buffer.allocUnsafe(8), Buffer.allocUnsafe(4)]
  head.writeUInt32BE(data.length)
  head.write(type, 4, 'latin1')
  checksum.writeUInt32BE(crc32(data, crc32(type)))
  return [head, data, checksum]
}

/** Two pixels a byte, eight at a time while there are that many. */
function packNibbles(pixels: DataView, start: number, end: number, lines: DataView, out: number): void {
  let at = start
  for (; at + 8 <= end; at += 8, out += 4) {
    let first = pixels.getInt32(at)
    let second = pixels.getInt32(at + 4)
    first |= first >>> 4
    second |= second >>> 4
    lines.setInt32(
      out,
      ((first & 0xff0000) << 8) | ((first & 0xff) << 16) | ((second & 0xff0000) >>> 8) | (second & 0xff),
    )
  }
  for (; at < end; at += 2)
    lines.setUint8(out++, (pixels.getUint8(at) << 4) | (at + 1 < end ? pixels.getUint8(at + 1) : 0))
}

/** Each row after a byte that says it is not filtered: filters only add noise to palette indexes. */
function scanlines({ width, height, pixels, colors }: IndexedImage, bits: number): Uint8Array {
  const stride = 1 + Math.ceil((width * bits) / 8)
  const lines = new Uint8Array(stride * height)
  const [source, target] = [new DataView(pixels.buffer, pixels.byteOffset), new DataView(lines.buffer)]
  for (let y = 0; y < height; y++) {
    const start = y * width
    const out = y * stride + 1
    if (bits === 4) packNibbles(source, start, start + width, target, out)
    else if (bits === 8) lines.set(pixels.subarray(start, start + width), out)
    else for (let x = 0; x < width; x++) target.setUint32(out + 4 * x, colors[pixels[start + x]])
  }
  return lines
}

export function encodePng(image: IndexedImage): Uint8Array {
  const { colors } = image
  const bits = colors.length <= 16 ? 4 : colors.length <= 256 ? 8 : 32
  const header = Buffer.alloc(13)
  header.writeUInt32BE(image.width)
  header.writeUInt32BE(image.height, 4)
  header.set(bits === 32 ? [8, RGBA] : [bits, INDEXED], 8)
  const parts = [SIGNATURE, ...chunk('IHDR', header)]
  if (bits < 32) {
    parts.push(...chunk('PLTE', Uint8Array.from(colors.flatMap((color) => [color >>> 24, color >>> 16, color >>> 8]))))
    if (colors.some((color) => alphaOf(color) < 255)) parts.push(...chunk('tRNS', Uint8Array.from(colors, alphaOf)))
  }
  const compressed = deflateSync(scanlines(image, bits), { level: constants.Z_BEST_SPEED, chunkSize: 128 * 1024 })
  return Buffer.concat([...parts, ...chunk('IDAT', compressed), ...chunk('IEND', Buffer.alloc(0))])
}
