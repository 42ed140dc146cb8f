// The parts that a language's lexical rules are made of.
import type { Lexer, Mode } from './lexer.js'

export interface Rule {
  /** The ASCII characters that it can start with. */
  readonly first: string
  /** Reads what is at the lexer's place, if it can, and says whether it did. */
  read(lexer: Lexer): boolean
}

/** Reads a match of a sticky pattern. A pattern must take bounded time, or time in proportion to its match. */
export const on = (first: string, pattern: RegExp, act: (lexer: Lexer, match: RegExpExecArray) => void): Rule => ({
  first,
  read(lexer) {
    const match = lexer.match(pattern)
    if (match) act(lexer, match)
    return match !== null
  },
})

/** Passes over text in which brackets and quotes mean nothing. */
export const skip = (first: string, pattern: RegExp): Rule => on(first, pattern, () => {})

/** The rule, only where the code before it matches a sticky lookbehind. */
export const after = (lookbehind: RegExp, rule: Rule): Rule => ({
  first: rule.first,
  read: (lexer) => lexer.follows(lookbehind) && rule.read(lexer),
})

/** A character that protects the next, which may be the line end. */
export const escape = (first: string): Rule => ({ first, read: (lexer) => (lexer.pass(2), true) })
export const BACKSLASH = escape('\\')

/** A mode that tries its rules in order wherever one may start. */
export function mode(traits: Omit<Mode, 'read'>, rules: Rule[], closes = false): Mode {
  const byFirst = new Array<Rule[] | undefined>(128).fill(undefined)
  for (const rule of rules) for (const first of rule.first) (byFirst[first.charCodeAt(0)] ??= []).push(rule)
  const read = (lexer: Lexer): void => {
    const { text, frame } = lexer
    const closeCode = closes && frame.close ? frame.close.charCodeAt(0) : -1
    let { at } = lexer
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at)
      const candidates = code < 128 ? byFirst[code] : undefined
      if (candidates === undefined && code !== closeCode) continue
      lexer.at = at
      if (candidates !== undefined && readsAny(candidates, lexer)) {
        if (lexer.frame !== frame) return
        at = lexer.at - 1
      } else if (code === closeCode && text.startsWith(frame.close, at)) {
        lexer.pass(frame.close.length)
        return lexer.pop()
      }
    }
    lexer.at = at
  }
  const { kind, fold, endsWithLine, startLine } = traits
  return { kind, fold, endsWithLine, startLine, read }
}

function readsAny(rules: Rule[], lexer: Lexer): boolean {
  for (const rule of rules) if (rule.read(lexer)) return true
  return false
}

const CLOSERS: Record<string, string | undefined> = { '(': ')', '[': ']', '{': '}', '<': '>' }
export const closerOf = (opener: string): string => CLOSERS[opener] ?? opener

/** Brackets are named by their closers. In an interpolation, those of its shape are frames too, to find its end. */
const brackets = ['()', '[]', '{}'].flatMap(([opener, closer]): Rule[] => [
  {
    first: opener,
    read(lexer) {
      lexer.pass(1)
      lexer.open('bracket', closer)
      if (lexer.frame.close === closer) lexer.push(lexer.frame.mode, closer)
      return true
    },
  },
  {
    first: closer,
    read(lexer) {
      lexer.pass(1)
      lexer.close('bracket', closer)
      if (lexer.frame.close === closer) lexer.pop()
      return true
    },
  },
])

const BARE_REGION_MARKER: Rule = {
  first: '#',
  read: (lexer) => lexer.at === lexer.column && lexer.readRegionMarker(lexer.at) && (lexer.pass(1), true),
}

/** A language's code: its brackets, and whatever `rules` find. `imports` matches the start of an import statement. */
export function code(rules: Rule[], imports?: RegExp): Mode {
  const startLine = (lexer: Lexer): void => {
    if (imports && lexer.sees(imports)) lexer.role = 'import'
  }
  return mode({ kind: 'code', startLine }, [...rules, ...brackets, BARE_REGION_MARKER])
}

/** Reads `open`, which ends in a bracket, and then code up to the matching one. */
export const interpolation = (open: string, inner?: Mode): Rule => ({
  first: open[0],
  read(lexer) {
    if (!lexer.text.startsWith(open, lexer.at)) return false
    const closer = closerOf(open.at(-1)!)
    lexer.pass(open.length)
    lexer.open('bracket', closer, lexer.at - 1)
    lexer.push(inner ?? lexer.frame.code, closer)
    return true
  },
})

/** A comment or a string: text in which brackets mean nothing. */
export interface Literal {
  /** Its opening text, or with `opening` that text's first character. */
  open: string
  /** A sticky pattern for the opening text. */
  opening?: RegExp
  /** By default the same as `open`. */
  close?: string | ((opening: RegExpExecArray) => string)
  kind?: 'string' | 'comment'
  /** Whether it must close on the line where it opens, or else is no literal at all. */
  oneLine?: boolean
  /** Escapes and interpolations. */
  inside?: Rule[]
}

export function literal({ open, opening, close = open, kind = 'string', oneLine, inside = [] }: Literal): Rule {
  const body = mode({ kind, fold: oneLine ? undefined : kind, endsWithLine: oneLine }, inside, true)
  return {
    first: open[0],
    read(lexer) {
      const { at, text } = lexer
      const match = opening && lexer.match(opening)
      if (opening ? !match : !text.startsWith(open, at)) return false
      if (!opening) lexer.pass(open.length)
      const closer = typeof close === 'string' ? close : close(match!)
      // A line that ends in a backslash or inside an interpolation leaves the string to be closed later.
      if (oneLine && closer && !lexer.hasAhead(closer, lexer.at) && !lexer.sees(GOES_ON, text.length)) {
        lexer.at = at
        return false
      }
      lexer.push(body, closer)
      return true
    },
  }
}

const GOES_ON = /(?<=\\|(?:\$\{|\\\()[^"'}]{0,200})/y

export const quote = (open: string, ...inside: Rule[]): Rule => literal({ open, oneLine: true, inside })
export const longQuote = (open: string, ...inside: Rule[]): Rule => literal({ open, inside })
export const lineComment = (open: string, opening?: RegExp, ...inside: Rule[]): Rule =>
  literal({ open, opening, close: '', kind: 'comment', oneLine: true, inside })
export const blockComment = (open: string, close: string): Rule => literal({ open, close, kind: 'comment' })

/** Inside a literal, opens another of its kind. */
const nested = (open: string, close: string): Rule => ({
  first: open[0],
  read(lexer) {
    if (lexer.frame.close !== close || !lexer.text.startsWith(open, lexer.at)) return false
    lexer.pass(open.length)
    lexer.push(lexer.frame.mode, close)
    return true
  },
})

export const nestingComment = (open: string, close: string): Rule =>
  literal({ open, close, kind: 'comment', inside: [nested(open, close)] })

/** The text of a string whose writer chooses its delimiters. If they are brackets, they nest. */
export const delimited = (...inside: Rule[]): Mode =>
  mode(
    { kind: 'string', fold: 'string' },
    [...inside, ...[...'([{<'].map((open) => nested(open, closerOf(open)))],
    true,
  )

/** Whole lines, from one that `opening` matches to one that `closing` does. */
export function lineBlock(first: string, opening: RegExp, closing: RegExp, kind: 'string' | 'comment'): Rule {
  const body: Mode = {
    kind,
    fold: kind,
    read(lexer) {
      lexer.at = lexer.text.length
      if (closing.test(lexer.text)) lexer.pop()
    },
  }
  return on(first, opening, (lexer) => {
    lexer.push(body)
    lexer.at = lexer.text.length
  })
}

/**
 * `opening` names the `word` that ends the heredoc, and matches `indented` if white space may come before that word.
 * `ending` matches what must follow the word.
 */
export function heredoc(opening: RegExp, ending = /$/y): Rule {
  const [flush, indented] = [false, true].map((mayIndent): Mode => ({
    kind: 'string',
    fold: 'string',
    read(lexer) {
      const { text, column, frame } = lexer
      const start = mayIndent ? column : 0
      const end = start + frame.close.length
      const ends = text.startsWith(frame.close, start) && lexer.sees(ending, end)
      lexer.at = ends ? end : text.length
      if (ends) lexer.pop()
    },
  }))
  return on('<', opening, (lexer, { groups }) => {
    if (groups!.indented === undefined) lexer.pushAfterLine(flush, groups!.word)
    else lexer.pushAfterLine(indented, groups!.word.trimStart())
  })
}

export const QUOTES = [quote('"', BACKSLASH), quote("'", BACKSLASH)]
export const LONG_QUOTES = [longQuote('"', BACKSLASH), longQuote("'", BACKSLASH)]
export const TRIPLE_QUOTES = [longQuote('"""', BACKSLASH), longQuote("'''", BACKSLASH)]
/** Only around one character, which leaves out lifetimes, primes and digit separators. */
export const CHARACTER = skip("'", /'(?:\\.[^']{0,12}|[^\\])'/uy)
export const SLASH_COMMENT = lineComment('//')
export const STAR_COMMENT = blockComment('/*', '*/')
export const HASH_COMMENT = lineComment('#')
/** Only at the start of a word, which leaves out `$#` and the fragment of a URL. */
export const WORD_COMMENT = lineComment('#', /(?<![^\s;])#/y)

/** A regular expression that lies on one line. The caller says what it may follow. */
export const REGEX = literal({
  open: '/',
  oneLine: true,
  inside: [BACKSLASH, literal({ open: '[', close: ']', oneLine: true, inside: [BACKSLASH] })],
})
