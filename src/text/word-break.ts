// CSS's `word-break`, as Chromium has it: each value amends the break opportunities that a text already has.
import { graphemeEnd } from './graphemes.js'
import { BREAK_OPPORTUNITY } from './unit-flags.js'
import type { UnitTable } from './unit-table.js'

const UNSPACED = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u
const LETTER_OR_NUMBER = /[\p{L}\p{N}]/u

/** The classes of UAX #14 that `break-all` tells apart. The first that matches counts. */
const CLASSES = {
  number: /\p{Nd}/u,
  ideograph: /[\u2e80-\ua4cf\uac00-\ud7ff\uf900-\ufaff\ufe30-\ufe4f\uff00-\uffef\u{1f000}-\u{3ffff}]/u,
  hyphen: /-/,
  breakAfter: /[|\u2010\u2012\u2013\u0964\u0965]/,
  open: /[\p{Ps}¡¿]/u,
  brace: /\}/,
  parenthesis: /[)\]]/,
  exclamation: /[!?؟]/,
  separator: /[,.:;،]/,
  slash: /\//,
  postfix: /[%¢°‰′″℃℉]/,
  prefix: /[\p{Sc}\\±№−]/u,
  letter: /[\p{L}\p{N}\p{S}#&*@_§¶·†‡•]/u,
}

type BreakClass = keyof typeof CLASSES

const WORD: BreakClass[] = ['letter', 'number', 'hyphen', 'breakAfter']
const AFTER_LETTER: BreakClass[] = [...WORD, 'open', 'prefix']

/** What may start a row after each class, besides what may anyway. */
const BREAKS_BEFORE: Partial<Record<BreakClass, BreakClass[]>> = {
  letter: AFTER_LETTER,
  number: AFTER_LETTER,
  breakAfter: AFTER_LETTER,
  slash: AFTER_LETTER,
  brace: [...WORD, 'prefix'],
  parenthesis: [...WORD, 'prefix'],
  exclamation: [...WORD, 'prefix', 'postfix'],
  postfix: [...WORD, 'prefix', 'postfix'],
  separator: WORD,
  hyphen: ['number'],
  prefix: ['postfix'],
}

const CLASS_NAMES = Object.keys(CLASSES) as BreakClass[]

/** Calls `visit` with the start of each grapheme but the first, and with what `classOf` says of it and the one before. */
function forEachBoundary<Class>(
  { text, flags }: UnitTable,
  classOf: (char: string) => Class,
  visit: (offset: number, before: Class, after: Class) => void,
): void {
  let before = classOf('')
  for (let offset = 0; offset < text.length; offset = graphemeEnd(flags, offset)) {
    const after = classOf(String.fromCodePoint(text.codePointAt(offset)!))
    if (offset > 0) visit(offset, before, after)
    before = after
  }
}

export function breakAll(table: UnitTable): void {
  forEachBoundary(
    table,
    (char) => CLASS_NAMES.find((name) => CLASSES[name].test(char)),
    (offset, before, after) => {
      if (before && after && BREAKS_BEFORE[before]?.includes(after)) table.flags[offset] |= BREAK_OPPORTUNITY
    },
  )
}

export function keepAll(table: UnitTable): void {
  forEachBoundary(
    table,
    (char) => LETTER_OR_NUMBER.test(char) && !UNSPACED.test(char),
    (offset, before, after) => {
      if (before && after) table.flags[offset] &= ~BREAK_OPPORTUNITY
    },
  )
}
