import type createHyphenator from 'hyphen'
import type { Patterns } from 'hyphen'
import { BREAK_OPPORTUNITY, HYPHENATION_POINT, INSIDE_GRAPHEME } from './unit-flags.js'
import type { UnitTable } from './unit-table.js'

/** The `hyphen` package's patterns that are named as their language is. */
const LANGUAGES =
  'af as be bg bn ca cop cs cu cy da es et eu fi fr fur ga gl grc gu hi hr hsb hu hy ia id is it ka kmr kn la lt lv mk ml mr nb nl nn no oc or pa pi pl pms pt rm ro ru sa sk sl sq sv ta te tk tr uk'

/** The others, by the tags that they serve. The first that matches counts. */
const VARIANTS: [tag: RegExp, patterns: string][] = [
  [/^en-(gb|ie|au|nz|in|za)\b/, 'en-gb'],
  [/^en\b/, 'en-us'],
  [/^de-ch-1901\b/, 'de-ch-1901'],
  [/^de\b.*-1901\b/, 'de-1901'],
  [/^de\b/, 'de-1996'],
  [/^el-polyton\b/, 'el-polyton'],
  [/^el\b/, 'el-monoton'],
  [/^mn\b/, 'mn-cyrl'],
  [/^(sr-latn|bs|sh)\b/, 'sh-latn'],
  [/^sr\b/, 'sr-cyrl'],
  [/^(am|ti|gez)\b/, 'mul-ethi'],
]

/** A longer word is left whole, since the patterns take time in the square of its length. */
const WORD = /(?<![\p{L}\p{M}])[\p{L}\p{M}]{5,64}(?![\p{L}\p{M}])/gu

/** The library remembers every word, so it is made afresh after so many. */
const WORDS_REMEMBERED = 20_000

export function patternsFor(locale: string): string | undefined {
  const tag = locale.toLowerCase()
  return (
    VARIANTS.find(([pattern]) => pattern.test(tag))?.[1] ??
    LANGUAGES.split(' ').find((language) => language === tag.split('-')[0])
  )
}

export class Hyphenator {
  private hyphenate: ((word: string) => string) | undefined
  private words = 0

  private constructor(
    private readonly create: typeof createHyphenator,
    private readonly patterns: Patterns,
    /** As in Chromium, an English word with a capital may be a name, and is left whole. */
    private readonly sparesCapitals: boolean,
  ) {}

  /** `name` is what `patternsFor` gives. */
  static async load(name: string): Promise<Hyphenator> {
    const patterns = (await import(`hyphen/patterns/${name}.js`)) as { default: Patterns }
    return new Hyphenator((await import('hyphen')).default, patterns.default, name.startsWith('en-'))
  }

  /** Sets HYPHENATION_POINT wherever a word may be split and could not be already. */
  mark({ text, flags }: UnitTable): void {
    for (const { 0: word, index } of text.matchAll(WORD)) {
      const hasOwnHyphens = text[index - 1] === '\xad' || text[index + word.length] === '\xad'
      if (hasOwnHyphens || (this.sparesCapitals && /^\p{Lu}/u.test(word))) continue
      let offset = index
      for (const syllable of this.syllablesOf(word).slice(0, -1)) {
        offset += syllable.length
        if (!(flags[offset] & (INSIDE_GRAPHEME | BREAK_OPPORTUNITY))) flags[offset] |= HYPHENATION_POINT
      }
    }
  }

  private syllablesOf(word: string): string[] {
    if (!this.hyphenate || ++this.words % WORDS_REMEMBERED === 0) {
      const [levels, trie, exceptions = {}] = this.patterns
      // The package counts the earlier hyphens into an exception's places, and its hyphenator does not.
      const places = Object.entries(exceptions).map(
        ([each, at]) => [each, at.map((place, rank) => place - rank)] as const,
      )
      this.hyphenate = this.create([levels, trie, Object.fromEntries(places)], { html: false })
    }
    return this.hyphenate(word).split('\xad')
  }
}
