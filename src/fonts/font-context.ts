import { LRUCache } from 'lru-cache'
import { GalleyError } from '../common/errors.js'
import type { GlyphPainter } from '../layout/glyph-painter.js'
import { bundledFamilies, GENERIC_FAMILIES } from './bundled.js'
import { readFontsFolder } from './custom.js'
import type { Family } from './family.js'
import { FontChain } from './font-chain.js'
import { FontPainter } from './font-painter.js'
import { Typeface } from './typeface.js'
import { wordCacheCounts } from './word-cache.js'

export interface FontChoice {
  family: string[]
  size: number
  weight: number
  italic: boolean
  ligatures?: boolean
  locale: string
}

export interface FamilyListing {
  family: string
  aliases: string[]
  source: Family['source']
  weights: number[]
  italic: boolean
}

/** What of a locale matters to a font. HarfBuzz keeps every tag that it is given, so they must be few. */
function languageOf(locale: string): string {
  const tag = locale.toLowerCase()
  const [language] = tag.split('-')
  if (language !== 'zh') return language.length > 3 ? 'en' : language
  if (/-hans\b/.test(tag)) return 'zh-Hans'
  return /-(hk|mo)\b/.test(tag) ? 'zh-HK' : /-(hant|tw)\b/.test(tag) ? 'zh-Hant' : 'zh-Hans'
}

/** Every family that a request may name. The host's own fonts are not among them. */
export class FontContext {
  /** Changes whenever the custom fonts do. */
  readonly fingerprint: string
  readonly counts = wordCacheCounts
  private readonly families = new Map<string, Family>()
  private readonly typefaces = new LRUCache<string, Typeface>({ max: 128 })

  constructor(folder?: string) {
    const custom = folder === undefined ? { families: [], fingerprint: '' } : readFontsFolder(folder)
    for (const family of [...bundledFamilies(), ...custom.families])
      this.families.set(family.name.toLowerCase(), family)
    this.fingerprint = custom.fingerprint
  }

  list(): FamilyListing[] {
    const hundreds = Array.from({ length: 9 }, (_, index) => 100 * (index + 1))
    return [...this.families.values()].map(({ name, source, members }) => ({
      family: name,
      aliases: [...GENERIC_FAMILIES].filter(([, family]) => family === name).map(([alias]) => alias),
      source,
      weights: [
        ...new Set(
          members.flatMap(({ lightest, boldest }) => [
            lightest,
            ...hundreds.filter((weight) => weight > lightest && weight <= boldest),
          ]),
        ),
      ].sort((a, b) => a - b),
      italic: members.some((member) => member.italic),
    }))
  }

  /** Throws `unknown_font` unless a list of families can be used. */
  checkFamilies(names: string[]): void {
    for (const name of names) this.familyNamed(name)
  }

  /** Throws `unknown_font` unless there is such a family. */
  familyNamed(name: string): Family {
    const lower = name.toLowerCase()
    const family = this.families.get(lower) ?? this.families.get(GENERIC_FAMILIES.get(lower)?.toLowerCase() ?? '')
    if (family) return family
    throw new GalleyError(
      'unknown_font',
      `There is no font family ${JSON.stringify(name)}. GET /v1/fonts lists them, and GALLEY_FONTS_DIR adds more.`,
    )
  }

  /** A painter whose `derive` gives one and the same painter for equal styles, as a view needs to join runs. */
  painterFor(base: FontChoice): GlyphPainter {
    const derived = new Map<string, GlyphPainter>()
    const painterOf = (choice: FontChoice): GlyphPainter => {
      const { family, weight, italic, ligatures, size } = choice
      const language = languageOf(choice.locale)
      const names = family.map((name) => this.familyNamed(name).name)
      const typefaceKey = `${names.join('\n')}\n${weight} ${italic} ${ligatures} ${language}`
      let painter = derived.get(`${typefaceKey} ${size}`)
      if (painter) return painter
      let typeface = this.typefaces.get(typefaceKey)
      if (!typeface) {
        typeface = new Typeface(
          new FontChain(names, weight, italic, language, (name) => this.familyNamed(name)),
          ligatures,
        )
        this.typefaces.set(typefaceKey, typeface)
      }
      painter = new FontPainter(typeface, size, (style, size) =>
        painterOf({
          ...base,
          size,
          family: style.family === undefined ? base.family : [style.family, base.family].flat(),
          weight:
            style.bold === undefined
              ? base.weight
              : style.bold
                ? Math.max(700, base.weight)
                : Math.min(400, base.weight),
          italic: style.italic ?? base.italic,
        }),
      )
      derived.set(`${typefaceKey} ${size}`, painter)
      return painter
    }
    return painterOf(base)
  }
}
