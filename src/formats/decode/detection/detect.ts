// Reads a sample in every encoding, and keeps the reading that costs the fewest bits in some language.
import { canonicalEncoding, charactersOf, decodeLossily } from '../codecs.js'
import { isLatin, lettersOf, Spelling, type Alphabet } from './alphabet.js'
import { FAMILIES, RARER_LANGUAGES, REPERTOIRES } from './candidates.js'
import { ideographBits } from './ideographs.js'
import { sampleOf, type Sample } from './sample.js'
import { INVALID_BITS, Signs } from './signs.js'
import statistics from './statistics.json' with { type: 'json' }

const alphabets: Record<string, Alphabet> = statistics.alphabets
const frequent: Record<string, string> = statistics.frequent

export interface Detection {
  encoding: string
  /** An encoding that gives another text, and fits nearly as well. */
  rival?: string
}

interface Reading {
  encoding: string
  bits: number
}

/** Of encodings that give the same text and fit about as well, this is the one that is named. */
const WESTERN = 'windows-1252'

const CLOSE_CALL_BITS = 6
/** For a word, such as a name, that is from another language of the same code page. In English, all accents are. */
const LOAN_BITS = 9
const ENGLISH_LOAN_BITS = 4
/** The most that plain words can count against a language, since they may be code or markup. */
const MAX_HINT_BITS = 16
const SECOND_SCRIPT_BITS = 4
const DECLARED_LEAD_BITS = 16

/** As XML, HTML, CSS, Python and Emacs declare it. */
const DECLARATION = /(?:coding|charset)\s?[:=]?\s?["']?([\w-]{3,20})/i

const ASCII = String.fromCharCode(...Array(128).keys())

const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0)

/** The likeliest encoding of bytes that are not valid UTF-8. */
export function detectEncoding(bytes: Buffer): Detection {
  const sample = sampleOf(bytes)
  const joined = Buffer.from(sample.words.map((word) => word.toString('latin1')).join(' '), 'latin1')
  const hints = languageHints(sample)
  const readings = [...singleByteReadings(sample, hints), ...multiByteReadings(joined, hints)]
  const [best, ...others] = readings.sort((a, b) => a.bits - b.bits)

  // Text that was converted often keeps its old declaration, so a far better reading overrules it.
  const declared = declaredEncoding(bytes)
  if (declared && !decodeLossily(joined, declared).slice(0, -1).includes('\ufffd')) {
    const { bits } = readings.find(({ encoding }) => canonicalEncoding(encoding) === declared) ?? best
    if (bits < 1.1 * best.bits + DECLARED_LEAD_BITS) return { encoding: declared }
  }
  const text = decodeLossily(joined, best.encoding)
  const close = others.filter(({ bits }) => bits < best.bits + CLOSE_CALL_BITS)
  const rival = close.find(({ encoding }) => decodeLossily(joined, encoding) !== text)
  const isWestern = close.some(({ encoding }) => encoding === WESTERN) && decodeLossily(joined, WESTERN) === text
  return { encoding: isWestern ? WESTERN : best.encoding, rival: rival?.encoding }
}

/** A handicap for each language, by how well it spells the plain words. Other scripts have English around them. */
function languageHints({ plainWords }: Sample): Map<string, number> {
  const letters = lettersOf(ASCII)
  const costsIn = (alphabet: Alphabet): number[] => {
    const spelling = new Spelling(letters, alphabet, alphabets.en)
    return plainWords.map((word) => spelling.bitsOf(word))
  }
  const english = costsIn(alphabets.en)
  const gainOf = (bits: number, index: number): number => Math.log2((1 + 2 ** Math.min(english[index] - bits, 12)) / 2)
  const gains = Object.values(alphabets).map((each) => {
    if (isLatin(each)) return Math.max(0, sum(costsIn(each).map(gainOf)))
    return plainWords.length > 0 ? -SECOND_SCRIPT_BITS : 0
  })
  const most = Math.max(...gains)
  return new Map(Object.keys(alphabets).map((name, index) => [name, Math.min(most - gains[index], MAX_HINT_BITS)]))
}

function* singleByteReadings({ words }: Sample, hints: Map<string, number>): Iterable<Reading> {
  for (const { languages, encodings } of FAMILIES) {
    for (const [encoding, handicap] of Object.entries(encodings)) {
      const characters = charactersOf(encoding)
      const letters = lettersOf(characters)
      const costs = languages.map((language) => {
        const spelling = new Spelling(letters, alphabets[language], alphabets.en)
        return words.map((word) => spelling.bitsOf(word))
      })
      const least = words.map((_, index) => costs.reduce((bits, row) => Math.min(bits, row[index]), Infinity))
      const totals = languages.map((language, row) => {
        const loan = language === 'en' ? ENGLISH_LOAN_BITS : LOAN_BITS
        const spelt = sum(costs[row].map((bits, index) => Math.min(bits, least[index] + loan)))
        return spelt + hints.get(language)! + (RARER_LANGUAGES.get(language) ?? 0)
      })
      const signs = new Signs(characters, letters)
      yield { encoding, bits: handicap + Math.min(...totals) + sum(words.map((word) => signs.bitsOf(word))) }
    }
  }
}

function* multiByteReadings(joined: Buffer, hints: Map<string, number>): Iterable<Reading> {
  const letters = lettersOf(ASCII)
  const [spelling, signs] = [new Spelling(letters, alphabets.en, alphabets.en), new Signs(ASCII, letters)]
  const asciiBits = (text: string): number => {
    const words = (text.match(/[0-\x7f]+/g) ?? []).map((word) => Buffer.from(word))
    return sum(words.map((word) => spelling.bitsOf(word) + signs.bitsOf(word)))
  }
  for (const repertoire of REPERTOIRES) {
    const { encoding, language, handicap } = repertoire
    const text = decodeLossily(joined, encoding)
    const bits = asciiBits(text) + ideographBits(text, repertoire, frequent[language])
    yield { encoding, bits: handicap + hints.get('en')! + bits }
  }
  // Other encodings seldom form valid UTF-8 by chance, so every sequence that is valid speaks for it.
  const text = joined.toString()
  const beyondAscii = text.match(/[\x80-\uffff]/g) ?? []
  yield {
    encoding: 'utf-8',
    bits: asciiBits(text) + sum(beyondAscii.map((unit) => (unit === '\ufffd' ? INVALID_BITS : 2))),
  }
}

function declaredEncoding(bytes: Buffer): string | undefined {
  const label = DECLARATION.exec(bytes.toString('latin1', 0, 1024))?.[1]
  const encoding = label && canonicalEncoding(label)
  return encoding && !/^(utf|ucs|us-ascii|iso-2022)/.test(encoding) ? encoding : undefined
}
