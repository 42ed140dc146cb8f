import type { Alphabet, Repertoire } from './alphabets.js'
import { encodeText } from './codecs.js'

// Each reading of the same bytes is given a surprise: roughly the bits needed to write it down, given a language.
// A wrong reading is full of rare letters in odd places, and so costs more.

const ASCII = 4.5
const PUNCTUATION = 7
const SYMBOL = 10
const FOREIGN = 15
const INVALID = 32
const MISPLACED = 6

const COMMON_PUNCTUATION = '’‘“”„«»–—…€£°\u00a0،؛؟'
const COMMON_SYMBOLS = '©®™§±²³µ·•½¼¾×÷¿¡ºª´¥¢№‚'
const CJK_PUNCTUATION = '，。、：；！？（）「」『』《》“”…・\u3000'
const FINAL_FORMS = 'ςךםןףץة'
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

export function surpriseInAlphabet(text: string, { letters, latin }: Alphabet): number {
  return total(text, (character, before, after) => {
    const lower = character === 'İ' ? character : character.toLowerCase()
    const rank = letters.indexOf(lower)
    if (rank < 0) return signSurprise(character, before, after)
    let bits = latin ? 4.5 + Math.log2(rank + 2) : 3.3 + rank / 7
    if (character !== lower) bits += /\p{Ll}/u.test(before) ? 2 * MISPLACED : 2
    else if (/\p{Ll}/u.test(character) && /[A-Z]/.test(after)) bits += MISPLACED
    if (FINAL_FORMS.includes(character) && isLetter(after)) bits += MISPLACED
    if (/\p{M}/u.test(character) && !isLetter(before)) bits += 2 * MISPLACED
    const asciiNeighbours = Number(isAsciiLetter(before)) + Number(isAsciiLetter(after))
    if (latin) return bits + (asciiNeighbours === 0 ? 2 : 0) + (character === before ? 2 : 0)
    return bits + MISPLACED * asciiNeighbours + (isLetter(before) || isLetter(after) ? 0 : 4)
  })
}

function signSurprise(character: string, before: string, after: string): number {
  const bits = COMMON_PUNCTUATION.includes(character) ? PUNCTUATION : COMMON_SYMBOLS.includes(character) ? SYMBOL : 0
  if (bits === 0) return FOREIGN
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
    return bits + (isAlone ? 3 : 0) + (isAsciiLetter(before) ? 3 : 0) + (isAsciiLetter(after) ? 3 : 0)
  })
}

/** Other encodings seldom form valid UTF-8 by chance, so every sequence that is valid speaks for it. */
export const surpriseInUtf8 = (text: string): number => total(text, () => 4)
