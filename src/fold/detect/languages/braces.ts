// The languages that descend from C, apart from JavaScript.
import type { Mode } from '../lexer.js'
import {
  after,
  BACKSLASH,
  CHARACTER,
  closerOf,
  code,
  heredoc,
  interpolation,
  lineComment,
  literal,
  LONG_QUOTES,
  longQuote,
  mode,
  nestingComment,
  on,
  quote,
  QUOTES,
  REGEX,
  skip,
  SLASH_COMMENT,
  STAR_COMMENT,
  TRIPLE_QUOTES,
} from '../rules.js'

const COMMENTS = [SLASH_COMMENT, STAR_COMMENT]
const NESTING_COMMENTS = [SLASH_COMMENT, nestingComment('/*', '*/')]
const STRING = quote('"', BACKSLASH)
const DOLLAR_BRACE = interpolation('${')
const IMPORT = /import\b(?![.:=])/y
const INCLUDE = /#[ \t]*(?:include|import)\b|@?import\s/y

export const C = code(
  [
    lineComment(
      '//',
      undefined,
      on('\\', /\\$/y, (lexer) => lexer.at++),
    ),
    STAR_COMMENT,
    literal({ open: '"', opening: /(?<=\b(?:u8|[uUL])?R)"([^\s()\\"]{0,16})\(/y, close: ([, word]) => `)${word}"` }),
    STRING,
    CHARACTER,
  ],
  INCLUDE,
)

export const WGSL = code(NESTING_COMMENTS, INCLUDE)

export const ZIG = code([SLASH_COMMENT, literal({ open: '\\\\', close: '', oneLine: true }), STRING, CHARACTER])

export const JAVA = code([...COMMENTS, ...TRIPLE_QUOTES, ...QUOTES], IMPORT)

export const VALA = code([...COMMENTS, longQuote('"""'), ...QUOTES, after(/(?<=[(,=])/y, REGEX)], /using\s/y)

export const GROOVY = code(
  [
    ...COMMENTS,
    lineComment('#', /^#!/y),
    longQuote('"""', BACKSLASH, DOLLAR_BRACE),
    longQuote("'''", BACKSLASH),
    quote('"', BACKSLASH, DOLLAR_BRACE),
    quote("'", BACKSLASH),
    literal({ open: '$', opening: /(?<![\w$])\$\//y, close: '/$' }),
    after(/(?<=[(,=~:[]|\bcase|\breturn)/y, quote('/', skip('\\', /\\\//y))),
  ],
  IMPORT,
)

const DART_QUOTES = ['"""', "'''", '"', "'"]
export const DART = code(
  [
    ...NESTING_COMMENTS,
    ...DART_QUOTES.map((open) => literal({ open, opening: new RegExp(`(?<=\\br)${open}`, 'y'), oneLine: !open[1] })),
    ...DART_QUOTES.map((open) => literal({ open, oneLine: !open[1], inside: [BACKSLASH, DOLLAR_BRACE] })),
  ],
  IMPORT,
)

export const HAXE = code(
  [
    ...COMMENTS,
    after(/(?<=~)/y, REGEX),
    longQuote('"', BACKSLASH),
    longQuote("'", BACKSLASH, skip('$', /\$\$/y), DOLLAR_BRACE),
  ],
  IMPORT,
)

export const D = code(
  [
    ...COMMENTS,
    nestingComment('/+', '+/'),
    literal({ open: '"', opening: /(?<=\br)"/y }),
    literal({ open: '"', opening: /(?<=\bq)"([([{<])/y, close: ([, open]) => `${closerOf(open)}"` }),
    literal({ open: '"', opening: /(?<=\bq)"(\w{1,64})$/y, close: ([, word]) => `${word}"` }),
    longQuote('`'),
    longQuote('"', BACKSLASH),
    CHARACTER,
  ],
  IMPORT,
)

/** In a run of more than three quotes, the last three close the string. */
const EXTRA_QUOTE = skip('"', /"(?=""")/y)

export const KOTLIN = code(
  [
    ...NESTING_COMMENTS,
    longQuote('"""', EXTRA_QUOTE, DOLLAR_BRACE),
    quote('"', BACKSLASH, DOLLAR_BRACE),
    quote('`'),
    CHARACTER,
  ],
  IMPORT,
)

const SCALA_DOLLARS = [skip('$', /\$[$"]/y), DOLLAR_BRACE]
export const SCALA = code(
  [
    ...NESTING_COMMENTS,
    literal({ open: '"""', opening: /(?<=\w)"""/y, inside: [EXTRA_QUOTE, ...SCALA_DOLLARS] }),
    longQuote('"""', EXTRA_QUOTE),
    literal({ open: '"', opening: /(?<=\w)"/y, oneLine: true, inside: [BACKSLASH, ...SCALA_DOLLARS] }),
    STRING,
    quote('`'),
    CHARACTER,
  ],
  IMPORT,
)

const SWIFT_ESCAPES = [interpolation('\\('), BACKSLASH]
export const SWIFT = code(
  [
    ...NESTING_COMMENTS,
    literal({ open: '#', opening: /(#{1,16})("""(?!#)|"|\/)/y, close: ([, hashes, mark]) => mark + hashes }),
    longQuote('"""', ...SWIFT_ESCAPES),
    quote('"', ...SWIFT_ESCAPES),
    after(/(?<=[(,=:])/y, literal({ open: '/', opening: /\/(?![\s),])/y, oneLine: true, inside: [BACKSLASH] })),
  ],
  IMPORT,
)

const DOUBLED_QUOTE = skip('"', /""/y)
const HOLES = [skip('{', /\{\{/y), interpolation('{')]
export const CSHARP = code(
  [
    ...COMMENTS,
    literal({ open: '"', opening: /(?<=@\$|\$@)"/y, inside: [DOUBLED_QUOTE, ...HOLES] }),
    literal({ open: '"', opening: /(?<=@)"/y, inside: [DOUBLED_QUOTE] }),
    literal({ open: '"', opening: /"{3,16}/y, close: ([quotes]) => quotes }),
    literal({ open: '"', opening: /(?<=\$)"/y, oneLine: true, inside: [BACKSLASH, ...HOLES] }),
    ...QUOTES,
  ],
  /(?:global )?using (?:static )?[\w.]+(?:;| =)/y,
)

export const GO = code([...COMMENTS, longQuote('`'), ...QUOTES], IMPORT)

export const ODIN = code([...NESTING_COMMENTS, longQuote('`'), ...QUOTES], IMPORT)

export const RUST = code(
  [
    ...NESTING_COMMENTS,
    literal({ open: 'r', opening: /(?<=(?:^|\W)[bc]?)r(#{0,16})"/y, close: ([, hashes]) => `"${hashes}` }),
    longQuote('"', BACKSLASH),
    CHARACTER,
  ],
  /(?:pub )?use\s|extern crate\s/y,
)

export const CSS = code(
  [
    STAR_COMMENT,
    lineComment('//', /(?<![:(\w])\/\//y),
    literal({ open: '(', opening: /(?<=url)\((?!\s*["']|[^)]{0,40}[("'])/iy, close: ')', oneLine: true }),
    BACKSLASH,
    ...QUOTES,
  ],
  /@(?:import|use|forward)\b/y,
)

/** The page around PHP's tags. */
const PAGE = mode({ kind: 'string' }, [on('<', /<\?(?!xml)/y, (lexer) => lexer.replace(PHP_CODE))])
const BEFORE_CLOSING_TAG = on('?', /(?=\?>)/y, (lexer) => lexer.pop())

const PHP_CODE: Mode = code(
  [
    lineComment('//', undefined, BEFORE_CLOSING_TAG),
    lineComment('#', /#(?!\[)/y, BEFORE_CLOSING_TAG),
    STAR_COMMENT,
    heredoc(/<<<(?<indented>) {0,8}["']?(?<word>\w{1,64})["']?$/y, /(?!\w)/y),
    longQuote('"', BACKSLASH, { first: '{', read: (lexer) => lexer.sees(/\{\$/y) && HOLES[1].read(lexer) }),
    ...LONG_QUOTES,
    on('?', /\?>/y, (lexer) => lexer.replace(PAGE)),
  ],
  /(?:use|require|include)(?:_once)?\s/y,
)

/** A text that starts with a tag starts as a page. Any other is taken for code that lacks its `<?php`. */
export const PHP: Mode = {
  kind: 'text',
  read: (lexer) => lexer.push(lexer.sees(/<(?!\?[^x]|<)/y) ? PAGE : PHP_CODE),
}
