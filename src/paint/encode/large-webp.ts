// A lossless WebP (RFC 9649), written from two rows at a time. The lossy kind needs the whole picture in memory.
import type { Image } from '../raster/image.js'
import { ByteList, prefixCodeOf } from './prefix-code.js'

/** The five alphabets. The first also holds the lengths of copies and the slots of the colour cache. */
const [GREEN, RED, BLUE, ALPHA, DISTANCE] = [0, 1, 2, 3, 4]
const [FIRST_LENGTH, FIRST_SLOT] = [256, 280]
const CACHE_BITS = 10
const ALPHABET_SIZES = [FIRST_SLOT + (1 << CACHE_BITS), 256, 256, 256, 40]
/** The symbols for the distances of the pixel above and of the one before. */
const [FROM_ABOVE, FROM_BEFORE] = [0, 1]
const [SHORTEST_COPY, LONGEST_COPY] = [4, 4096]
const LENGTH_ORDER = [17, 18, 0, 1, 2, 3, 4, 5, 16, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]

interface Sink {
  symbol(alphabet: number, symbol: number): void
  bits(value: number, count: number): void
}

function reversed(code: number, length: number): number {
  let bits = 0
  for (let bit = 0; bit < length; bit++) bits = (bits << 1) | ((code >> bit) & 1)
  return bits
}

/** The hash is of the colour with its alpha first. */
const slotOf = (color: number): number => Math.imul((color >>> 8) | (color << 24), 0x1e35a7bd) >>> (32 - CACHE_BITS)

function writeCopy(sink: Sink, length: number, distance: number): void {
  // The symbol tells the two leading bits of the length less one, and the others follow it.
  const extraBits = 30 - Math.clz32((length - 1) | 2)
  sink.symbol(GREEN, FIRST_LENGTH + 2 * extraBits + ((length - 1) >> extraBits))
  sink.bits((length - 1) & ((1 << extraBits) - 1), extraBits)
  sink.symbol(DISTANCE, distance)
}

/** Each pixel is copied from a neighbour, named by its slot in the cache, or else spelt out. */
function writePixels(image: Image, sink: Sink): void {
  const { width, height } = image
  const cache = new Int32Array(1 << CACHE_BITS)
  let [row, above] = [new Int32Array(width), new Int32Array(width)]
  for (let y = 0; y < height; y++, [row, above] = [above, row]) {
    image.readRow(y, new Uint32Array(row.buffer))
    for (let x = 0; x < width;) {
      const color = row[x]
      const most = Math.min(LONGEST_COPY, width - x)
      let asBefore = 0
      let asAbove = 0
      while (x > 0 && asBefore < most && row[x + asBefore] === row[x - 1]) asBefore++
      while (y > 0 && asAbove < most && row[x + asAbove] === above[x + asAbove]) asAbove++
      let length = Math.max(asBefore, asAbove)
      if (length >= SHORTEST_COPY) writeCopy(sink, length, length === asBefore ? FROM_BEFORE : FROM_ABOVE)
      else {
        length = 1
        if (cache[slotOf(color)] === color) sink.symbol(GREEN, FIRST_SLOT + slotOf(color))
        else {
          sink.symbol(GREEN, (color >> 16) & 0xff)
          sink.symbol(RED, color >>> 24)
          sink.symbol(BLUE, (color >> 8) & 0xff)
          sink.symbol(ALPHA, color & 0xff)
        }
      }
      for (const end = x + length; x < end; x++) cache[slotOf(row[x])] = row[x]
    }
  }
}

export function encodeLargeWebp(image: Image): Uint8Array {
  const counts = ALPHABET_SIZES.map((size) => new Float64Array(size))
  writePixels(image, { symbol: (alphabet, symbol) => void counts[alphabet][symbol]++, bits: () => {} })
  const prefixCodes = counts.map((ofAlphabet) => prefixCodeOf(ofAlphabet, 15))
  const codes = prefixCodes.map(({ codes, lengths }) => codes.map((code, symbol) => reversed(code, lengths[symbol])))

  const bytes = new ByteList()
  let [pending, pendingCount] = [0, 0]
  const bits = (value: number, count: number): void => {
    pending |= value << pendingCount
    for (pendingCount += count; pendingCount >= 8; pendingCount -= 8, pending >>= 8) bytes.push(pending)
  }
  bits(0x2f, 8)
  bits(image.width - 1, 14)
  bits(image.height - 1, 14)
  // Wholly transparent black is never spelt out, since the cache starts full of it.
  bits(counts[ALPHA].subarray(0, 255).some(Boolean) || counts[GREEN][FIRST_SLOT] > 0 ? 1 : 0, 1)
  // Version 0 and no transform; then a colour cache; then one set of codes for the whole picture.
  bits(0, 4)
  bits(1 | (CACHE_BITS << 1), 5)
  bits(0, 1)
  for (const { lengths } of prefixCodes) {
    // The lengths of a code are themselves coded: here in four bits each, and all of them given.
    bits((LENGTH_ORDER.length - 4) << 1, 5)
    for (const length of LENGTH_ORDER) bits(length < 16 ? 4 : 0, 3)
    bits(0, 1)
    for (const length of lengths) bits(reversed(length, 4), 4)
  }
  const symbol: Sink['symbol'] = (alphabet, at) => bits(codes[alphabet][at], prefixCodes[alphabet].lengths[at])
  writePixels(image, { symbol, bits })
  bits(0, 7)

  const header = Buffer.from('RIFF....WEBPVP8L....')
  header.writeUInt32LE(bytes.length, 16)
  if (bytes.length % 2 === 1) bytes.push(0)
  header.writeUInt32LE(12 + bytes.length, 4)
  return Buffer.concat([header, ...bytes.pieces])
}
