import { loadKernel } from '../common/kernel.js'
import type { Mask } from './raster/glyph-masks.js'

/** What `kernels/pixels` exports. */
interface Kernel {
  memory: WebAssembly.Memory
  clashes: { value: number }
  deflated: { value: number }
  firstFree: () => number
  stamp: (mask: number, width: number, height: number, corner: number, stride: number, base: number) => number
  packNibbles: (plane: number, width: number, height: number) => void
  startDeflate: (data: number, length: number) => void
  deflatePosition: () => number
  deflateBlock: () => number
}

const PAGE_BYTES = 65_536
const MASK_BYTES = 2 * 1024 * 1024
const SHARED_PLANE_BYTES = 4 * 1024 * 1024
/** The kernel takes sixteen bytes at a time, even at the end of the plane. */
const OVERRUN = 16

const compiled = loadKernel('pixels')
let shared: Workbench | undefined
let shelvings = 0

/** An instance of the WebAssembly kernel, with a plane of pixels in its memory and a shelf of the masks in use. */
export class Workbench {
  readonly plane: Uint8Array
  /** What the last `stamp` left undone, each as `row << 16 | column << 8 | level`. */
  readonly clashes: Int32Array
  private readonly kernel = new WebAssembly.Instance(compiled).exports as Kernel
  private readonly memory: Uint8Array
  private readonly shelfStart = this.kernel.firstFree()
  private readonly planeStart = this.shelfStart + MASK_BYTES
  private shelfEnd = this.shelfStart
  /** Changes when the shelf is emptied, and differs between workbenches. */
  private shelving = ++shelvings

  private constructor(planeBytes: number) {
    const { memory, clashes } = this.kernel
    memory.grow(Math.ceil((this.planeStart + planeBytes + OVERRUN - memory.buffer.byteLength) / PAGE_BYTES))
    this.memory = new Uint8Array(memory.buffer)
    this.plane = this.memory.subarray(this.planeStart, this.planeStart + planeBytes)
    this.clashes = new Int32Array(memory.buffer, clashes.value)
  }

  /** Pictures of a usual size take turns on one. A larger gets its own, since WebAssembly memory never shrinks. */
  static withRoomFor(bytes: number): Workbench {
    return bytes > SHARED_PLANE_BYTES ? new Workbench(bytes) : (shared ??= new Workbench(SHARED_PLANE_BYTES))
  }

  /** Adds `base` to the mask's levels and writes them where the plane is 0. Returns how many `clashes` there were. */
  stamp(mask: Mask, corner: number, stride: number, base: number): number {
    if (mask.shelving !== this.shelving) this.shelve(mask)
    return this.kernel.stamp(mask.address, mask.stride, mask.height, this.planeStart + corner, stride, base)
  }

  /** Turns the plane's rows of a byte a pixel, each after a zero, into rows of two pixels a byte. */
  packNibbles(width: number, height: number): void {
    this.kernel.packNibbles(this.planeStart, width, height)
  }

  /** The start of the plane as a zlib stream, in parts. */
  deflate(length: number): Uint8Array[] {
    const { kernel, memory } = this
    const start = kernel.deflated.value
    const parts: Uint8Array[] = []
    kernel.startDeflate(this.planeStart, length)
    do parts.push(memory.slice(start, start + kernel.deflateBlock()))
    while (kernel.deflatePosition() < length)
    return parts
  }

  private shelve(mask: Mask): void {
    if (this.shelfEnd + mask.levels.length > this.planeStart) {
      this.shelfEnd = this.shelfStart
      this.shelving = ++shelvings
    }
    this.memory.set(mask.levels, this.shelfEnd)
    mask.address = this.shelfEnd
    mask.shelving = this.shelving
    this.shelfEnd += mask.levels.length
  }
}
