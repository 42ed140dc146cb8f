import type { TagValues } from '../harfbuzz/font.js'
import type { FallbackChain } from '../matching/fallback.js'
import { FaceTable } from './face-table.js'
import type { PieceCache } from './piece-cache.js'
import { PieceCutter } from './piece-cutter.js'
import { Punctuation } from './punctuation.js'
import { Shaper } from './shaper.js'

export interface StackOptions {
  /** Unless it says, they are off in a monospaced font, so that `!=` stays two marks. */
  ligatures: boolean | undefined
  hasLetterSpacing: boolean
  features: TagValues
  smallCapsScale: number | undefined
}

/** In other scripts ligatures are part of the writing, not a matter of taste. */
const SCRIPTS_OF_OPTIONAL_LIGATURES = ['Latn', 'Grek', 'Cyrl']

/** A chain of fonts with its features, and what has been learnt about it. Painters of every size share one. */
export class FontStack {
  readonly id: number
  readonly faces = new FaceTable()
  readonly punctuation: Punctuation
  readonly isMonospaced: boolean
  readonly hyphen: string
  private plainSpace: number | undefined = undefined
  private readonly cutters = [new Map<string, PieceCutter>(), new Map<string, PieceCutter>()]

  constructor(
    readonly chain: FallbackChain,
    readonly cache: PieceCache,
    readonly options: StackOptions,
  ) {
    this.id = cache.newShaperId()
    this.isMonospaced = chain.primary.isMonospaced
    this.hyphen = chain.primary.has(0x2010) ? '\u2010' : '-'
    const shaperWith = (...more: TagValues): Shaper =>
      new Shaper(chain, this.faces, {
        script: 'Hani',
        rtl: false,
        ligatures: true,
        features: [...options.features, ...more],
      })
    this.punctuation = new Punctuation([shaperWith(), shaperWith(['halt', 1])])
  }

  /** In ems, and without the stack's features. */
  get spaceWidth(): number {
    const options = { script: 'Latn', rtl: false, ligatures: true, features: [] }
    return (this.plainSpace ??= new Shaper(this.chain, this.faces, options).shapeAlone(' ').advances[0])
  }

  cutterFor(script: string, rtl: boolean): PieceCutter {
    const cutters = this.cutters[Number(rtl)]
    let cutter = cutters.get(script)
    if (cutter) return cutter
    const { options } = this
    const isWanted = (options.ligatures ?? !this.isMonospaced) || !SCRIPTS_OF_OPTIONAL_LIGATURES.includes(script)
    const ligatures = isWanted && !options.hasLetterSpacing
    const shaper = new Shaper(this.chain, this.faces, { ...options, script, rtl, ligatures })
    cutters.set(script, (cutter = new PieceCutter(shaper, this.cache)))
    return cutter
  }
}
