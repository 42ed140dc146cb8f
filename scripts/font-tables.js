// Prepares the bundled fonts. The build runs it, to put into dist/fonts the few files that Galley needs of some large
// packages. With `--tables` it also rewrites the two tables in src/ that are made from the fonts and from Unicode.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { readSfnt, writeSfnt } from '#dist/src/fonts/files/sfnt.js'
import { unpackFont } from '#dist/src/fonts/files/unpack.js'

/** Packages with a file for each style. */
const STYLES = [
  ...['Inter', 'Noto Serif', 'JetBrains Mono', 'Roboto', 'Arimo', 'Tinos', 'Cousine', 'Carlito'],
  ...['Arabic', 'Hebrew', 'Devanagari', 'Thai', 'Symbols', 'Symbols 2', 'Math'].map((name) => `Noto Sans ${name}`),
]
/** Variable fonts cut into some hundred files by Unicode range. */
const SLICES = ['SC', 'JP', 'TC', 'KR'].map((region) => `Noto Sans ${region}`)
/** The Noto families for one script each, by its tag. */
const VARIABLE_SCRIPTS = {
  Armn: 'Armenian', Beng: 'Bengali', Ethi: 'Ethiopic', Geor: 'Georgian', Khmr: 'Khmer', Knda: 'Kannada',
  Orya: 'Oriya', Sinh: 'Sinhala', Taml: 'Tamil', Telu: 'Telugu', Thaa: 'Thaana',
} // prettier-ignore
const STATIC_SCRIPTS = {
  Adlm: 'Adlam', Cans: 'Canadian Aboriginal', Cher: 'Cherokee', Gran: 'Grantha', Gujr: 'Gujarati', Guru: 'Gurmukhi',
  Java: 'Javanese', Lana: 'Tai Tham', Laoo: 'Lao', Mlym: 'Malayalam', Mong: 'Mongolian', Mtei: 'Meetei Mayek',
  Mymr: 'Myanmar', Nkoo: 'NKo', Olck: 'Ol Chiki', Syrc: 'Syriac', Tavt: 'Tai Viet', Tfng: 'Tifinagh', Tglg: 'Tagalog',
  Tibt: 'Tibetan', Vaii: 'Vai', Yiii: 'Yi',
} // prettier-ignore
const NEW_EMOJI = 'Noto Color Emoji'

/** Those whose runs are kept apart. Where a character has several, the earliest is taken. There may be 62. */
const SCRIPT_TAGS = new Set([
  ...'Latn Grek Cyrl Arab Hebr Deva Thai Hani Hira Hang Bopo Armn Geor Beng Guru Gujr Taml Telu Knda Mlym'.split(' '),
  ...'Sinh Laoo Khmr Mymr Tibt Ethi Syrc'.split(' '),
  ...Object.keys({ ...VARIABLE_SCRIPTS, ...STATIC_SCRIPTS }),
  ...'Bali Batk Bugi Cakm Cham Copt Kali Limb Lisu Mand Newa Rohg Sund Tale Talu'.split(' '),
])

const root = path.join(import.meta.dirname, '..')
const idOf = (name) => name.toLowerCase().replaceAll(' ', '-')
const folderOf = (name) => path.dirname(createRequire(import.meta.url).resolve(`${name}/package.json`))
const read = (...file) => unpackFont(readFileSync(path.join(...file)), Infinity)

const metadataOf = (from) => JSON.parse(readFileSync(path.join(from, 'metadata.json'), 'utf8'))

/** Two Noto packages come without the file. Their fonts name the same licence, and hold their own copyright lines. */
function licenceOf(from) {
  if (existsSync(path.join(from, 'LICENSE'))) return readFileSync(path.join(from, 'LICENSE'))
  const model = readFileSync(path.join(folderOf('@fontsource/noto-sans-vai'), 'LICENSE'), 'utf8')
  return model.slice(model.indexOf('This Font Software is licensed'))
}

function write(name, from, files) {
  const folder = path.join(root, 'dist/fonts', idOf(name))
  mkdirSync(folder, { recursive: true })
  writeFileSync(path.join(folder, 'LICENSE'), licenceOf(from))
  for (const [file, bytes] of Object.entries(files)) writeFileSync(path.join(folder, file), bytes)
}

/** Takes the script's own part and the Latin one, in regular and bold. A weight of 0 stands for a variable font. */
function copyScript([script, part], isVariable) {
  const name = `Noto ${script === 'Tibt' ? 'Serif' : 'Sans'} ${part}`
  const from = folderOf(`@fontsource${isVariable ? '-variable' : ''}/${idOf(name)}`)
  const offered = metadataOf(from).weights
  const weights = isVariable ? [0] : [400, 700].filter((weight) => offered.includes(weight))
  const fonts = weights.map((weight) => {
    const [own, latin] = [idOf(part), 'latin'].map((subset) =>
      read(from, 'files', `${idOf(name)}-${subset}-${weight || 'wght'}-normal.woff2`),
    )
    write(name, from, { [`own-${weight}.ttf`]: own, [`latin-${weight}.ttf`]: latin })
    return own
  })
  return { name, kind: 'script', script, weights, fonts }
}

/** Four fifths of the font are its glyphs again as SVG, which Galley does not draw. */
function copyEmoji() {
  const from = folderOf(`@fontsource/${idOf(NEW_EMOJI)}`)
  const [tables] = readSfnt(read(from, 'files', `${idOf(NEW_EMOJI)}-emoji-400-normal.woff2`))
  for (const tag of ['SVG ', 'vhea', 'vmtx']) tables.delete(tag)
  const font = writeSfnt([tables])
  write(NEW_EMOJI, from, { 'own-400.ttf': font })
  return { name: NEW_EMOJI, kind: 'emoji', weights: [400], fonts: [font] }
}

function describeStyles(name) {
  const from = folderOf(`@expo-google-fonts/${idOf(name)}`)
  const styles = readdirSync(from).filter((entry) => /^\d00/.test(entry))
  const fonts = styles.map((style) => read(from, style, `${name.replaceAll(' ', '')}_${style}.ttf`))
  const weights = [...new Set(styles.map((style) => parseInt(style)))].sort()
  return { name, kind: 'styles', weights, ...(styles.length > weights.length && { italic: true }), fonts }
}

/** Its exact coverage is long, and its package has that. This one has only to rule most other characters out. */
function describeSlices(name) {
  const from = path.join(folderOf(`@fontsource-variable/${idOf(name)}`), 'files')
  return { name, kind: 'slices', weights: [0], fonts: readdirSync(from).map((file) => read(from, file)), gap: 256 }
}

/**
 * A script's part leaves the space to the Latin part, where it stands among punctuation. Private-use characters are
 * mostly spare forms of letters, which no text means. JetBrains Mono's are Powerline's symbols.
 */
const offeredBy =
  ({ name, kind }) =>
  (code) =>
    (kind !== 'script' || code >= 0x100) && (name === 'JetBrains Mono' || !/\p{Co}/u.test(String.fromCodePoint(code)))

/** The distances between the starts and ends of the ranges that the fonts cover, in base 36. */
function coverageOf(hb, fonts, isOffered, gap = 0) {
  const codes = new Set(fonts.flatMap((font) => [...new hb.Face(new hb.Blob(font)).collectUnicodes()]))
  const edges = []
  for (const code of [...codes].filter(isOffered).sort((a, b) => a - b)) {
    if (code - edges.at(-1) <= gap) edges[edges.length - 1] = code + 1
    else edges.push(code, code + 1)
  }
  return edges.map((edge, at) => (edge - (edges[at - 1] ?? 0)).toString(36)).join(' ')
}

const NOTICE = '// Written by `node scripts/font-tables.js --tables`.\n'

async function writeBundledTable(copied) {
  const hb = await import('harfbuzzjs')
  const twemoji = { name: 'Twemoji', kind: 'twemoji', weights: [400] }
  twemoji.fonts = [read(folderOf('twemoji-colr-font'), 'twemoji.woff2')]
  const rows = [...STYLES.map(describeStyles), ...SLICES.map(describeSlices), twemoji, ...copied].map(
    ({ fonts, gap, ...family }) =>
      `  ${JSON.stringify({ ...family, coverage: coverageOf(hb, fonts, offeredBy(family), gap) })},\n`,
  )
  const type = `
export interface BundledFamily {
  name: string
  kind: 'styles' | 'slices' | 'script' | 'twemoji' | 'emoji'
  script?: string
  /** 0 stands for a variable font. */
  weights: number[]
  italic?: boolean
  /** The distances between the starts and ends of ranges that hold all its characters, in base 36. */
  coverage: string
}
`
  const table = `\n// prettier-ignore\nexport const BUNDLED_FAMILIES: BundledFamily[] = [\n${rows.join('')}]\n`
  writeFileSync(path.join(root, 'src/fonts/sources/bundled-table.ts'), NOTICE + type + table)
}

function writeScriptTable() {
  const tags = [...SCRIPT_TAGS]
  const patterns = tags.map(
    (tag) => new RegExp(tag === 'Hira' ? '\\p{scx=Hira}|\\p{scx=Kana}' : `\\p{scx=${tag}}`, 'u'),
  )
  const sets = ['*']
  const ranges = []
  for (let code = 0; code < 0x20000; code++) {
    const char = String.fromCodePoint(code)
    const set = /\p{scx=Common}|\p{sc=Inherited}/u.test(char)
      ? '*'
      : tags.filter((_, at) => patterns[at].test(char)).join('+')
    if (!sets.includes(set)) sets.push(set)
    if (ranges.at(-1)?.set === set) ranges.at(-1).length++
    else ranges.push({ set, length: 1 })
  }
  const text = `${NOTICE}// It is of Unicode ${process.versions.unicode}.

/** ISO 15924 tags. Where a character has several, the earliest is taken. */
// prettier-ignore
export const SCRIPT_TAGS = '${tags.join(' ')}'

/** The sets of scripts that use some character. \`*\` is every script, and the empty set is one that has no tag here. */
// prettier-ignore
export const SCRIPT_SETS = '${sets.join(' ')}'

/** From U+0000 to U+1FFFF: the length of each range, and the number of its set. */
// prettier-ignore
export const SCRIPT_RANGES = [${ranges.map(({ set, length }) => `${length},${sets.indexOf(set)}`).join(',')}]
`
  writeFileSync(path.join(root, 'src/text/script-table.ts'), text)
}

rmSync(path.join(root, 'dist/fonts'), { recursive: true, force: true })
const copied = [
  copyEmoji(),
  ...Object.entries(VARIABLE_SCRIPTS).map((entry) => copyScript(entry, true)),
  ...Object.entries(STATIC_SCRIPTS).map((entry) => copyScript(entry, false)),
]
if (process.argv.includes('--tables')) {
  await writeBundledTable(copied)
  writeScriptTable()
}
