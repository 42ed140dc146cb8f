// A baseline JPEG (ITU-T T.81), written from eight rows at a time.
import type { Image } from '../raster/image.js'
import { ByteList, prefixCodeOf, type PrefixCode } from './prefix-code.js'

const [DC, AC] = [0, 1]
const [END_OF_BLOCK, SIXTEEN_ZEROS] = [0x00, 0xf0]
/** A symbol that is never written. It takes the code of all ones, which JPEG forbids. */
const RESERVED = 256
/** The codes are chosen from one strip in so many. */
const SAMPLING = 13

const diagonalOf = (at: number): number => (at >> 3) + (at & 7)
/** The places of a block in the order that they are written. */
const ZIGZAG = [...Array(64).keys()].sort(
  (a, b) => diagonalOf(a) - diagonalOf(b) || (diagonalOf(a) % 2 === 1 ? a - b : b - a),
)
/** In that order. They are about as fine as those of the usual table at quality 92. */
const QUANTA = ZIGZAG.map((at) => 2 + Math.round(1.3 * diagonalOf(at)))
/** By `frequency << 3 | pixel`. */
const COSINES = new Float64Array(64).map(
  (_, at) => Math.cos(((2 * (at & 7) + 1) * (at >> 3) * Math.PI) / 16) / (at < 8 ? Math.sqrt(8) : 2),
)

/** Takes a symbol, and then the bits that the symbol's low half counts. */
type Sink = (table: number, symbol: number, bits: number) => void

/** The cosine transform of each row of `from`, as a column of `to`. Twice over, it transforms a block. */
function transformRows(from: Float64Array, to: Float64Array): void {
  for (let row = 0, at = 0; row < 8; row++, at += 8) {
    // Even frequencies are the same in both halves of a row, and odd ones are opposite.
    for (let first = 0, sign = 1; first < 2; first++, sign = -1) {
      const a = from[at] + sign * from[at + 7]
      const b = from[at + 1] + sign * from[at + 6]
      const c = from[at + 2] + sign * from[at + 5]
      const d = from[at + 3] + sign * from[at + 4]
      for (let k = 8 * first; k < 64; k += 16) {
        to[k + row] = a * COSINES[k] + b * COSINES[k + 1] + c * COSINES[k + 2] + d * COSINES[k + 3]
      }
    }
  }
}

function writeValue(sink: Sink, table: number, zeros: number, value: number): void {
  const size = 32 - Math.clz32(Math.abs(value))
  sink(table, (zeros << 4) | size, (value < 0 ? value - 1 : value) & ((1 << size) - 1))
}

function writeDetail(sink: Sink, block: Float64Array): void {
  let zeros = 0
  for (let index = 1; index < 64; index++) {
    const value = Math.floor(block[ZIGZAG[index]] / QUANTA[index] + 0.5)
    if (value === 0) {
      zeros++
      continue
    }
    for (; zeros > 15; zeros -= 16) sink(AC, SIXTEEN_ZEROS, 0)
    writeValue(sink, AC, zeros, value)
    zeros = 0
  }
  if (zeros > 0) sink(AC, END_OF_BLOCK, 0)
}

/** Fills the blocks of Y, Cb and Cr. Returns how many of them vary: none for one colour, and only Y for greys. */
function readBlocks(strip: Uint32Array, left: number, blocks: Float64Array[]): number {
  const [luma, blueness, redness] = [blocks[0], blocks[1], blocks[2]]
  const stride = strip.length >> 3
  let differences = 0
  let tints = 0
  for (let at = 0; at < 64; at++) {
    const color = strip[(at >> 3) * stride + left + (at & 7)]
    const red = color >>> 24
    const green = (color >> 16) & 0xff
    const blue = (color >> 8) & 0xff
    const level = 0.299 * red + 0.587 * green + 0.114 * blue
    luma[at] = level - 128
    blueness[at] = 0.564334 * (blue - level)
    redness[at] = 0.713267 * (red - level)
    differences |= color ^ strip[left]
    tints |= (red ^ green) | (green ^ blue)
  }
  return differences === 0 ? 0 : tints === 0 ? 1 : 3
}

/** Writes every `step`th strip of eight rows. The last row and column are repeated to fill their blocks. */
function writeStrips(image: Image, step: number, sink: Sink): void {
  const { width, height } = image
  const stride = (width + 7) & ~7
  const strip = new Uint32Array(8 * stride)
  const [scratch, ...blocks] = Array.from({ length: 4 }, () => new Float64Array(64))
  const lastMeans = [0, 0, 0]
  for (let top = 0; top < height; top += 8 * step) {
    for (let y = 0; y < 8; y++) {
      const row = strip.subarray(y * stride, (y + 1) * stride)
      image.readRow(Math.min(top + y, height - 1), row)
      row.fill(row[width - 1], width)
    }
    for (let left = 0; left < width; left += 8) {
      const varying = readBlocks(strip, left, blocks)
      for (let component = 0; component < 3; component++) {
        const block = blocks[component]
        const isFlat = component >= varying
        if (!isFlat) {
          transformRows(block, scratch)
          transformRows(scratch, block)
        }
        const mean = Math.floor(((isFlat ? 8 : 1) * block[0]) / QUANTA[0] + 0.5)
        writeValue(sink, DC, 0, mean - lastMeans[component])
        lastMeans[component] = mean
        if (isFlat) sink(AC, END_OF_BLOCK, 0)
        else writeDetail(sink, block)
      }
    }
  }
}

const word = (value: number): number[] => [value >> 8, value & 0xff]
const segment = (marker: number, ...data: number[]): number[] => [0xff, marker, ...word(data.length + 2), ...data]

function tableSegment({ lengths, order }: PrefixCode, table: number): number[] {
  const symbols = order.filter((symbol) => symbol !== RESERVED)
  const ofLengths = Array.from({ length: 16 }, (_, at) => symbols.filter((symbol) => lengths[symbol] === at + 1).length)
  return segment(0xc4, table << 4, ...ofLengths, ...symbols)
}

/** All three components have full resolution, and share one table of each kind. */
function headerOf({ width, height }: Image, prefixCodes: PrefixCode[]): Uint8Array {
  return Uint8Array.from([
    ...[0xff, 0xd8],
    ...segment(0xe0, ...Buffer.from('JFIF\0'), 1, 1, 0, ...word(1), ...word(1), 0, 0),
    ...segment(0xdb, 0, ...QUANTA),
    ...segment(0xc0, 8, ...word(height), ...word(width), 3, ...[1, 2, 3].flatMap((id) => [id, 0x11, 0])),
    ...prefixCodes.flatMap(tableSegment),
    ...segment(0xda, 3, ...[1, 2, 3].flatMap((id) => [id, 0]), 0, 63, 0),
  ])
}

/** The image must be opaque. */
export function encodeLargeJpeg(image: Image): Uint8Array {
  // Every symbol gets a code, since the sample may miss some.
  const counts = [12, 256].map((size) => new Float64Array(RESERVED + 1).fill(2, 0, size).fill(1, RESERVED))
  writeStrips(image, SAMPLING, (table, symbol) => void counts[table][symbol]++)
  const prefixCodes = counts.map((ofTable) => prefixCodeOf(ofTable, 16))

  const bytes = new ByteList()
  let [pending, pendingCount] = [0, 0]
  const write = (value: number, count: number): void => {
    pending = ((pending & 0xff) << count) | value
    for (pendingCount += count; pendingCount >= 8; pendingCount -= 8) {
      const byte = (pending >> (pendingCount - 8)) & 0xff
      bytes.push(byte)
      // Without the zero it would begin a marker.
      if (byte === 0xff) bytes.push(0)
    }
  }
  writeStrips(image, 1, (table, symbol, bits) => {
    write(prefixCodes[table].codes[symbol], prefixCodes[table].lengths[symbol])
    write(bits, symbol & 15)
  })
  write(0x7f, 7)
  return Buffer.concat([headerOf(image, prefixCodes), ...bytes.pieces, Uint8Array.of(0xff, 0xd9)])
}
