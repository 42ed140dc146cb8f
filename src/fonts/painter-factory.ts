import { LRUCache } from 'lru-cache'
import type { GlyphPainter } from '../layout/glyph-painter.js'
import type { TextStyle } from '../model/spans.js'
import { Faces } from './face.js'
import { FontPainter } from './font-painter.js'
import type { TagValues } from './harfbuzz/font.js'
import type { FontCatalog } from './matching/catalog.js'
import { FallbackChain } from './matching/fallback.js'
import { ITALIC_SLANT, type Family } from './matching/family.js'
import { FontStack } from './shaping/font-stack.js'
import { PieceCache } from './shaping/piece-cache.js'

/** A font as a request asks for it. */
export interface FontChoice {
  family: string[]
  size: number
  weight: number
  italic: boolean
  /** The angle of `oblique`, in degrees. It wins over `italic`. */
  slant?: number
  /** In percent of the normal width. */
  stretch?: number
  smallCaps?: boolean
  ligatures?: boolean
  features?: Record<string, number>
  variations?: Record<string, number>
  locale: string
}

/** What may differ among the painters of one view. */
interface Variant {
  families: Family[]
  size: number
  weight: number
  slant: number
  hasLetterSpacing: boolean
}

const MAX_STACKS = 128
/** Roughly what one takes on the heap. */
const STACK_BYTES = 40_000

/** Chromium's size for small capitals in a font that has none. It rounds that to whole pixels. */
const SMALL_CAPS_SCALE = 0.7

/** What of a locale matters to a font. HarfBuzz keeps every tag that it is given, so they must be few. */
function languageOf(locale: string): string {
  const tag = locale.toLowerCase()
  const [language] = tag.split('-')
  if (language !== 'zh') return /^[a-z]{2,3}$/.test(language) ? language : 'en'
  if (/-hans\b/.test(tag)) return 'zh-Hans'
  return /-(hk|mo)\b/.test(tag) ? 'zh-HK' : /-(hant|tw)\b/.test(tag) ? 'zh-Hant' : 'zh-Hans'
}

const tagValuesOf = (settings: Record<string, number> = {}): TagValues =>
  Object.entries(settings).sort(([a], [b]) => (a < b ? -1 : 1))

const hasOpticalSizes = ({ source, members }: Family): boolean =>
  source !== 'bundled' && members.some(({ axes }) => axes.includes('opsz'))

function weightIn({ weight, bold }: TextStyle, inherited: number): number {
  return weight ?? (bold === undefined ? inherited : bold ? Math.max(700, inherited) : Math.min(400, inherited))
}

/** Makes painters, and keeps what they learn for those of later requests. */
export class PainterFactory {
  readonly pieces = new PieceCache()
  private readonly faces = new Faces()
  private readonly stacks = new LRUCache<string, FontStack>({ max: MAX_STACKS })

  constructor(private readonly catalog: FontCatalog) {}

  get bytes(): number {
    return this.pieces.bytes + this.faces.bytes + STACK_BYTES * this.stacks.size
  }

  /** A painter whose descendants are one object for one font, as a view needs to join runs. */
  painterFor(choice: FontChoice, familiesNamed: (names: string[]) => Family[]): GlyphPainter {
    const painters = new Map<string, GlyphPainter>()
    const painterOf = (variant: Variant): GlyphPainter => {
      const { families, size, weight, slant, hasLetterSpacing } = variant
      const key = `${size} ${weight} ${slant} ${hasLetterSpacing} ${families.map(({ name, key }) => name + key).join('\0')}`
      let painter = painters.get(key)
      if (painter) return painter
      const derive = (style: TextStyle, size: number): GlyphPainter =>
        painterOf({
          families: style.family ? [...new Set([...familiesNamed([style.family].flat()), ...families])] : families,
          size,
          weight: weightIn(style, weight),
          slant: style.italic === undefined ? slant : style.italic ? Math.max(ITALIC_SLANT, slant) : 0,
          hasLetterSpacing,
        })
      painter = new FontPainter(
        this.stackFor(choice, variant),
        { family: families[0].name, size, weight, style: slant >= ITALIC_SLANT ? 'italic' : 'normal' },
        {
          derive,
          withSpacing: (wanted) =>
            wanted === hasLetterSpacing ? painter! : painterOf({ ...variant, hasLetterSpacing: wanted }),
        },
      )
      painters.set(key, painter)
      return painter
    }
    const { family, size, weight, italic, slant = italic ? ITALIC_SLANT : 0 } = choice
    return painterOf({ families: [...new Set(familiesNamed(family))], size, weight, slant, hasLetterSpacing: false })
  }

  /** The size is part of a stack only where it changes more than the scale. */
  private stackFor(choice: FontChoice, { families, size, weight, slant, hasLetterSpacing }: Variant): FontStack {
    const followsSize = choice.variations?.opsz === undefined && families.some(hasOpticalSizes)
    const style = {
      weight,
      slant,
      stretch: choice.stretch ?? 100,
      opticalSize: followsSize ? size : undefined,
      variations: tagValuesOf(choice.variations),
    }
    const options = {
      ligatures: choice.ligatures,
      hasLetterSpacing,
      features: tagValuesOf(choice.features),
      smallCapsScale: choice.smallCaps
        ? Math.min(0.99, Math.max(1, Math.round(SMALL_CAPS_SCALE * size)) / size)
        : undefined,
    }
    const language = languageOf(choice.locale)
    const key = JSON.stringify([families.map((family) => family.key), style, options, language])
    let stack = this.stacks.get(key)
    if (!stack) {
      const chain = new FallbackChain(families, style, language, this.catalog, this.faces)
      this.stacks.set(key, (stack = new FontStack(chain, this.pieces, options)))
    }
    return stack
  }
}
