import { ENGLISH, type Alphabet, type Repertoire } from './alphabets.js'
import { encodeText } from './codecs.js'

// Each reading of the same bytes is given a surprise: roughly the bits needed to write it down, given a language.
// A wrong reading is full of rare letters in odd places, and so costs more.

const ASCII = 4.5
const PUNCTUATION = 7
const SYMBOL = 10
const FOREIGN = 15
const INVALID = 32
const MISPLACED = 6

const COMMON_PUNCTUATION = '’‘“”„«»–—…€£°×\u00a0،؛؟'
const COMMON_SYMBOLS = '©®™§±²³µ·•½¼¾÷¿¡ºª´¥¢№‚'
const CJK_PUNCTUATION = '，。、：；！？（）「」『』《》“”…・\u3000'
const FINAL_FORMS = 'ςךםןףץةìù'
/** Pairs that the languages with the first letter hardly have, but that other code pages turn into. */
const UNSPELLABLE = /^(?:ã[^oes]|ç[^aeiouãõlmtk\x80-\uffff]|[èêæø][aiouí])/
const LEADING_MARKS = '¿¡«„“‘'

const isAsciiLetter = (character: string): boolean => /[a-z]/i.test(character)
const isLetter = (character: string): boolean => /[\p{L}\p{M}]/u.test(character)
const isInvalid = (character: string): boolean => /[\ufffd\p{Cc}\p{Co}]/u.test(character)

/** Adds up a cost for each character beyond ASCII, given its neighbours. Text repeats itself, so each is asked once. */
function total(text: string, cost: (character: string, before: string, after: string) => number): number {
  const known = new Map<string, number>()
  const padded = ` ${text} `
  let sum = 0
  for (let index = 1; index <= text.length; index++) {
    if (padded.charCodeAt(index) < 0x80) {
      sum += ASCII
      continue
    }
    const context = padded.slice(index - 1, index + 2)
    const bits = known.get(context) ?? (isInvalid(context[1]) ? INVALID : cost(context[1], context[0], context[2]))
    known.set(context, bits)
    sum += bits
  }
  return sum
}

/** The bits that a letter costs, by its rank among those of a language written in the Latin script. */
const latinBits = (rank: number): number => (rank < 0 ? 12 : 3.2 + Math.min(rank / 5.5, 4 + rank / 16))

/** How much more the ASCII letters cost in this language than in English, which words without accents may still be. */
function surpriseOverEnglish(text: string, letters: string): number {
  const excess = new Float64Array(128)
  for (const [rank, letter] of [...ENGLISH].entries()) {
    excess[letter.charCodeAt(0)] = latinBits(letters.indexOf(letter)) - latinBits(rank)
  }
  let [accented, plain] = [0, 0]
  for (const word of text.toLowerCase().split(/[^a-z\x80-\uffff]+/)) {
    let bits = 0
    for (let index = 0; index < word.length; index++) bits += excess[word.charCodeAt(index)] ?? 0
    if (/[^a-z]/.test(word)) accented += bits
    else plain += bits
  }
  return accented + Math.min(0, plain)
}

export function surpriseInAlphabet(text: string, { letters, latin }: Alphabet): number {
  const asciiBits = latin ? surpriseOverEnglish(text, letters) : 0
  return (
    asciiBits +
    total(text, (character, before, after) => {
      const lower = character === 'İ' ? character : character.toLowerCase()
      const rank = letters.indexOf(lower)
      if (rank < 0) return signSurprise(character, before, after)
      let bits = latin ? latinBits(rank) - 1 : 3.3 + rank / 7
      if (character !== lower) bits += /\p{Ll}/u.test(before) ? 2 * MISPLACED : /\p{Lu}/u.test(before) ? 1 : 2
      else if (/\p{Ll}/u.test(character) && /[A-Z]/.test(after)) bits += MISPLACED
      if (FINAL_FORMS.includes(character) && isLetter(after)) bits += MISPLACED
      if (UNSPELLABLE.test(lower + after.toLowerCase())) bits += MISPLACED
      if (/\p{M}/u.test(character) && !isLetter(before)) bits += 2 * MISPLACED
      const asciiNeighbours = Number(isAsciiLetter(before)) + Number(isAsciiLetter(after))
      if (latin) return bits + (asciiNeighbours === 0 ? 2 : 0) + (character === before ? 2 : 0)
      return bits + MISPLACED * asciiNeighbours + (isLetter(before) || isLetter(after) ? 0 : MISPLACED)
    })
  )
}

function signSurprise(character: string, before: string, after: string): number {
  const bits = COMMON_PUNCTUATION.includes(character) ? PUNCTUATION : COMMON_SYMBOLS.includes(character) ? SYMBOL : 0
  if (bits === 0) return FOREIGN
  if (character === '’' && isLetter(after) && !isLetter(before)) return bits + MISPLACED
  const splitsWord = isLetter(before) && (isLetter(after) || LEADING_MARKS.includes(character))
  return splitsWord && !'’´—–\u00a0'.includes(character) ? bits + MISPLACED : bits
}

export function surpriseInRepertoire(text: string, { encoding, frequent, everyday, kana }: Repertoire): number {
  const bitsOf = (character: string): number => {
    if (CJK_PUNCTUATION.includes(character)) return 7
    if (frequent.includes(character)) return 8
    if (/[ぁ-ヶー]/.test(character)) return kana ? 7 : 18
    if (/[\uff61-\uff9f]/.test(character)) return 10
    if (/[\u3000-\u303f\uff01-\uff5e]/.test(character)) return 13
    const bytes = encodeText(character, encoding)
    const code = bytes.length === 2 ? bytes.readUInt16BE() : 0
    // GBK and the Korean Windows page put their additions among the old codes, with lower second bytes.
    const isAddition = everyday[0] === 0xb0a1 && bytes[1] < 0xa1
    return code >= everyday[0] && code <= everyday[1] && !isAddition ? 13 : 20
  }
  const known = new Map<string, number>()
  return total(text, (character, before, after) => {
    const bits = known.get(character) ?? bitsOf(character)
    known.set(character, bits)
    const isAlone = before < '\x80' && after < '\x80'
    const isOddSpace = after === ' ' && encoding !== 'euc-kr'
    return (
      bits + (isAlone ? 3 : 0) + (isOddSpace ? 2 : 0) + (isAsciiLetter(before) ? 3 : 0) + (isAsciiLetter(after) ? 3 : 0)
    )
  })
}

/** Other encodings seldom form valid UTF-8 by chance, so every sequence that is valid speaks for it. */
export const surpriseInUtf8 = (text: string): number => total(text, () => 4)
