// Where a row may start, by Chromium's rules: after any run of spaces, by its own table between two ASCII
// characters, and otherwise by UAX #14 as ICU tailors it.
import { LineBreaker } from 'linebreak'
import { isAsciiLetter, isDigit, isSpaceOrTab, SPACE, TAB } from './characters.js'
import type { DictionaryBreaker } from './dictionary-breaks.js'
import { BREAK_OPPORTUNITY, INSIDE_GRAPHEME } from './unit-flags.js'
import type { UnitTable } from './unit-table.js'

const HYPHEN = 0x2d

/** In the table, for a pair whose answer depends on the character before it. */
const AS_MINUS_SIGN = 0x80

/** Flags for the boundary between two ASCII characters, indexed by `before << 7 | after`. */
const ASCII_BREAKS = new Uint8Array(128 * 128)
for (let code = 0x21; code < 0x7f; code++) {
  const char = String.fromCharCode(code)
  const breaks = (before: number, after: number): number => (ASCII_BREAKS[(before << 7) | after] = BREAK_OPPORTUNITY)
  for (const space of [SPACE, TAB]) breaks(space, code)
  if (/[^\w$'(/<@[^`{]/.test(char)) for (const open of '(<[{') breaks(code, open.charCodeAt(0))
  if (!'!$),./:;?]}'.includes(char)) breaks(HYPHEN, code)
  if (!'!"\'),./:;?]}'.includes(char)) breaks(0x3f, code)
  if (isDigit(code)) ASCII_BREAKS[(HYPHEN << 7) | code] = AS_MINUS_SIGN
}

/** No row starts beside a curly quote in a word of these alone, which spares most English words the full rules. */
const isAsciiOrQuote = (code: number): boolean => code < 0x80 || (code & ~5) === 0x2018

/** Characters that Chromium classes differently from `linebreak`, each with a stand-in of the class that it uses. */
type Tailoring = [pattern: RegExp, standIn: string][]

const COMMON: Tailoring = [
  // Small kana and the prolonged sound mark may start a row.
  [/[ぁぃぅぇぉっゃゅょゎゕゖァィゥェォッャュョヮヵヶーㇰ-ㇿｧ-ｰ]/g, '一'],
  // Unicode 18 reclassed these; Chromium is on 17.
  [/\xb7/g, 'a'],
  [/[\u2012\u2013]/g, '\u2010'],
]
const CHINESE: Tailoring = [...COMMON, [/[〜゠]/g, '一'], [/“/g, '「'], [/”/g, '」']]

const RECENT_WORDS = 20_000
// V8 copies a slice this short; a longer one would keep its whole document alive.
const RECENT_WORD_LENGTH = 12
const RECENT_WORD_BYTES = 120

function allow(flags: Uint8Array, offset: number): void {
  if (!(flags[offset] & INSIDE_GRAPHEME)) flags[offset] |= BREAK_OPPORTUNITY
}

export class LineBreakFinder {
  /** Dashes and accents send many words through the full rules, mostly the same ones. */
  private readonly recentWords = new Map<string, number[]>()

  constructor(private readonly dictionaries: DictionaryBreaker) {}

  get bytes(): number {
    return RECENT_WORD_BYTES * this.recentWords.size + this.dictionaries.bytes
  }

  /** Sets BREAK_OPPORTUNITY wherever a browser may start a row. Graphemes must be marked already. */
  mark(table: UnitTable, locale: string): void {
    const { codes, flags } = table
    const tailoring = /^zh\b/i.test(locale) ? CHINESE : COMMON
    let markedUpTo = 0
    for (let offset = 1, { length } = codes, before = length > 0 ? codes[0] : 0; offset < length; offset++) {
      const after = codes[offset]
      if ((before | after) < 0x80) {
        // In a line, two ASCII characters are never one grapheme.
        const found = ASCII_BREAKS[(before << 7) | after]
        if (found !== AS_MINUS_SIGN) flags[offset] |= found
        // A minus sign stays with its number, but "ISO-8859" may break.
        else if (offset > 1 && (isDigit(codes[offset - 2]) || isAsciiLetter(codes[offset - 2]))) allow(flags, offset)
      } else if (isSpaceOrTab(before)) allow(flags, offset)
      else if (offset > markedUpTo && !isSpaceOrTab(after)) {
        if (tailoring === CHINESE || !isAsciiOrQuote(before) || !isAsciiOrQuote(after))
          markedUpTo = this.markWord(table, offset, tailoring)
      }
      before = after
    }
  }

  /** Marks the boundaries beside characters beyond ASCII in the word around `inside`, and returns the word's end. */
  private markWord({ text, codes, flags }: UnitTable, inside: number, tailoring: Tailoring): number {
    let start = inside
    let end = inside
    while (start > 0 && !isSpaceOrTab(codes[start - 1])) start--
    while (end < codes.length && !isSpaceOrTab(codes[end])) end++
    for (const inWord of this.breaksInWord(text.slice(start, end), tailoring)) {
      const offset = start + inWord
      if ((codes[offset - 1] | codes[offset]) >= 0x80) allow(flags, offset)
    }
    return end
  }

  private breaksInWord(word: string, tailoring: Tailoring): number[] {
    if (word.length > RECENT_WORD_LENGTH || tailoring !== COMMON) return this.unicodeBreaks(word, tailoring)
    const { recentWords } = this
    let breaks = recentWords.get(word)
    if (!breaks) {
      if (recentWords.size >= RECENT_WORDS) recentWords.clear()
      recentWords.set(word, (breaks = this.unicodeBreaks(word, tailoring)))
    }
    return breaks
  }

  private unicodeBreaks(word: string, tailoring: Tailoring): number[] {
    const breaks: number[] = []
    const breaker = new LineBreaker(
      tailoring.reduce((text, [pattern, standIn]) => text.replace(pattern, standIn), word),
    )
    for (let found = breaker.nextBreak(); found && found.position < word.length; found = breaker.nextBreak()) {
      breaks.push(found.position)
    }
    this.dictionaries.addBreaks(word, breaks)
    return breaks
  }
}

/** Sets BREAK_OPPORTUNITY after every space and tab, which is Swing's word rule. */
export function markSpaceBreaks({ codes, flags }: UnitTable): void {
  for (let offset = 1; offset < codes.length; offset++) if (isSpaceOrTab(codes[offset - 1])) allow(flags, offset)
}
