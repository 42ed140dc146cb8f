// The fonts that come with Galley, as npm packages.
import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import type { Family, FamilyMember } from './family.js'
import { FontFile } from './font-file.js'

const require = createRequire(import.meta.url)
const folderOf = (name: string): string => path.dirname(require.resolve(`${name}/package.json`))

/** A package with a folder for each style, named like `700Bold_Italic`. */
function staticFamily(name: string): Family {
  const folder = folderOf(`@expo-google-fonts/${name.toLowerCase().replaceAll(' ', '-')}`)
  const styles = readdirSync(folder).filter((entry) => /^\d00/.test(entry))
  const members = styles.sort().map((style): FamilyMember => {
    const file = new FontFile(path.join(folder, style, `${name.replaceAll(' ', '')}_${style}.ttf`))
    const weight = parseInt(style)
    return { lightest: weight, boldest: weight, italic: style.endsWith('Italic'), fileFor: () => file }
  })
  return { name, source: 'bundled', members }
}

/** Which slice holds each code point. As in CSS, a later slice wins. */
function readSlices(id: string): (codePoint: number) => FontFile | undefined {
  const folder = folderOf(`@fontsource-variable/${id}`)
  const slices = JSON.parse(readFileSync(path.join(folder, 'unicode.json'), 'utf8')) as Record<string, string>
  const files: (FontFile | undefined)[] = [undefined]
  const sliceOf = new Uint8Array(0x40000)
  for (const [slice, ranges] of Object.entries(slices)) {
    for (const range of ranges.split(',')) {
      const [first, last = first] = range
        .slice(2)
        .split('-')
        .map((hex) => parseInt(hex, 16))
      sliceOf.fill(files.length, first, last + 1)
    }
    files.push(new FontFile(path.join(folder, 'files', `${id}-${slice.replace(/[[\]]/g, '')}-wght-normal.woff2`)))
  }
  return (codePoint) => files[sliceOf[codePoint] ?? 0]
}

/** A variable font cut into some hundred files by Unicode range, of which a text needs only a few. */
function slicedFamily(name: string): Family {
  let slices: ReturnType<typeof readSlices> | undefined
  const fileFor: FamilyMember['fileFor'] = (codePoint) =>
    (slices ??= readSlices(name.toLowerCase().replaceAll(' ', '-')))(codePoint)
  return { name, source: 'bundled', members: [{ lightest: 100, boldest: 900, italic: false, fileFor }] }
}

function emojiFamily(name: string): Family {
  const file = new FontFile(path.join(folderOf('twemoji-colr-font'), 'twemoji.woff2'))
  return { name, source: 'bundled', members: [{ lightest: 400, boldest: 400, italic: false, fileFor: () => file }] }
}

export const GENERIC_FAMILIES = new Map([
  ['monospace', 'JetBrains Mono'],
  ['ui-monospace', 'JetBrains Mono'],
  ['sans-serif', 'Inter'],
  ['system-ui', 'Inter'],
  ['ui-sans-serif', 'Inter'],
  ['serif', 'Noto Serif'],
  ['ui-serif', 'Noto Serif'],
  ['emoji', 'Twemoji'],
  ['math', 'Noto Sans Math'],
])

export const EMOJI_FAMILY = 'Twemoji'

const SCRIPT_FAMILIES: [name: string, characters: RegExp][] = [
  ['Noto Sans Arabic', /\p{scx=Arab}/u],
  ['Noto Sans Hebrew', /\p{scx=Hebr}/u],
  ['Noto Sans Devanagari', /\p{scx=Deva}/u],
  ['Noto Sans Thai', /\p{scx=Thai}/u],
]
const CJK = /[\p{sc=Han}\p{sc=Hang}\u3000-\u33ff\ufe30-\ufe4f\uff00-\uffef]/u
const BOX_DRAWING = /[\u2500-\u259f]/

const LATIN_FAMILIES = ['Inter', 'Noto Serif', 'JetBrains Mono']
const SYMBOL_FAMILIES = ['Noto Sans Symbols', 'Noto Sans Symbols 2', 'Noto Sans Math']
const CJK_FAMILIES = ['Noto Sans SC', 'Noto Sans JP', 'Noto Sans TC', 'Noto Sans KR']

const HAN_FORMS = new Map([
  ['ja', 'Noto Sans JP'],
  ['ko', 'Noto Sans KR'],
  ['zh-Hant', 'Noto Sans TC'],
  ['zh-HK', 'Noto Sans TC'],
])

/** The families to try for a character, in order. Those made for its script come first, so that no other is read. */
export function fallbackFamilies(char: string, language: string): string[] {
  const cjk = [HAN_FORMS.get(language) ?? CJK_FAMILIES[0], ...CJK_FAMILIES]
  const scripts = SCRIPT_FAMILIES.map(([name]) => name)
  const likely = CJK.test(char)
    ? cjk
    : BOX_DRAWING.test(char)
      ? ['JetBrains Mono']
      : scripts.filter((_, at) => char > '\u058f' && SCRIPT_FAMILIES[at][1].test(char))
  return [...new Set([...likely, ...LATIN_FAMILIES, ...SYMBOL_FAMILIES, ...cjk, ...scripts, EMOJI_FAMILY])]
}

export function bundledFamilies(): Family[] {
  return [
    ...[...LATIN_FAMILIES, ...SCRIPT_FAMILIES.map(([name]) => name), ...SYMBOL_FAMILIES].map(staticFamily),
    ...CJK_FAMILIES.map(slicedFamily),
    emojiFamily(EMOJI_FAMILY),
  ]
}
