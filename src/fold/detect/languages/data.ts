// Languages for data and configuration.
import type { Lexer, Mode } from '../lexer.js'
import {
  BACKSLASH,
  code,
  HASH_COMMENT,
  heredoc,
  interpolation,
  lineComment,
  literal,
  LONG_QUOTES,
  longQuote,
  on,
  quote,
  QUOTES,
  skip,
  SLASH_COMMENT,
  STAR_COMMENT,
  WORD_COMMENT,
  type Rule,
} from '../rules.js'

const COMMENTS = [SLASH_COMMENT, STAR_COMMENT]
const DOLLAR_BRACE = interpolation('${')

export const JSON_WITH_COMMENTS = code([...COMMENTS, ...QUOTES])

export const JSONNET = code([
  ...COMMENTS,
  HASH_COMMENT,
  literal({ open: '|||', close: '', inside: [on('|', /(?<=^\s{0,200})\|\|\|/y, (lexer) => lexer.pop())] }),
  ...[...`"'`].map((mark) => literal({ open: `@${mark}`, close: mark, inside: [skip(mark, /(.)\1/y)] })),
  ...LONG_QUOTES,
])

export const HCL = code([
  ...COMMENTS,
  HASH_COMMENT,
  heredoc(/<<-?(?<indented>)(?<word>[\w-]{1,64})\s*$/y, /\s*$/y),
  quote('"', BACKSLASH, skip('$%', /\$\$\{|%%\{/y), DOLLAR_BRACE, interpolation('%{')),
])

export const NIX = code([
  HASH_COMMENT,
  STAR_COMMENT,
  literal({ open: "''", opening: /(?<![\w'])''/y, inside: [skip("'$", /''(?:['$]|\\.)|\$\$/y), DOLLAR_BRACE] }),
  longQuote('"', BACKSLASH, skip('$', /\$\$/y), DOLLAR_BRACE),
])

export const GRAPHQL = code([HASH_COMMENT, longQuote('"""', skip('\\', /\\"""/y)), quote('"', BACKSLASH)])

/** A quote opens a string only at the start of a word. */
export const NGINX = code([
  WORD_COMMENT,
  BACKSLASH,
  ...[...`"'`].map((open) => literal({ open, opening: /(?<![^\s(=])./y, inside: [BACKSLASH] })),
])

const closeLongBracket = ([, level]: RegExpExecArray): string => `]${level}]`
export const LONG_BRACKET = literal({ open: '[', opening: /\[(={0,64})\[/y, close: closeLongBracket })
export const longBracketComment = (open: string, opening: RegExp): Rule =>
  literal({ open, opening, close: closeLongBracket, kind: 'comment' })

export const CMAKE = code([
  longBracketComment('#', /#\[(={0,64})\[/y),
  HASH_COMMENT,
  skip('\\', /\\./y),
  LONG_BRACKET,
  longQuote('"', BACKSLASH),
])

const HEADER: Rule = { first: '[', read: (lexer) => (lexer.at === lexer.column && lexer.note('heading'), false) }

export const TOML = code([
  HEADER,
  HASH_COMMENT,
  longQuote('"""', BACKSLASH, skip('"', /"(?=""")/y)),
  longQuote("'''", skip("'", /'(?=''')/y)),
  quote('"', BACKSLASH),
  quote("'"),
])

const INI_COMMENTS = [HASH_COMMENT, lineComment(';')]

/** Only the start of a line means anything. */
export const INI: Mode = {
  kind: 'text',
  read(lexer) {
    if (lexer.sees(/\[[^\]]{1,400}\]\s*(?:$|[#;])/y)) lexer.note('heading')
    INI_COMMENTS.some((rule) => rule.read(lexer))
    lexer.at = lexer.text.length
  },
}

const YAML_QUOTES = [longQuote('"', BACKSLASH), longQuote("'", skip("'", /''/y))]
const YAML_KEY = /(?:"(?:[^"\\]|\\.){0,1024}"|'[^']{0,1024}'|[^\s"'#[{](?:(?! #).){0,1024}?) ?:(?:\s+|$)/y
const YAML_PROPERTIES = /(?:[&!]\S*\s+){0,2}/y

/** A scalar goes on while its lines start at or past the column that its frame names. */
function leaveScalar(lexer: Lexer): boolean {
  const hasEnded = lexer.column < Number(lexer.frame.close)
  if (hasEnded) lexer.pop()
  return hasEnded
}

const skipLine = (lexer: Lexer): void => void (lexer.at = lexer.text.length)

const BLOCK_SCALAR: Mode = { kind: 'string', startLine: leaveScalar, read: skipLine }

/** The first line of a block scalar sets the indent of the rest. */
const BLOCK_SCALAR_START: Mode = {
  kind: 'text',
  startLine: (lexer) => leaveScalar(lexer) || lexer.replace(BLOCK_SCALAR, `${lexer.column}`),
  read: skipLine,
}

/** On the further lines of a plain scalar, a quote opens nothing. */
const PLAIN_SCALAR: Mode = {
  kind: 'text',
  startLine: leaveScalar,
  read: (lexer) => HASH_COMMENT.read(lexer) || skipLine(lexer),
}

export const YAML: Mode = {
  kind: 'code',
  read(lexer) {
    if (lexer.at > lexer.column) return skipLine(lexer)
    if (HASH_COMMENT.read(lexer)) return
    if (lexer.sees(/-(?: |$)/y)) lexer.note('item')
    // The column of the key or dash that the value belongs to.
    let parent = lexer.match(/^---\s+/y) ? -1 : lexer.column - 1
    while (lexer.match(/[-?:](?:\s+|$)/y)) parent = lexer.start
    if (lexer.match(YAML_KEY)) parent = lexer.start
    lexer.match(YAML_PROPERTIES)
    if (YAML_QUOTES.some((rule) => rule.read(lexer))) return
    const header = lexer.match(/[|>][-+]?(\d?)[-+]?\s*(?:$|#)/y)
    if (header)
      lexer.push(header[1] ? BLOCK_SCALAR : BLOCK_SCALAR_START, `${Math.max(1, parent + Number(header[1] || 1))}`)
    else if (parent >= lexer.column && lexer.sees(/[^\s#&![{]/y)) lexer.push(PLAIN_SCALAR, `${parent + 1}`)
    skipLine(lexer)
  },
}
