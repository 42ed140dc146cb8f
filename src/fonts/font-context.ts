import { LRUCache } from 'lru-cache'
import { GalleyError } from '../common/errors.js'
import { clamp } from '../common/geometry.js'
import type { FontUpload } from '../contract/font.js'
import type { GlyphPainter } from '../layout/glyph-painter.js'
import type { TextStyle } from '../model/spans.js'
import { bundledFamilies, GENERIC_FAMILIES } from './bundled.js'
import { readFontsFolder } from './custom.js'
import type { Family } from './family.js'
import { FontChain } from './font-chain.js'
import { FontFile } from './font-file.js'
import { readFontHeaders, type FontHeader } from './font-header.js'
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

/** What one request brings to the choice of fonts. */
export interface FontScope {
  uploads: FontUpload[]
  warn(code: 'font_substituted', detail: string): void
}

export interface UploadedFace {
  family: string
  weight: number
  style: 'normal' | 'italic'
}

const NO_SCOPE: FontScope = { uploads: [], warn() {} }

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
  private readonly uploads = new LRUCache<string, (FontHeader & { file: FontFile })[]>({ maxSize: 64 << 20 })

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

  /** All that the context holds. */
  get bytes(): number {
    return this.uploads.calculatedSize
  }

  /** Throws `bad_font` unless the bytes are a font that can be used. */
  describeUpload(bytes: Uint8Array): UploadedFace[] {
    return readUpload(bytes).headers.map(({ names, lightest, boldest, italic }) => ({
      family: names[0],
      weight: clamp(400, lightest, boldest),
      style: italic ? 'italic' : 'normal',
    }))
  }

  hasUpload(id: string): boolean {
    return this.uploads.get(id) !== undefined
  }

  addUpload(id: string, bytes: Uint8Array): void {
    const { plain, headers } = readUpload(bytes)
    const faces = headers.map((header, index) => ({ ...header, file: new FontFile(plain, index) }))
    this.uploads.set(id, faces, { size: plain.length })
  }

  /** Throws `unknown_font` unless a family of the list exists, and warns if that is not the first. */
  checkFamilies(names: string[], scope: FontScope = NO_SCOPE): void {
    const own = this.uploadedFamilies(scope.uploads)
    const [used] = this.known(names, own)
    if (this.find(names[0], own)) return
    scope.warn('font_substituted', `There is no font family ${JSON.stringify(names[0])}, so ${used.name} is used.`)
  }

  /** Throws `unknown_font` unless there is such a family. */
  familyNamed(name: string): Family {
    return this.known([name], new Map())[0]
  }

  painterFor(base: FontChoice, scope: FontScope = NO_SCOPE): GlyphPainter {
    this.checkFamilies(base.family, scope)
    const own = this.uploadedFamilies(scope.uploads)
    const uploadsKey = JSON.stringify(scope.uploads)
    const derived = new Map<string, GlyphPainter>()
    const painterOf = (choice: FontChoice, spaced: boolean): GlyphPainter => {
      const { weight, italic, size } = choice
      const ligatures = spaced ? false : choice.ligatures
      const language = languageOf(choice.locale)
      const names = [...new Set(this.known(choice.family, own).map(({ name }) => name))]
      const key = `${names.join('\n')}\n${weight} ${italic} ${ligatures} ${language} ${uploadsKey}`
      let painter = derived.get(`${key} ${size} ${spaced}`)
      if (painter) return painter
      let typeface = this.typefaces.get(key)
      if (!typeface) {
        const chain = new FontChain(names, weight, italic, language, (name) => this.known([name], own)[0])
        this.typefaces.set(key, (typeface = new Typeface(chain, ligatures)))
      }
      const restyle = (style: TextStyle, size: number): GlyphPainter => {
        const family = [style.family ?? [], choice.family].flat()
        const asBold = style.bold === undefined ? weight : style.bold ? Math.max(700, weight) : Math.min(400, weight)
        return painterOf(
          { ...choice, size, family, weight: style.weight ?? asBold, italic: style.italic ?? italic },
          spaced,
        )
      }
      const description = { family: names[0], size, weight, style: italic ? 'italic' : 'normal' } as const
      painter = new FontPainter(typeface, description, restyle, (spaced) => painterOf(choice, spaced))
      derived.set(`${key} ${size} ${spaced}`, painter)
      return painter
    }
    return painterOf(base, false)
  }

  private find(name: string, own: Map<string, Family>): Family | undefined {
    const lower = name.toLowerCase()
    return (
      own.get(lower) ?? this.families.get(lower) ?? this.families.get(GENERIC_FAMILIES.get(lower)?.toLowerCase() ?? '')
    )
  }

  private known(names: string[], own: Map<string, Family>): Family[] {
    const families = names.flatMap((name) => this.find(name, own) ?? [])
    if (families.length > 0) return families
    throw new GalleyError(
      'unknown_font',
      `There is no font family ${JSON.stringify(names[0])}. GET /v1/fonts lists them, and GALLEY_FONTS_DIR adds more.`,
    )
  }

  private uploadedFamilies(uploads: FontUpload[]): Map<string, Family> {
    const families = new Map<string, Family>()
    for (const { id, family: alias, weight, style } of uploads) {
      const faces = this.uploads.get(id)
      if (!faces) throw new GalleyError('not_found', `There is no uploaded font ${id}.`)
      for (const face of faces) {
        for (const name of alias ? [alias] : face.names) {
          const family = families.get(name.toLowerCase()) ?? { name, source: 'custom', members: [] }
          const [lightest, boldest] = [weight ?? face.lightest, weight ?? face.boldest]
          family.members.push({
            lightest,
            boldest,
            italic: style ? style === 'italic' : face.italic,
            fileFor: () => face.file,
          })
          families.set(name.toLowerCase(), family)
        }
      }
    }
    return families
  }
}

function readUpload(bytes: Uint8Array): { plain: Buffer; headers: FontHeader[] } {
  try {
    const plain = new FontFile(Buffer.from(bytes)).read()
    return { plain, headers: readFontHeaders(plain) }
  } catch (cause) {
    throw new GalleyError('bad_font', `The font cannot be used: ${(cause as Error).message}.`)
  }
}
