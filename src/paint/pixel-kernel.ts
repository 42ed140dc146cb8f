import { loadKernel } from '../common/kernel.js'

/** What `kernels/pixels` exports. */
interface Exports {
  memory: WebAssembly.Memory
  clashes: { value: number }
  deflated: { value: number }
  firstFree: () => number
  stamp: (
    mask: number,
    width: number,
    height: number,
    to: number,
    stride: number,
    base: number,
    known: number,
  ) => number
  packNibbles: (rows: number, width: number, height: number) => void
  startStream: () => void
  startPart: (data: number, length: number, isLast: boolean) => void
  isPartDone: () => number
  deflateBlock: () => number
}

const PAGE_BYTES = 65_536
const MEGABYTE = 1024 * 1024
/** The kernel takes many bytes at a time, even at the end of an area. */
const OVERRUN = 512

/** A table of outcomes has a byte for each of 256 shades and 16 levels. */
export const OUTCOMES_BYTES = 4096

/**
 * The WebAssembly loops over pixels, and the areas of their memory. That memory has one size, and the system gives it
 * pages only as they are first written.
 */
export class PixelKernel {
  /** The levels of the glyph masks that are kept. */
  readonly masks: Uint8Array
  /** A table for each ink of the picture in hand. */
  readonly outcomes: Uint8Array
  /** Rows on their way into a PNG. */
  readonly band: Uint8Array
  /** The pixels of the picture in hand, if they fit. */
  readonly plane: Uint8Array
  /** What the last `stamp` left undone, each as `row << 16 | column << 8 | level`. */
  readonly clashes: Int32Array
  readonly stamp: Exports['stamp']
  private readonly exports = new WebAssembly.Instance(loadKernel('pixels')).exports as Exports
  private readonly written = new Map<Uint8Array, number>()

  constructor() {
    const { memory, clashes, firstFree, stamp } = this.exports
    let end = firstFree()
    const areas = [8, 1, 4, 16].map((size) => [end, (end += size * MEGABYTE + OVERRUN) - OVERRUN])
    memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE_BYTES))
    const all = new Uint8Array(memory.buffer)
    ;[this.masks, this.outcomes, this.band, this.plane] = areas.map(([from, to]) => all.subarray(from, to))
    this.clashes = new Int32Array(memory.buffer, clashes.value)
    this.stamp = stamp
  }

  /** The static tables, and as much of each area as has ever been claimed. */
  get bytes(): number {
    return [...this.written.values()].reduce((sum, length) => sum + length, this.masks.byteOffset)
  }

  /** A stretch of an area, which counts towards `bytes` from now on. */
  claim(area: Uint8Array, start: number, length: number): Uint8Array {
    this.written.set(area, Math.max(start + length, this.written.get(area) ?? 0))
    return area.subarray(start, start + length)
  }

  holds({ buffer }: Uint8Array | Uint32Array): boolean {
    return buffer === this.plane.buffer
  }

  /** Turns rows of a byte a pixel, each after a zero, into rows of two pixels a byte, in place. */
  packNibbles(rows: Uint8Array, width: number): Uint8Array {
    const height = rows.length / (width + 1)
    this.exports.packNibbles(rows.byteOffset, width, height)
    return rows.subarray(0, (1 + Math.ceil(width / 2)) * height)
  }

  /**
   * One zlib stream, in pieces, of `count` parts that lie in this memory. Each part may overwrite the one before it.
   * The last piece is good until the next call.
   */
  deflate(count: number, partAt: (index: number) => Uint8Array): Uint8Array[] {
    const { exports } = this
    const pieces: Uint8Array[] = []
    exports.startStream()
    for (let index = 0; index < count; index++) {
      const part = partAt(index)
      exports.startPart(part.byteOffset, part.length, index === count - 1)
      do {
        if (pieces.length > 0) pieces.push(pieces.pop()!.slice())
        pieces.push(new Uint8Array(part.buffer, exports.deflated.value, exports.deflateBlock()))
      } while (!exports.isPartDone())
    }
    return pieces
  }
}
