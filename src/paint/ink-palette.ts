import { alphaOf, composite, fade, type Color } from '../common/color.js'

/** The level of a pixel that ink covers wholly. Sixteen levels let a page of one ink be a 4-bit image. */
export const FULL = 15
const LEVELS = FULL + 1

/** A pixel's state: so much of an ink over a ground. */
interface Shade {
  ground: Color
  ink: Color
  level: number
}

/**
 * Numbers the shades of a picture as they come into use. Ink over the same ink gives another of its levels, not a new
 * colour, so text needs few. A pixel's colour depends only on what was drawn on it, never on the rest of the picture.
 */
export class InkPalette {
  readonly colors: Color[] = []
  /** For each ramp, the shade that each level leads to, or -1 while that is unknown. */
  ramps = new Int32Array(64 * LEVELS)
  private readonly shades: Shade[] = []
  private readonly solids = new Map<Color, number>()
  /** By ink, then by the shade under it. */
  private readonly rampStarts = new Map<Color, Map<number, number>>()
  private rampsUsed = 0

  solid(color: Color): number {
    let shade = this.solids.get(color)
    if (shade === undefined) this.solids.set(color, (shade = this.add({ ground: color, ink: 0, level: 0 }, color)))
    return shade
  }

  /** The shade that a colour leaves where it covers `under` wholly. */
  covered(under: number, color: Color): number {
    return this.solid(composite(color, this.colors[under]))
  }

  /** Where the ramp for an ink over a shade starts in `ramps`. */
  rampFor(under: number, ink: Color): number {
    let starts = this.rampStarts.get(ink)
    if (!starts) this.rampStarts.set(ink, (starts = new Map<number, number>()))
    let start = starts.get(under)
    if (start === undefined) {
      starts.set(under, (start = this.rampsUsed))
      if ((this.rampsUsed += LEVELS) > this.ramps.length) {
        const larger = new Int32Array(2 * this.ramps.length)
        larger.set(this.ramps)
        this.ramps = larger
      }
      this.ramps.fill(-1, start, start + LEVELS)
    }
    return start
  }

  /** The shade that a level of ink over `under` leads to, which this enters in their ramp. */
  inked(under: number, ink: Color, level: number): number {
    const entry = this.rampFor(under, ink) + level
    if (this.ramps[entry] >= 0) return this.ramps[entry]
    const old = this.shades[under]
    let shade: number
    if (old.level === 0)
      shade = this.add({ ground: old.ground, ink, level }, composite(fade(ink, level / FULL), old.ground))
    else if (old.ink !== ink || alphaOf(ink) < 255) shade = this.inked(this.solid(this.colors[under]), ink, level)
    else shade = this.inked(this.solid(old.ground), ink, Math.round(old.level + level - (old.level * level) / FULL))
    return (this.ramps[entry] = shade)
  }

  private add(shade: Shade, color: Color): number {
    this.shades.push(shade)
    return this.colors.push(color) - 1
  }
}
