// WOFF2 splits the glyphs of a TrueType font into streams that compress better. This puts them together again.
import { FontFileError, sliceOf } from './sfnt.js'

/** Reads on through some bytes, and throws at their end. */
export class Reader {
  at = 0

  constructor(readonly bytes: Buffer) {}

  byte(): number {
    if (this.at >= this.bytes.length) throw new FontFileError('it is cut short')
    return this.bytes[this.at++]
  }

  word(): number {
    return (this.byte() << 8) | this.byte()
  }

  take(length: number): Buffer {
    return sliceOf(this.bytes, (this.at += length) - length, length)
  }

  /** The standard's `255UInt16`. */
  packedWord(): number {
    const code = this.byte()
    if (code < 253) return code
    return code === 253 ? this.word() : this.byte() + (code === 255 ? 253 : 506)
  }

  /** The standard's `UIntBase128`. */
  base128(): number {
    for (let count = 0, value = 0; count < 5; count++) {
      const byte = this.byte()
      value = value * 128 + (byte & 127)
      if (byte < 128) return value
    }
    throw new FontFileError('it is damaged')
  }
}

export interface RestoredGlyphs {
  glyf: Buffer
  /** In the long format. */
  loca: Buffer
}

const HEADER_BYTES = 36
const COMPOSITE = 0xffff
const MAX_POINTS = 0x10000

// The flags of a point.
const ON_CURVE = 1
const SHORT_X = 2
const SAME_OR_POSITIVE_X = 16
const OVERLAPS = 64

// The flags of a component.
const WORD_ARGUMENTS = 1
const ONE_SCALE = 8
const MORE_COMPONENTS = 32
const TWO_SCALES = 64
const MATRIX = 128
const HAS_INSTRUCTIONS = 256

const hasBit = (bitmap: Buffer, index: number): boolean => (bitmap[index >> 3] & (0x80 >> (index & 7))) !== 0

class GlyphWriter {
  readonly output: Buffer
  length = 0
  private readonly contours: Reader
  private readonly pointCounts: Reader
  private readonly flags: Reader
  private readonly coordinates: Reader
  private readonly components: Reader
  private readonly boxes: Reader
  private readonly instructions: Reader
  private readonly hasBox: Buffer
  private readonly overlaps: Buffer
  /** How far each point of a glyph is from the one before: x, then y. */
  private steps = new Int16Array(1024)

  constructor(table: Buffer, count: number) {
    const rest = new Reader(table)
    rest.take(HEADER_BYTES)
    const streams = Array.from({ length: 7 }, (_, index) => new Reader(rest.take(table.readUInt32BE(8 + 4 * index))))
    ;[this.contours, this.pointCounts, this.flags, this.coordinates, this.components, this.boxes, this.instructions] =
      streams
    this.hasBox = this.boxes.take(4 * Math.ceil(count / 32))
    this.overlaps = rest.take(table[3] & 1 ? Math.ceil(count / 8) : 0)
    // A point takes at least two bytes here, and at most five in the result.
    this.output = Buffer.allocUnsafe(3 * table.length + 16 * count)
  }

  write(glyph: number): void {
    const start = this.length
    const contours = this.contours.word()
    if (contours === 0) return
    this.word(contours)
    this.length += 8
    if (contours === COMPOSITE) this.composite()
    else this.simple(contours, start, hasBit(this.overlaps, glyph))
    if (hasBit(this.hasBox, glyph)) this.boxes.take(8).copy(this.output, start + 2)
    else if (contours === COMPOSITE) throw new FontFileError('a glyph has no bounds')
  }

  private word(value: number, at = (this.length += 2) - 2): void {
    this.output[at] = value >> 8
    this.output[at + 1] = value
  }

  private copy(from: Reader, length: number): void {
    if (length > 0) this.length += from.take(length).copy(this.output, this.length)
  }

  private copyInstructions(): void {
    const length = this.coordinates.packedWord()
    this.word(length)
    this.copy(this.instructions, length)
  }

  private composite(): void {
    let allFlags = 0
    for (let flags = MORE_COMPONENTS; flags & MORE_COMPONENTS; allFlags |= flags) {
      this.word((flags = this.components.word()))
      const scales = flags & ONE_SCALE ? 1 : flags & TWO_SCALES ? 2 : flags & MATRIX ? 4 : 0
      this.copy(this.components, (flags & WORD_ARGUMENTS ? 6 : 4) + 2 * scales)
    }
    if (allFlags & HAS_INSTRUCTIONS) this.copyInstructions()
  }

  private simple(contours: number, start: number, overlaps: boolean): void {
    let count = 0
    for (let contour = 0; contour < contours; contour++) this.word((count += this.pointCounts.packedWord()) - 1)
    if (count > MAX_POINTS) throw new FontFileError('a glyph has too many points')
    if (2 * count > this.steps.length) this.steps = new Int16Array(4 * count)
    const firstKind = this.flags.at
    for (let point = 0; point < count; point++) this.readStep(this.flags.byte() & 127, 2 * point)
    this.copyInstructions()
    const { output } = this
    const firstFlag = this.length
    for (let point = 0; point < count; point++)
      output[this.length++] = this.flags.bytes[firstKind + point] & 128 ? 0 : ON_CURVE
    if (overlaps && count > 0) output[firstFlag] |= OVERLAPS
    this.writeAxis(0, count, start, firstFlag)
    this.writeAxis(1, count, start, firstFlag)
  }

  /** `kind` is a row of the standard's table of triplets: how many bits each axis has, what to add, and the signs. */
  private readStep(kind: number, at: number): void {
    const { coordinates: source, steps } = this
    const first = source.byte()
    let x = 0
    let y = 0
    if (kind < 10) y = ((kind >> 1) << 8) + first
    else if (kind < 20) x = (((kind - 10) >> 1) << 8) + first
    else if (kind < 84) {
      x = 1 + ((kind - 20) & 48) + (first >> 4)
      y = 1 + (((kind - 20) & 12) << 2) + (first & 15)
    } else if (kind < 120) {
      x = 1 + (((kind - 84) / 12) << 8) + first
      y = 1 + ((((kind - 84) % 12) >> 2) << 8) + source.byte()
    } else if (kind < 124) {
      const rest = source.word()
      x = (first << 4) + (rest >> 12)
      y = rest & 0xfff
    } else {
      x = (first << 8) + source.byte()
      y = source.word()
    }
    steps[at] = kind & 1 ? x : -x
    steps[at + 1] = kind & (kind < 10 ? 1 : 2) ? y : -y
  }

  /** Writes the steps along one axis, their flags, and the glyph's bounds on it. */
  private writeAxis(axis: number, count: number, start: number, firstFlag: number): void {
    const { output, steps } = this
    let least = count > 0 ? steps[axis] : 0
    let most = least
    for (let point = 0, position = 0; point < count; point++) {
      const step = steps[2 * point + axis]
      position += step
      if (position < least) least = position
      if (position > most) most = position
      if (step === 0) output[firstFlag + point] |= SAME_OR_POSITIVE_X << axis
      else if (step > 255 || step < -255) this.word(step)
      else {
        output[firstFlag + point] |= (step > 0 ? SHORT_X | SAME_OR_POSITIVE_X : SHORT_X) << axis
        output[this.length++] = step > 0 ? step : -step
      }
    }
    this.word(least, start + 2 + 2 * axis)
    this.word(most, start + 6 + 2 * axis)
  }
}

export function restoreGlyphs(table: Buffer): RestoredGlyphs {
  const count = table.readUInt16BE(4)
  const writer = new GlyphWriter(table, count)
  const loca = Buffer.alloc(4 * (count + 1))
  for (let glyph = 0; glyph < count; glyph++) {
    writer.write(glyph)
    loca.writeUInt32BE(writer.length, 4 * (glyph + 1))
  }
  return { glyf: sliceOf(writer.output, 0, writer.length), loca }
}

/** The `hmtx` table, whose side bearings may be left out where they equal the glyphs' left edges. */
export function restoreMetrics(table: Buffer, advanceCount: number, { glyf, loca }: RestoredGlyphs): Buffer {
  const count = loca.length / 4 - 1
  const reader = new Reader(table)
  const leftOut = reader.byte()
  const advances = new Reader(reader.take(2 * advanceCount))
  const hmtx = Buffer.alloc(2 * (count + advanceCount))
  for (let glyph = 0, at = 0; glyph < count; glyph++) {
    if (glyph < advanceCount) at = hmtx.writeUInt16BE(advances.word(), at)
    const start = loca.readUInt32BE(4 * glyph)
    const leftEdge = start < loca.readUInt32BE(4 * glyph + 4) ? glyf.readUInt16BE(start + 2) : 0
    at = hmtx.writeUInt16BE(leftOut & (glyph < advanceCount ? 1 : 2) ? leftEdge : reader.word(), at)
  }
  return hmtx
}
