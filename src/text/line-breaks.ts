// Where a row may start, by Chromium's rules: after any run of spaces, by its own table between two ASCII
// characters, and otherwise by UAX #14 as ICU tailors it.
import { LineBreaker } from 'linebreak'
import { isAsciiLetter, isDigit, isSpaceOrTab, SPACE } from './characters.js'
import { markDictionaryBreaks } from './dictionary-breaks.js'
import { BREAK_OPPORTUNITY, INSIDE_GRAPHEME } from './unit-flags.js'

const HYPHEN = 0x2d

/** Indexed by `before << 7 | after`. */
const ASCII_BREAKS = new Uint8Array(128 * 128)
for (let code = 0x21; code < 0x7f; code++) {
  const char = String.fromCharCode(code)
  if (/[^\w$'(/<@[^`{]/.test(char)) for (const open of '(<[{') ASCII_BREAKS[(code << 7) | open.charCodeAt(0)] = 1
  ASCII_BREAKS[(HYPHEN << 7) | code] = Number(!'!$),./:;?]}'.includes(char))
  ASCII_BREAKS[(0x3f << 7) | code] = Number(!'!"\'),./:;?]}'.includes(char))
}

function breaksBetweenAscii(text: string, offset: number, before: number, after: number): boolean {
  if (before !== HYPHEN || !isDigit(after)) return ASCII_BREAKS[(before << 7) | after] === 1
  // A minus sign stays with its number, but "ISO-8859" may break.
  const earlier = text.charCodeAt(offset - 2)
  return offset > 1 && (isDigit(earlier) || isAsciiLetter(earlier))
}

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

function unicodeBreaks(word: string, tailoring: Tailoring): number[] {
  const breaks: number[] = []
  const breaker = new LineBreaker(tailoring.reduce((text, [pattern, standIn]) => text.replace(pattern, standIn), word))
  for (let found = breaker.nextBreak(); found && found.position < word.length; found = breaker.nextBreak()) {
    breaks.push(found.position)
  }
  markDictionaryBreaks(word, breaks)
  return breaks
}

// Curly quotes and dashes send one English word in eight this way, mostly the same ones.
const recentWords = new Map<string, number[]>()
const RECENT_WORDS = 20_000
// V8 copies a slice this short; a longer one would keep its whole document alive.
const RECENT_WORD_LENGTH = 12

function breaksInWord(word: string, tailoring: Tailoring): number[] {
  if (word.length > RECENT_WORD_LENGTH || tailoring !== COMMON) return unicodeBreaks(word, tailoring)
  let breaks = recentWords.get(word)
  if (!breaks) {
    if (recentWords.size >= RECENT_WORDS) recentWords.clear()
    recentWords.set(word, (breaks = unicodeBreaks(word, tailoring)))
  }
  return breaks
}

function allow(flags: Uint8Array, offset: number): void {
  if (!(flags[offset] & INSIDE_GRAPHEME)) flags[offset] |= BREAK_OPPORTUNITY
}

/** Sets BREAK_OPPORTUNITY wherever a browser may start a row. Graphemes must be marked already. */
export function markLineBreaks(text: string, flags: Uint8Array, locale: string): void {
  const tailoring = /^zh\b/i.test(locale) ? CHINESE : COMMON
  const { length } = text
  for (let start = 0; start < length; start++) {
    let before = text.charCodeAt(start)
    if (isSpaceOrTab(before)) continue
    if (start > 0) allow(flags, start)
    let allBits = before
    let end = start + 1
    for (; end < length; end++) {
      const after = text.charCodeAt(end)
      if (after <= SPACE) break
      if ((before | after) < 0x80 && !isAsciiLetter(before)) {
        if (breaksBetweenAscii(text, end, before, after)) allow(flags, end)
      }
      allBits |= before = after
    }
    if (allBits >= 0x80) {
      for (const inWord of breaksInWord(text.slice(start, end), tailoring)) {
        const offset = start + inWord
        if ((text.charCodeAt(offset - 1) | text.charCodeAt(offset)) >= 0x80) allow(flags, offset)
      }
    }
    start = end
  }
}

/** Sets BREAK_OPPORTUNITY after every space and tab, which is Swing's word rule. */
export function markSpaceBreaks(text: string, flags: Uint8Array): void {
  for (let offset = 1; offset < text.length; offset++) {
    if (isSpaceOrTab(text.charCodeAt(offset - 1))) allow(flags, offset)
  }
}
