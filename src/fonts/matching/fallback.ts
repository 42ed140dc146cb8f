import type { Face, Faces } from '../face.js'
import type { FontCatalog } from './catalog.js'
import { faceStyleOf, matchingMembers, type Family, type WantedStyle } from './family.js'

/** HarfBuzz hides these, so no font need have them. */
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu
const WANTS_COLOR = /^\p{Emoji_Presentation}(?!\ufe0e)|^\p{Emoji}[\ufe0f\u20e3\p{Emoji_Modifier}\u200d]/u
const CJK = /[\p{sc=Han}\p{sc=Hang}\u3000-\u33ff\ufe30-\ufe4f\uff00-\uffef]/u

/** HarfBuzz makes these from another glyph where a font lacks them, and so a browser does not fall back. */
const MADE_FROM: [made: RegExp, from: number][] = [
  [/^[\xa0\u2000-\u200a\u202f\u205f]$/, 0x20],
  [/^\u2011$/, 0x2010],
]

const LATIN_FAMILIES = ['Inter', 'Noto Serif', 'JetBrains Mono']
const SYMBOL_FAMILIES = ['Noto Sans Symbols', 'Noto Sans Symbols 2', 'Noto Sans Math']
const CJK_FAMILIES = ['Noto Sans SC', 'Noto Sans JP', 'Noto Sans TC', 'Noto Sans KR']
/** The second has the emoji that are newer than the first. */
const EMOJI_FAMILIES = ['Twemoji', 'Noto Color Emoji']
const WHOLE_SCRIPT_FAMILIES: [name: string, characters: RegExp][] = [
  ['Noto Sans Arabic', /\p{scx=Arab}/u],
  ['Noto Sans Hebrew', /\p{scx=Hebr}/u],
  ['Noto Sans Devanagari', /\p{scx=Deva}/u],
  ['Noto Sans Thai', /\p{scx=Thai}/u],
]

const HAN_FORMS = new Map([
  ['ja', 'Noto Sans JP'],
  ['ko', 'Noto Sans KR'],
  ['zh-Hant', 'Noto Sans TC'],
  ['zh-HK', 'Noto Sans TC'],
])

/** A family in one style: gives the first of its faces for a character that `accepts` takes. */
type FaceFinder = (codePoint: number, accepts: (face: Face) => boolean) => Face | undefined

const codePointsOf = (text: string): number[] => Array.from(text, (char) => char.codePointAt(0)!)

const isPrivateUse = (code: number): boolean => (code >= 0xe000 && code <= 0xf8ff) || code >= 0xf0000

const always = (): boolean => true

/** The ways in which a font may have a grapheme. */
function spellingsOf(visible: string): number[][] {
  const spellings = [...new Set([visible, visible.normalize('NFC'), visible.normalize('NFD')])].map(codePointsOf)
  for (const [made, from] of MADE_FROM) if (made.test(visible)) spellings.push([from])
  return spellings
}

/** The families asked for, then the bundled ones, in one style. It chooses a face for each grapheme. */
export class FallbackChain {
  /** The face whose metrics set the row. */
  readonly primary: Face
  private readonly named: FaceFinder[]
  private readonly fallbacks = new Map<Family, FaceFinder>()
  private readonly places = new Map<Face | undefined, number>()
  private readonly cjkFamilies: string[]

  constructor(
    families: Family[],
    private readonly style: WantedStyle,
    readonly language: string,
    private readonly catalog: FontCatalog,
    private readonly faces: Faces,
  ) {
    this.named = families.map((family, place) => this.finderOf(family, style, place))
    this.cjkFamilies = [...new Set([HAN_FORMS.get(language) ?? CJK_FAMILIES[0], ...CJK_FAMILIES])]
    const withSpace = (finder: FaceFinder): Face | undefined => finder(0x20, always)
    this.primary = this.firstNamed(withSpace) ?? this.firstOf(['Inter', 'Noto Sans SC'], 0x20, withSpace)!
  }

  /** Undefined if no font has even its first character. `script` is that of the text around it. */
  faceFor(grapheme: string, script: string): Face | undefined {
    const code = grapheme.charCodeAt(0)
    // Most text is settled here, which also spares a first request the patterns below.
    if (grapheme.length === 1 && code >= 0x20 && code < 0x7f) {
      const face = this.named[0](code, always)
      if (face) return face
    }
    const visible = grapheme.replace(INVISIBLE, '')
    if (!visible) return this.primary
    const spellings = spellingsOf(visible)
    const [first] = spellings[0]
    const withAll = (finder: FaceFinder, accepts: (face: Face) => boolean = always): Face | undefined => {
      for (const spelling of spellings) {
        const face = finder(spelling[0], (face) => spelling.every((code) => face.has(code)) && accepts(face))
        if (face) return face
      }
      return undefined
    }
    const withFirst = (finder: FaceFinder): Face | undefined => finder(first, always)
    return (
      (WANTS_COLOR.test(grapheme) ? this.colorFaceFor(grapheme, first, withAll) : undefined) ??
      this.firstNamed(withAll) ??
      this.firstFallback(spellings, script, withAll) ??
      this.firstNamed(withFirst) ??
      this.firstFallback(spellings, script, withFirst)
    )
  }

  /** Where a face's family stands in the list that was asked for. Any other face comes after them all. */
  placeOf(face: Face | undefined): number {
    return this.places.get(face) ?? Infinity
  }

  /** A bundled font that draws a sequence as one emoji wins over one that has only its parts. */
  private colorFaceFor(
    grapheme: string,
    first: number,
    withAll: (finder: FaceFinder, accepts: (face: Face) => boolean) => Face | undefined,
  ): Face | undefined {
    const inColor = (finder: FaceFinder): Face | undefined => withAll(finder, (face) => face.hasColor)
    const asOne = (finder: FaceFinder): Face | undefined =>
      withAll(finder, (face) => face.hasColor && face.drawsAsOne(grapheme))
    return (
      this.firstNamed(inColor) ??
      this.firstOf(EMOJI_FAMILIES, first, asOne) ??
      this.firstOf(EMOJI_FAMILIES, first, inColor)
    )
  }

  private firstNamed(pick: (finder: FaceFinder) => Face | undefined): Face | undefined {
    for (const finder of this.named) {
      const face = pick(finder)
      if (face) return face
    }
    return undefined
  }

  /** The families made for a character's script come first, so that no other is read. */
  private firstFallback(
    spellings: number[][],
    script: string,
    pick: (finder: FaceFinder) => Face | undefined,
  ): Face | undefined {
    const [first] = spellings[0]
    // Such a character means something only in the font that it was made for.
    if (isPrivateUse(first)) return undefined
    const { scriptFamilies } = this.catalog
    const char = String.fromCodePoint(first)
    const likely = CJK.test(char)
      ? this.cjkFamilies
      : first >= 0x2500 && first <= 0x259f
        ? ['JetBrains Mono']
        : WHOLE_SCRIPT_FAMILIES.flatMap(([name, characters]) => (first >= 0x590 && characters.test(char) ? name : []))
    const ofScript = scriptFamilies.get(script)
    return (
      this.firstOf(ofScript ? [ofScript, ...likely] : likely, first, pick) ??
      this.firstOf([...LATIN_FAMILIES, ...SYMBOL_FAMILIES, ...this.cjkFamilies], first, pick) ??
      this.firstOf([...WHOLE_SCRIPT_FAMILIES.map(([name]) => name), EMOJI_FAMILIES[0]], first, pick) ??
      this.firstOf([...scriptFamilies.values(), EMOJI_FAMILIES[1]], first, pick)
    )
  }

  private firstOf(
    families: (Family | string)[],
    first: number,
    pick: (finder: FaceFinder) => Face | undefined,
  ): Face | undefined {
    for (const entry of families) {
      const family = typeof entry === 'string' ? this.catalog.find(entry)! : entry
      if (typeof entry !== 'string' && !family.covers!(first)) continue
      let finder = this.fallbacks.get(family)
      // As in a browser, variations are for the fonts that were asked for.
      if (!finder) this.fallbacks.set(family, (finder = this.finderOf(family, { ...this.style, variations: [] })))
      const face = pick(finder)
      if (face) return face
    }
    return undefined
  }

  private finderOf(family: Family, wanted: WantedStyle, place?: number): FaceFinder {
    const members = matchingMembers(family, wanted).map((member) => ({
      member,
      style: faceStyleOf(member, wanted),
      faces: new Map<string, Face>(),
    }))
    return (codePoint, accepts) => {
      for (const { member, style, faces } of members) {
        const file = member.fileFor(codePoint)
        if (!file) continue
        let face = faces.get(file.key)
        if (!face) {
          faces.set(file.key, (face = this.faces.of(file, style)))
          if (place !== undefined && !this.places.has(face)) this.places.set(face, place)
        }
        if (face.has(codePoint) && accepts(face)) return face
      }
      return undefined
    }
  }
}
