// The cost of what is the same in every language: capitals, punctuation, symbols and box drawing.

export const INVALID_BITS = 32
const ASCII_SIGN_BITS = 5
const RARE_SIGN_BITS = 17
const MISPLACED_BITS = 8

const SIGN_BITS: [signs: string, bits: number][] = [
  ['’', 5],
  ['“”«»–—€£°\u00a0،', 7],
  ['‘„…•©®§·×¿¡ºª؟؛№', 9],
  ['™±²³µ½¼¾÷´¥¢‚\u00ad₪‹›\u200c\u200e\u200f', 12],
  ['─│┌┐└┘├┤┬┴┼═║╔╗╚╝╠╣╦╩╬█░▒▓▀▄■', 9],
]

/** Signs that may stand between two letters, that come only before a word, and that come only after one. */
const INSIDE_WORDS = '’´—–·…\u00a0\u00ad\u200c│║'
const OPENING = '¿¡„‚©§£'
const CLOSING = '’™®²³،؟؛'

/** Box-drawing characters by the line that leaves their right side, and by the line that enters their left. */
const JOINTS = [
  ['─┌└├┬┴┼╓╙╟╥╨╫', '─┐┘┤┬┴┼╖╜╢╥╨╫'],
  ['═╔╚╠╦╩╬╒╘╞╤╧╪', '═╗╝╣╦╩╬╕╛╡╤╧╪'],
  ['█░▒▓▀▄▌▐', '█░▒▓▀▄▌▐'],
]

const enum Kind {
  Sign,
  Lower,
  Upper,
  Caseless,
}

function kindOf(character: string, letter: string): Kind {
  if (letter === ' ') return Kind.Sign
  if (character !== character.toLowerCase()) return Kind.Upper
  return character === character.toUpperCase() ? Kind.Caseless : Kind.Lower
}

function signBits(sign: string): number {
  if (sign < '\x7f') return ASCII_SIGN_BITS
  if (/[\ufffd\p{Cc}\p{Co}]/u.test(sign)) return INVALID_BITS
  return SIGN_BITS.find(([signs]) => signs.includes(sign))?.[1] ?? RARE_SIGN_BITS
}

function caseBits(kind: Kind, before: Kind, earlier: Kind): number {
  if (kind === Kind.Caseless) return 0
  if (before === Kind.Lower) return kind === Kind.Upper ? 10 : 0
  if (before !== Kind.Upper) return kind === Kind.Upper ? 2 : 0.4
  if (earlier === Kind.Upper) return kind === Kind.Upper ? 0.5 : 8
  return kind === Kind.Upper ? 4 : 0.2
}

/** Prices the words of one code page, but for their spelling. */
export class Signs {
  // By byte, once it has been met.
  private readonly kinds = Array<Kind>(256)
  private readonly bits = Array<number>(256)

  constructor(
    private readonly characters: string,
    private readonly letters: string,
  ) {}

  bitsOf(word: Uint8Array): number {
    let bits = 0
    let [earlier, before] = [Kind.Sign, Kind.Sign]
    for (let at = 0; at < word.length; at++) {
      const kind = this.kindOf(word[at])
      bits += kind === Kind.Sign ? this.signBitsAt(word, at) : caseBits(kind, before, earlier)
      earlier = before
      before = kind
    }
    return bits
  }

  private kindOf(byte: number): Kind {
    return (this.kinds[byte] ??= kindOf(this.characters[byte], this.letters[byte]))
  }

  private signBitsAt(word: Uint8Array, at: number): number {
    const sign = this.characters[word[at]]
    const bits = (this.bits[word[at]] ??= signBits(sign))
    if (word[at] < 0x80 || bits === INVALID_BITS) return bits
    const previous = at > 0 ? this.characters[word[at - 1]] : ' '
    if (JOINTS.some(([right, left]) => right.includes(previous) && left.includes(sign)))
      return sign === previous ? 1 : 4
    if (sign === previous) return 4
    const followsLetter = at > 0 && this.kindOf(word[at - 1]) !== Kind.Sign
    const leadsLetter = at + 1 < word.length && this.kindOf(word[at + 1]) !== Kind.Sign
    const isMisplaced = followsLetter
      ? OPENING.includes(sign) || (leadsLetter && !INSIDE_WORDS.includes(sign))
      : leadsLetter && CLOSING.includes(sign)
    return bits + (isMisplaced ? MISPLACED_BITS : 0)
  }
}
