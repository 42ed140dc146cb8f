import { DictionaryBreaker } from '../text/dictionary-breaks.js'
import { Hyphenator, patternsFor } from '../text/hyphenation.js'
import { LineBreakFinder } from '../text/line-breaks.js'
import { UnitTables } from '../text/unit-table.js'
import { SegmentAllocator } from './segments.js'
import { WordCache } from './word-cache.js'

/** The caches and scratch memory that layout needs, which one engine keeps for all its requests. */
export class LayoutContext {
  readonly tables = new UnitTables()
  readonly segments = new SegmentAllocator()
  readonly words: WordCache
  readonly lineBreaks: LineBreakFinder
  private readonly hyphenators = new Map<string, Hyphenator>()

  constructor(readDictionary: (script: string) => Uint32Array, loadKernel: (name: 'words') => WebAssembly.Module) {
    this.words = new WordCache(() => loadKernel('words'))
    this.lineBreaks = new LineBreakFinder(new DictionaryBreaker(readDictionary))
  }

  get bytes(): number {
    return this.tables.bytes + this.segments.bytes + this.words.bytes + this.lineBreaks.bytes
  }

  /** Undefined for a language without patterns. */
  async hyphenatorFor(locale: string): Promise<Hyphenator | undefined> {
    const name = patternsFor(locale)
    if (name === undefined) return undefined
    if (!this.hyphenators.has(name)) this.hyphenators.set(name, await Hyphenator.load(name))
    return this.hyphenators.get(name)
  }
}
