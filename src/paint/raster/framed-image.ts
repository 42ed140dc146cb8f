import { alphaOf, composite, fade, mix, type Color } from '../../common/color.js'
import { clamp } from '../../common/geometry.js'
import { grown, type Frame } from '../../layout/graphics.js'
import { coverageOf } from '../surface.js'
import type { Image } from './image.js'

const MAX_STEPS = 16

/** The share of a normal distribution that lies below `z`, to within a thousandth. */
const below = (z: number): number => 0.5 + 0.5 * Math.tanh(0.7979 * z * (1 + 0.0447 * z * z))

/** The colours from the top left corner to the bottom right, by `x + y`. */
function gradientOf({ size, backdrop }: Frame): Uint32Array {
  const length = size.width + size.height
  const last = backdrop.length - 1
  return new Uint32Array(length).map((_, at) => {
    const place = ((at + 1) / length) * last
    const index = Math.floor(place)
    return mix(backdrop[index], backdrop[Math.min(last, index + 1)], place - index)
  })
}

/**
 * A blurred rectangle is the product of a profile across and one down. So the window's shadow is summed from a few
 * rectangles, which climb its round corners as steps.
 */
class ShadowRows {
  private readonly steps: { depth: number; profile: Float32Array; weight: number }[] = []
  private readonly shares: Float32Array

  constructor(
    private readonly frame: Frame,
    private readonly blur: number,
  ) {
    const { size, window, radius } = frame
    const count = clamp(Math.ceil((2 * radius) / blur), 1, MAX_STEPS)
    this.shares = new Float32Array(size.width)
    for (let step = 0; step <= count; step++) {
      const inset = step === count ? 0 : radius * (1 - Math.sqrt(1 - (1 - (step + 0.5) / count) ** 2))
      const profile = this.shares.map((_, x) => this.within(window.x + inset, window.width - 2 * inset, x))
      this.steps.push({ depth: (radius * step) / count, profile, weight: 0 })
    }
  }

  /** How dark each pixel of a row is, from 0 to 1. */
  at(y: number): Float32Array {
    const { steps, shares } = this
    const { window } = this.frame
    let inner = 0
    // Rows far from the top and bottom are all alike, and then nothing is added.
    for (const step of steps.toReversed()) {
      const outer = this.within(window.y + step.depth, window.height - 2 * step.depth, y)
      const change = outer - inner - step.weight
      inner = outer
      if (Math.abs(change) < 1e-4) continue
      step.weight += change
      for (let x = 0; x < shares.length; x++) shares[x] += change * step.profile[x]
    }
    return shares
  }

  private within(start: number, length: number, pixel: number): number {
    return below((start + length - pixel - 0.5) / this.blur) - below((start - pixel - 0.5) / this.blur)
  }
}

/** A view and its title bar, set in their window as each row is read. */
export class FramedImage implements Image {
  readonly width: number
  readonly height: number
  private readonly gradient: Uint32Array
  private readonly shadowRows: ShadowRows | undefined

  constructor(
    private readonly frame: Frame,
    private readonly background: Color,
    private readonly bar: Image | undefined,
    private readonly view: Image,
  ) {
    this.width = frame.size.width
    this.height = frame.size.height
    this.gradient = gradientOf(frame)
    this.shadowRows = frame.shadow && new ShadowRows(frame, frame.shadow.blur)
  }

  readRow(y: number, into: Uint32Array): void {
    const { width, gradient } = this
    const [left, right] = this.readWindow(y, into)
    const { shadow } = this.frame
    const shares = shadow && this.shadowRows?.at(y - shadow.offset)
    this.readSurroundings(y, 0, left, shares, into)
    this.readSurroundings(y, right, width, shares, into)
    if (alphaOf(this.background) === 255) return
    for (let x = left; x < right; x++) if (alphaOf(gradient[x + y]) > 0) into[x] = composite(into[x], gradient[x + y])
  }

  /** Paints columns that the window does not cover wholly. Where it covers a part, `into` holds its colour. */
  private readSurroundings(
    y: number,
    from: number,
    to: number,
    shares: Float32Array | undefined,
    into: Uint32Array,
  ): void {
    const { gradient } = this
    const { window, radius, rim, shadow } = this.frame
    const rimRect = grown(window, rim.width)
    const [rimLeft, rimRight] =
      y >= rimRect.y && y < rimRect.y + rimRect.height ? [rimRect.x, rimRect.x + rimRect.width] : [0, 0]
    const darkest = shadow?.opacity ?? 0
    for (let x = from; x < to; x++) {
      const ground = gradient[x + y]
      const shaded = shares ? darken(ground, Math.round(darkest * shares[x])) : ground
      if (x < rimLeft || x >= rimRight) {
        into[x] = shaded
        continue
      }
      const outside = composite(fade(rim.color, coverageOf(rimRect, radius + rim.width, x, y)), shaded >>> 0)
      into[x] = blend(outside, composite(into[x], ground), coverageOf(window, radius, x, y))
    }
  }

  /** Writes what the window holds of a row, and returns the columns that it covers wholly. */
  private readWindow(y: number, into: Uint32Array): [left: number, right: number] {
    const { bar, view } = this
    const { window, radius, viewCorner } = this.frame
    if (y < window.y || y >= window.y + window.height) return [0, 0]
    into.fill(this.background, window.x, window.x + window.width)
    if (bar && y - window.y < bar.height) bar.readRow(y - window.y, into.subarray(window.x))
    if (y >= viewCorner.y && y - viewCorner.y < view.height) view.readRow(y - viewCorner.y, into.subarray(viewCorner.x))
    let inset = 0
    while (inset < radius && coverageOf(window, radius, window.x + inset, y) < 1) inset++
    return [window.x + inset, window.x + window.width - inset]
  }
}

/** Black of this opacity laid over a colour. Most pixels of a margin take it, so an opaque one goes a short way. */
function darken(color: Color, opacity: number): number {
  if (opacity <= 0) return color | 0
  if (color === 0) return opacity
  if (alphaOf(color) < 255) return composite(opacity, color) | 0
  const kept = 256 - opacity
  const redAndBlue = Math.imul((color >>> 8) & 0xff00ff, kept) + 0x800080
  return (redAndBlue & 0xff00ff00) | ((((color >>> 8) & 0xff00) * kept + 0x8000) & 0xff0000) | 0xff
}

/** A pixel of which `share` is `b` and the rest `a`. The more opaque of the two weighs more in its hue. */
function blend(a: Color, b: Color, share: number): Color {
  const alpha = alphaOf(a) * (1 - share) + alphaOf(b) * share
  return alpha === 0 ? 0 : ((mix(a, b, (alphaOf(b) * share) / alpha) & 0xffffff00) | Math.round(alpha)) >>> 0
}
