// The languages whose comments start with two dashes or a semicolon.
import type { Mode } from '../lexer.js'
import {
  BACKSLASH,
  CHARACTER,
  closerOf,
  code,
  lineComment,
  literal,
  longQuote,
  nestingComment,
  on,
  quote,
  QUOTES,
  skip,
  STAR_COMMENT,
  type Rule,
} from '../rules.js'
import { LONG_BRACKET, longBracketComment } from './data.js'
import { SIGNATURE_END } from './scripts.js'

const DASH_COMMENT = lineComment('--')

export const LUA = code([
  longBracketComment('-', /--\[(={0,64})\[/y),
  DASH_COMMENT,
  LONG_BRACKET,
  ...QUOTES,
  quote('`', BACKSLASH),
  SIGNATURE_END,
])

const SQL_RULES = [
  DASH_COMMENT,
  STAR_COMMENT,
  literal({ open: "'", opening: /(?<=\bn?q)'(\S)/iy, close: ([, open]) => `${closerOf(open)}'` }),
  literal({ open: "'", opening: /(?<=\be)'/iy, inside: [BACKSLASH, skip("'", /''/y)] }),
  // Dialects differ on backslashes. One escapes a quote unless the string could well end there, as `'C:\'` does.
  literal({
    open: "'",
    opening: /(?<![a-z]{2})'|'(?![a-z]{1,2} )/iy,
    inside: [skip("\\'", /''|\\\\|\\'(?![\s,;)|]|$)/y)],
  }),
  quote('"', BACKSLASH),
  quote('`'),
]
const FUNCTION_BODY = code(SQL_RULES)

/** What lies between dollar quotes is usually a function's body, so it folds as code. */
const DOLLAR_QUOTES: Rule = on('$', /(?<![\w$]|delimiter |end )\$([a-z_]\w{0,64})?\$/iy, (lexer, [, tag = '']) => {
  lexer.push(CLOSING_DOLLARS, `$${tag}$`)
  lexer.embed(FUNCTION_BODY, new RegExp(`\\$${tag}\\$`, 'g'))
})

const CLOSING_DOLLARS: Mode = {
  kind: 'text',
  read(lexer) {
    lexer.pass(lexer.frame.close.length)
    lexer.pop()
  },
}

export const SQL = code([...SQL_RULES, DOLLAR_QUOTES])

const ML_RULES = [
  // Dashes that are part of an operator start no comment.
  lineComment('-', /(?<![-!#$%&*+./<=>?@\\^|~:])--+(?![-!#$%&*+./<=>?@\\^~:])/y),
  nestingComment('{-', '-}'),
  skip("'", /(?<=\w)'/y),
  CHARACTER,
]
const IMPORT = /import\b(?![.:=])/y
/** A gap, from one backslash to the next, lets a string go on over several lines. */
const GAP_END = skip('\\', /(?<=^\s{0,200})\\/y)

export const HASKELL = code(
  [
    ...ML_RULES,
    quote('"', GAP_END, BACKSLASH),
    // A quasiquote is told from a list comprehension by the end of its line.
    literal({ open: '[', opening: /\[(?![edtp]\|)[a-zA-Z][\w.]{0,64}\|(?=\s*$|.{0,400}\|\])/y, close: '|]' }),
  ],
  IMPORT,
)
export const ELM = code([DASH_COMMENT, ...ML_RULES, longQuote('"""', BACKSLASH), quote('"', BACKSLASH)], IMPORT)
export const PURESCRIPT = code(
  [...ML_RULES, longQuote('"""', skip('"', /"(?=""")/y)), quote('"', GAP_END, BACKSLASH)],
  IMPORT,
)

const LISP_RULES = [lineComment(';'), skip('\\', /\\./y), longQuote('"', BACKSLASH)]

export const CLOJURE = code(LISP_RULES)
export const EMACS_LISP = code([...LISP_RULES, skip('?', /(?<![\w-])\?[";]/y)])
export const LISP = code([...LISP_RULES, nestingComment('#|', '|#')])
