import { EMOJI_FAMILY, fallbackFamilies } from './bundled.js'
import type { Face } from './face.js'
import { styleOfFamily, type FaceFinder, type Family } from './family.js'

/** HarfBuzz hides these, so no font need have them. */
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu
const WANTS_COLOR = /^\p{Emoji_Presentation}(?!\ufe0e)|^\p{Emoji}[\ufe0f\u20e3\p{Emoji_Modifier}\u200d]/u

/** HarfBuzz makes these from another glyph where a font lacks them, and so a browser does not fall back. */
const MADE_FROM: [made: RegExp, from: number][] = [
  [/^[\xa0\u2000-\u200a\u202f\u205f]$/, 0x20],
  [/^\u2011$/, 0x2010],
]

const MAX_CHOICES = 20_000

const codePointsOf = (text: string): number[] => Array.from(text, (char) => char.codePointAt(0)!)

/** The families asked for, then the bundled ones, in one weight and slant. It chooses a face for each grapheme. */
export class FontChain {
  /** The face whose metrics set the row. */
  readonly primary: Face
  private readonly finders = new Map<string, FaceFinder>()
  private readonly choices = new Map<string, Face | undefined>()

  constructor(
    readonly names: string[],
    readonly weight: number,
    readonly italic: boolean,
    readonly language: string,
    private readonly familyNamed: (name: string) => Family,
  ) {
    names.forEach(familyNamed)
    this.primary = this.firstFace([...names, 'Inter', 'Noto Sans SC'], (finder) => finder(0x20))!
  }

  /** Undefined if no font has even its first character. */
  faceFor(grapheme: string): Face | undefined {
    const { choices } = this
    if (grapheme.length > 2) return this.choose(grapheme)
    if (!choices.has(grapheme)) {
      if (choices.size >= MAX_CHOICES) choices.clear()
      choices.set(grapheme, this.choose(grapheme))
    }
    return choices.get(grapheme)
  }

  private choose(grapheme: string): Face | undefined {
    const visible = grapheme.replace(INVISIBLE, '')
    if (!visible) return this.primary
    const spellings = [visible, visible.normalize('NFC'), visible.normalize('NFD')].map(codePointsOf)
    for (const [made, from] of MADE_FROM) if (made.test(visible)) spellings.push([from])
    const withAll = (finder: FaceFinder): Face | undefined => {
      for (const spelling of spellings) {
        const face = finder(spelling[0])
        if (face && spelling.every((codePoint) => face.has(codePoint))) return face
      }
      return undefined
    }
    const inColor = (finder: FaceFinder): Face | undefined => [withAll(finder)].find((face) => face?.hasColor)
    const [first] = spellings[0]
    const names = [...this.names, ...fallbackFamilies(String.fromCodePoint(first), this.language)]
    return (
      (WANTS_COLOR.test(grapheme) ? this.firstFace([...this.names, EMOJI_FAMILY], inColor) : undefined) ??
      this.firstFace(names, withAll) ??
      this.firstFace(names, (finder) => finder(first))
    )
  }

  private firstFace(names: string[], pick: (finder: FaceFinder) => Face | undefined): Face | undefined {
    for (const name of names) {
      if (!this.finders.has(name))
        this.finders.set(name, styleOfFamily(this.familyNamed(name), this.weight, this.italic))
      const face = pick(this.finders.get(name)!)
      if (face) return face
    }
    return undefined
  }
}
