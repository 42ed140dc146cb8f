// Counts letters in the message catalogues of a Linux system, and writes the tables by which encodings are detected.
//   node scripts/letter-statistics.js /usr/share/locale
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { foldCase } from '../dist/src/formats/decode/detection/alphabet.js'

const OUTPUT = new URL('../src/formats/decode/detection/statistics.json', import.meta.url)
const LATIN = 'ca cs da de en eo es et eu fi fr ga hr hu is it lt lv mt nb nl pl pt ro sk sl sq sv tr vi'
const OTHER_SCRIPTS = { Cyrillic: 'be bg mk ru sr uk', Greek: 'el', Hebrew: 'he', Arabic: 'ar fa', Thai: 'th' }
const REPERTOIRES = 'ja ko zh_CN zh_TW'

/** A letter with a smaller share than this is taken for a foreign one. */
const RAREST_LETTER = 0.00004
/** The share of pairs that are drawn as if the first letter had no bearing: names, abbreviations and capitals. */
const FREE_PAIRS = 0.02
const FREQUENT_CHARACTERS = 600

/** The words of a language's messages, less those that were left in English. */
function wordsOf(language) {
  const folder = path.join(process.argv[2], language === 'en' ? 'de' : language, 'LC_MESSAGES')
  // The ISO catalogues list foreign names, but are most of what there is for Maltese.
  const files = readdirSync(folder).filter((name) => language === 'mt' || !name.startsWith('iso'))
  const messages = new Map(files.flatMap((name) => readCatalogue(path.join(folder, name))))
  const split = (text) => foldCase(text.normalize().replace(/%\w+|[_&]/g, '')).match(/[\p{L}\p{M}]+/gu) ?? []
  return [...messages].flatMap(([source, translation]) => {
    const english = split(source)
    return language === 'en' ? english : split(translation).filter((word) => !english.includes(word))
  })
}

/** Pairs of a message and its translation, from a little-endian `.mo` file in UTF-8. */
function readCatalogue(file) {
  const bytes = readFileSync(file)
  if (bytes.readUInt32LE(0) !== 0x950412de || !/charset=utf-8/i.test(bytes.toString('latin1'))) return []
  const string = (table, index) => {
    const entry = bytes.readUInt32LE(table) + 8 * index
    const start = bytes.readUInt32LE(entry + 4)
    return bytes.toString('utf8', start, start + bytes.readUInt32LE(entry))
  }
  return Array.from({ length: bytes.readUInt32LE(8) }, (_, index) => [string(12, index), string(16, index)]).slice(1)
}

const add = (counts, key, weight = 1) => counts.set(key, (counts.get(key) ?? 0) + weight)
const total = (counts) => [...counts.values()].reduce((sum, count) => sum + count)
const commonestFirst = (counts) => [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a))

function alphabetOf(words, script) {
  const inScript = new RegExp(`^[\\p{scx=${script}}\\p{sc=Inherited}]+$`, 'u')
  const [letters, pairs] = [new Map(), new Map()]
  for (const [word, count] of words.reduce((counts, word) => add(counts, word), new Map())) {
    if (!inScript.test(word)) continue
    // Programs say "file" far more often than people do.
    const weight = count ** 0.7
    for (const [index, letter] of [...`${word} `].entries()) {
      add(letters, letter, weight)
      add(pairs, (word[index - 1] ?? ' ') + letter, weight)
    }
  }
  const all = total(letters)
  const kept = commonestFirst(letters).filter((letter) => letter !== ' ' && letters.get(letter) > RAREST_LETTER * all)
  const symbols = [...new Set([' ', ...(script === 'Latin' ? 'abcdefghijklmnopqrstuvwxyz' : ''), ...kept])]
  const cost = (first, second) => {
    const alone = (letters.get(second) ?? 0) / all + RAREST_LETTER
    const after = ((pairs.get(first + second) ?? 0) + 20 * alone) / ((letters.get(first) ?? 0) + 20)
    return Math.round(-2 * Math.log2((1 - FREE_PAIRS) * after + FREE_PAIRS * alone))
  }
  const rows = symbols.map((first) => String.fromCharCode(...symbols.map((second) => 0x30 + cost(first, second))))
  return { letters: symbols.join(''), pairs: rows.join('') }
}

/** Windows-1258 writes a tone as a mark of its own, though it has a few toned vowels too. */
function withToneMarks(word, index) {
  const split = (letter) => {
    const [tone = ''] = /[\u0300\u0301\u0303\u0309\u0323]/.exec(letter.normalize('NFD')) ?? []
    return letter.normalize('NFD').replace(tone, '').normalize() + tone
  }
  return word.replace(index % 2 ? /./g : /[^àáèéíóùú]/g, split)
}

function frequentCharactersOf(language) {
  const characters = wordsOf(language).flatMap((word) => word.match(/[\p{sc=Han}\p{sc=Hangul}]/gu) ?? [])
  const counts = characters.reduce((sums, character) => add(sums, character), new Map())
  return commonestFirst(counts).slice(0, FREQUENT_CHARACTERS).join('')
}

const alphabets = {}
for (const [script, languages] of Object.entries({ Latin: LATIN, ...OTHER_SCRIPTS })) {
  for (const language of languages.split(' ')) alphabets[language] = alphabetOf(wordsOf(language), script)
}
alphabets['vi-marks'] = alphabetOf(wordsOf('vi').map(withToneMarks), 'Latin')
// Old pages and terminals hold Hebrew from left to right.
alphabets['he-visual'] = alphabetOf(
  wordsOf('he').map((word) => [...word].reverse().join('')),
  'Hebrew',
)
const frequent = Object.fromEntries(REPERTOIRES.split(' ').map((name) => [name, frequentCharactersOf(name)]))
writeFileSync(OUTPUT, `${JSON.stringify({ alphabets, frequent }, undefined, 2)}\n`)
