/** A comment or a string: text in which brackets mean nothing. */
export interface Literal {
  open: string
  /** Without one it runs to the end of its line. */
  close?: string
  comment?: boolean
  /** Whether a backslash protects the next character. */
  escapes?: boolean
  /** Whether it must close on the line where it opens, or else is no literal at all. */
  oneLine?: boolean
  /** Whether one can hold another. */
  nests?: boolean
  /** Whether `${…}` in it is code. */
  interpolates?: boolean
  /** A sticky pattern that must match where it opens. Its first group, if any, takes the place of `$1` in `close`. */
  opening?: RegExp
}

/** As much of a language's lexical rules as folding needs. */
export interface Dialect {
  /** Tried in order. */
  literals: Literal[]
  /** Whether a slash can begin a regular expression. */
  regexes?: boolean
  /** A sticky pattern for the start of an import statement. */
  imports?: RegExp
}

const lineComment = (open: string, opening?: RegExp): Literal => ({ open, opening, comment: true })
const blockComment = (open: string, close: string, nests = false): Literal => ({ open, close, nests, comment: true })
const quote = (mark: string): Literal => ({ open: mark, close: mark, escapes: true, oneLine: true })
const longQuote = (mark: string, escapes = true): Literal => ({ open: mark, close: mark, escapes })

const SLASH_COMMENTS = [lineComment('//'), blockComment('/*', '*/')]
const NESTING_COMMENTS = [lineComment('//'), blockComment('/*', '*/', true)]
/** Only at the start of a word, which leaves out `$#` and the fragment of a URL. */
const HASH_COMMENT = lineComment('#', /(?<!\S)#/y)
const QUOTES = [quote('"'), quote("'")]
const TRIPLE_QUOTES = [longQuote('"""'), longQuote("'''")]
/** Only around one character, which leaves out lifetimes, primes and digit separators. */
const CHARACTER: Literal = { ...quote("'"), opening: /'(?=\\|[^]')/uy }

const IMPORT = /import\b(?![.:=])/y

export const C: Dialect = {
  literals: [
    ...SLASH_COMMENTS,
    { open: '"', close: ')$1"', opening: /(?<=R)"([^\s()\\"]{0,16})\(/y },
    quote('"'),
    CHARACTER,
  ],
  imports: /#[ \t]*(?:include|import)\b|@?import\s/y,
}

export const JAVA: Dialect = { literals: [...SLASH_COMMENTS, ...TRIPLE_QUOTES, ...QUOTES], imports: IMPORT }

export const KOTLIN: Dialect = {
  literals: [...NESTING_COMMENTS, longQuote('"""', false), quote('"'), CHARACTER],
  imports: IMPORT,
}

export const CSHARP: Dialect = {
  literals: [
    ...SLASH_COMMENTS,
    // A doubled quote inside a verbatim string is read as the end of one such string and the start of the next.
    { open: '"', close: '"', opening: /(?<=@\$?)"/y },
    { open: '"""', close: '"""', opening: /(?<!")"""/y },
    { open: '"', close: '"', opening: /(?<=")"/y },
    ...QUOTES,
  ],
  imports: /(?:global )?using (?:static )?[\w.]+(?:;| =)/y,
}

export const GO: Dialect = { literals: [...SLASH_COMMENTS, longQuote('`', false), ...QUOTES], imports: IMPORT }

export const RUST: Dialect = {
  literals: [
    ...NESTING_COMMENTS,
    { open: 'r', close: '"$1', opening: /(?<=(?:^|\W)[bc]?)r(#{0,16})"/y },
    longQuote('"'),
    CHARACTER,
  ],
  imports: /(?:pub )?use\s|extern crate\s/y,
}

export const JAVASCRIPT: Dialect = {
  literals: [
    ...SLASH_COMMENTS,
    { ...longQuote('`'), interpolates: true },
    quote('"'),
    // An apostrophe in the text of a JSX element opens nothing.
    { ...quote("'"), opening: /(?<=^|\W|\b(?:return|case|from|import|in|of|typeof|else|throw))'/y },
  ],
  regexes: true,
  imports: /import\b(?![.(:])|(?:const|let|var) [^=\r\n]{1,200}= require\([^()\r\n]{1,200}\)[\w.]*;?$/my,
}

export const JSON_WITH_COMMENTS: Dialect = { literals: [...SLASH_COMMENTS, ...QUOTES] }

export const CSS: Dialect = {
  literals: [
    blockComment('/*', '*/'),
    lineComment('//', /(?<![:(\w])\/\//y),
    { open: '(', close: ')', oneLine: true, opening: /(?<=url)\((?!\s*["'])/y },
    ...QUOTES,
  ],
  imports: /@(?:import|use|forward)\b/y,
}

export const PHP: Dialect = {
  literals: [
    ...SLASH_COMMENTS,
    lineComment('#', /(?<!\S)#(?!\[)/y),
    { open: '<<<', close: '$1', opening: /<<<["']?(\w{1,40})["']?$/my },
    ...QUOTES,
  ],
  imports: /(?:use|require|include)(?:_once)?\s/y,
}

export const HCL: Dialect = { literals: [...SLASH_COMMENTS, HASH_COMMENT, quote('"')] }

export const HASH_AND_QUOTES: Dialect = {
  literals: [blockComment('<#', '#>'), HASH_COMMENT, longQuote('"""'), ...QUOTES],
}

export const PYTHON: Dialect = {
  literals: [lineComment('#'), ...TRIPLE_QUOTES, ...QUOTES],
  imports: /import\s|from [\w.]+ import\b/y,
}

export const HASH: Dialect = { literals: [HASH_COMMENT], imports: /require(?:_relative)? ['"]/y }

export const LUA: Dialect = {
  literals: [blockComment('--[[', ']]'), lineComment('--'), { open: '[[', close: ']]' }, ...QUOTES],
}

export const SQL: Dialect = { literals: [lineComment('--'), blockComment('/*', '*/'), ...QUOTES] }

export const HASKELL: Dialect = {
  literals: [lineComment('--'), blockComment('{-', '-}', true), quote('"'), CHARACTER],
  imports: IMPORT,
}

export const LISP: Dialect = { literals: [lineComment(';'), quote('"')] }
