// A reading of some bytes has a cost: about the bits needed to write it down, given a language. A wrong reading is full
// of rare letters in odd places, and so costs more. This file prices letters.

/** What `scripts/letter-statistics.js` counted for a language. */
export interface Alphabet {
  /** A space, which stands for the edge of a word, and then its letters in lower case. */
  letters: string
  /** A row for each of `letters`, with the cost of each coming next, in half bits above the character `0`. */
  pairs: string
}

/** Places in `letters`, and two more for letters that have none. */
const EDGE = 0
const FOREIGN = 255
const ENGLISH = 128

const FOREIGN_BITS = 18
const MIXED_SCRIPTS_BITS = 10

/** One form of each letter. Romanian's commas were cedillas in most code pages. */
export const foldCase = (text: string): string =>
  text.replaceAll('İ', 'i').toLowerCase().replaceAll('ș', 'ş').replaceAll('ț', 'ţ')

const pairBits = ({ letters, pairs }: Alphabet, first: number, second: number): number =>
  (pairs.charCodeAt(first * letters.length + second) - 0x30) / 2

export const isLatin = ({ letters }: Alphabet): boolean => letters[1] === 'a'

/** For each byte, its letter as `foldCase` gives it, or a space. */
export const lettersOf = (characters: string): string => foldCase(characters.replace(/[^\p{L}\p{M}]|[ªºµˆˇƒ]/gu, ' '))

/** Prices the letters of words in one code page and one language. In another script, ASCII letters count as English. */
export class Spelling {
  /** By byte, once it has been met. */
  private readonly places: number[] = Array<number>(256)

  constructor(
    private readonly letters: string,
    private readonly alphabet: Alphabet,
    private readonly english: Alphabet,
  ) {}

  bitsOf(word: Uint8Array): number {
    let bits = 0
    let before = EDGE
    for (let at = 0; at <= word.length; at++) {
      const place = at < word.length ? (this.places[word[at]] ??= this.placeOf(this.letters[word[at]])) : EDGE
      bits += this.stepBits(before, place)
      before = place
    }
    return bits
  }

  private placeOf(letter: string): number {
    const place = this.alphabet.letters.indexOf(letter)
    if (place >= 0) return place
    return letter <= 'z' ? ENGLISH + this.english.letters.indexOf(letter) : FOREIGN
  }

  private stepBits(before: number, place: number): number {
    if (before < ENGLISH && place < ENGLISH) return before + place === EDGE ? 0 : pairBits(this.alphabet, before, place)
    if (place === FOREIGN) return FOREIGN_BITS
    if (before === FOREIGN) return 4
    const isMixed = (before > EDGE && before < ENGLISH) || (place > EDGE && place < ENGLISH)
    return isMixed ? MIXED_SCRIPTS_BITS + 5 : pairBits(this.english, before % ENGLISH, place % ENGLISH)
  }
}
