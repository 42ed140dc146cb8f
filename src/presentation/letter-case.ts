// CSS's `text-transform`, as Chromium has it.
import type { Range } from '../common/geometry.js'

export type TextTransform = 'none' | 'uppercase' | 'lowercase' | 'capitalize'

export interface CaseChanges {
  /** The text with every change that keeps its length. */
  text: string
  /** The others, such as that of ß to SS, in order. */
  resized: (Range & { text: string })[]
}

/** The languages that change case by rules of their own. */
const TAILORED = /^(tr|az|lt|el)\b/i

/** A small letter that no word leads up to. An apostrophe or a middle dot between letters does not end one. */
const WORD_START =
  /(?<![\p{Alphabetic}\p{N}\p{M}\p{Pc}\xad]|\p{L}['’·‘])\p{Ll}|(?<=[\u3040-\u30ff\u4e00-\u9fff])\p{Ll}/gu

/** Those whose form at the start of a word is not their capital. Georgian starts no word with one. */
const TITLE_FORMS: Partial<Record<string, string>> = { ǆ: 'ǅ', ǉ: 'ǈ', ǌ: 'ǋ', ǳ: 'ǲ' }
const GEORGIAN = /\p{sc=Georgian}/u

export function caseChanges(text: string, transform: Exclude<TextTransform, 'none'>, locale: string): CaseChanges {
  const language = TAILORED.exec(locale)?.[0].toLowerCase() ?? 'en'
  if (transform === 'capitalize') {
    const capitalized = text.replace(WORD_START, (letter) => {
      const capital = TITLE_FORMS[letter] ?? letter.toLocaleUpperCase(language === 'el' ? 'en' : language)
      return capital.length === letter.length && !GEORGIAN.test(letter) ? capital : letter
    })
    return { text: capitalized, resized: [] }
  }

  const convert = (part: string): string =>
    transform === 'uppercase' ? part.toLocaleUpperCase(language) : part.toLocaleLowerCase(language)
  const resized: CaseChanges['resized'] = []
  // Word by word, since a letter's case may depend on its neighbours.
  const changed = text.replace(/\S+/g, (word, start: number) => {
    const converted = convert(word)
    if (converted.length === word.length) return converted
    let kept = ''
    for (const { 0: letter, index } of word.matchAll(/\P{M}\p{M}*|\p{M}+/gu)) {
      const other = convert(letter)
      if (other.length !== letter.length)
        resized.push({ start: start + index, end: start + index + letter.length, text: other })
      kept += other.length === letter.length ? other : letter
    }
    return kept
  })
  return { text: changed, resized }
}
