import { alphaOf, composite, fade, type Color } from '../../common/color.js'

/** The level of a pixel that ink covers wholly. Sixteen levels let a page of one ink be a 4-bit image. */
export const FULL = 15

/** Past so many shades, levels are numbered only as they are used, so that the picture may still fit a byte a pixel. */
const MAX_SET_ASIDE = 160

/** A pixel's state: so much of an ink over a ground. */
interface Shade {
  ground: Color
  ink: Color
  level: number
}

/** What is known of one ink. */
export interface Ink {
  color: Color
  /** By `shade under it << 4 | level`: the shade that this leads to. */
  outcomes: Map<number, number>
  /** What to add to a level over the first shade to get its shade, or -1 if those are not numbered in order. */
  base: number
  /** Where the kernel has its copy of `outcomes`, or -1. */
  table: number
}

/**
 * Numbers the shades of a picture as they come into use. Ink over the same ink gives another of its levels, not a new
 * colour, so text needs few. A pixel's colour depends only on what was drawn on it, never on the rest of the picture.
 */
export class InkPalette {
  readonly colors: Color[] = []
  private readonly shades: Shade[] = []
  private readonly solids = new Map<Color, number>()
  private readonly inks = new Map<Color, Ink>()

  solid(color: Color): number {
    let shade = this.solids.get(color)
    if (shade === undefined) this.solids.set(color, (shade = this.add({ ground: color, ink: 0, level: 0 }, color)))
    return shade
  }

  /** The shade that a colour leaves where it covers `under` wholly. */
  covered(under: number, color: Color): number {
    return this.solid(composite(color, this.colors[under]))
  }

  inkOf(color: Color): Ink {
    let ink = this.inks.get(color)
    if (ink) return ink
    const base = this.colors.length <= MAX_SET_ASIDE ? this.colors.length - 1 : -1
    this.inks.set(color, (ink = { color, outcomes: new Map(), base, table: -1 }))
    for (let level = 1; level <= FULL && base >= 0; level++) this.inked(0, ink, level)
    return ink
  }

  /** The shade that a level of ink over `under` leads to. */
  inked(under: number, ink: Ink, level: number): number {
    const key = (under << 4) | level
    let shade = ink.outcomes.get(key)
    if (shade === undefined) ink.outcomes.set(key, (shade = this.mix(under, ink, level)))
    return shade
  }

  private mix(under: number, ink: Ink, level: number): number {
    const { color } = ink
    const old = this.shades[under]
    if (old.level === 0) {
      return this.add({ ground: old.ground, ink: color, level }, composite(fade(color, level / FULL), old.ground))
    }
    if (old.ink !== color || alphaOf(color) < 255) return this.inked(this.solid(this.colors[under]), ink, level)
    return this.inked(this.solid(old.ground), ink, Math.round(old.level + level - (old.level * level) / FULL))
  }

  private add(shade: Shade, color: Color): number {
    this.shades.push(shade)
    return this.colors.push(color) - 1
  }
}
