import type { FontChain } from './font-chain.js'
import { PieceCutter } from './piece-cutter.js'
import { Punctuation } from './punctuation.js'
import { Shaper } from './shaper.js'
import { Speller } from './speller.js'

let nextId = 0

/** A chain of fonts with its ligature setting, and what has been learnt about it. Painters of every size share one. */
export class Typeface {
  readonly id = nextId++
  readonly punctuation: Punctuation
  readonly ligatures: boolean
  readonly isMonospaced: boolean
  private readonly cutters = [new Map<string, PieceCutter>(), new Map<string, PieceCutter>()]

  /** Unless `askedLigatures` says, they are off in a monospaced font, so that `!=` stays two marks. */
  constructor(
    readonly chain: FontChain,
    askedLigatures: boolean | undefined,
  ) {
    const { font } = chain.primary
    const [narrow, wide] = [0x69, 0x57].map((letter) => font.nominalGlyph(letter))
    this.isMonospaced =
      narrow !== undefined && wide !== undefined && font.glyphHAdvance(narrow) === font.glyphHAdvance(wide)
    this.ligatures = askedLigatures ?? !this.isMonospaced
    this.punctuation = new Punctuation(new Shaper(chain, 'Hani', false, true))
  }

  cutterFor(script: string, rtl: boolean): PieceCutter {
    const cutters = this.cutters[Number(rtl)]
    let cutter = cutters.get(script)
    if (cutter) return cutter
    // In other scripts these features are part of the writing, not a matter of taste.
    const ligatures = this.ligatures || !['Latn', 'Grek', 'Cyrl'].includes(script)
    const shaper = new Shaper(this.chain, script, rtl, ligatures)
    const speller = this.isMonospaced && !ligatures && !rtl ? new Speller(shaper) : undefined
    cutters.set(script, (cutter = new PieceCutter(shaper, speller)))
    return cutter
  }
}
