// The cost of a reading in Chinese, Japanese or Korean.
import { decodeLossily } from '../codecs.js'
import type { Repertoire } from './candidates.js'
import { INVALID_BITS } from './signs.js'

const PUNCTUATION = '，。、：；！？（）「」『』《》“”…・\u3000'

/** The characters between two codes, without the additions that GBK and Korean Windows put at lower second bytes. */
function everydayCharacters({ encoding, everyday: [first, last] }: Repertoire): string {
  const codes = Buffer.alloc(2 * (last - first + 1))
  let length = 0
  for (let code = first; code <= last; code++) {
    const second = code & 0xff
    if (second >= (first === 0xb0a1 ? 0xa1 : 0x40) && second < 0xff) length = codes.writeUInt16BE(code, length)
  }
  return decodeLossily(codes.subarray(0, length), encoding)
}

/** Prices what lies beyond ASCII. `frequent` holds the language's commonest characters, in order. */
export function ideographBits(text: string, repertoire: Repertoire, frequent: string): number {
  const { language } = repertoire
  let everyday: string | undefined
  function bitsOf(character: string): number {
    if (PUNCTUATION.includes(character)) return 6
    if (/[ぁ-ヶー]/.test(character)) return language === 'ja' ? 6.5 : 18
    if (/[\uff61-\uff9f]/.test(character)) return 8
    if (/[\u2010-\u2026\u2500-\u254b■-●★☆※→\u3000-\u303f\uff01-\uff5e]/.test(character)) return 12
    if (/[\ufffd\p{Cc}\p{Co}]/u.test(character)) return INVALID_BITS
    const rank = frequent.indexOf(character)
    if (rank >= 0) return Math.log2(8 * (rank + 12))
    return (everyday ??= everydayCharacters(repertoire)).includes(character) ? 14 : 20
  }

  const known = new Map<string, number>()
  let bits = 0
  for (const { 0: run, index } of text.matchAll(/[\x80-\uffff]+/g)) {
    for (const character of run) {
      if (!known.has(character)) known.set(character, bitsOf(character))
      bits += known.get(character)!
    }
    const touchingLetters = (text.charAt(index - 1) + text.charAt(index + run.length)).replace(/[^a-z]/gi, '')
    // Only Korean puts spaces between words.
    bits += (language === 'ko' ? 2 : 4) + (run.length === 1 ? 3 : 0) + 4 * touchingLetters.length
  }
  return bits
}
