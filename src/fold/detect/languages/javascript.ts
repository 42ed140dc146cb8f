import type { Lexer, Mode } from '../lexer.js'
import {
  after,
  BACKSLASH,
  code,
  interpolation,
  lineComment,
  longQuote,
  mode,
  on,
  QUOTES,
  REGEX,
  skip,
  SLASH_COMMENT,
  STAR_COMMENT,
  type Rule,
} from '../rules.js'

/** What can come before a regular expression or an element, but not before `/` or `<` as an operator. */
const EXPECTS_OPERAND =
  /(?<=^|[(,=:[&|?{};*%^~]|(?<![\w)\]])!|=>|\.\.\.|\*\/|[^+]\+|[^-]-|(?<![\w$.])(?:return|typeof|case|in|of|void|delete|throw|else|do|yield|await|default))/y

const IMPORT = /import\b(?![.(:])|(?:const|let|var) [^=]{1,200}= require\([^()]{1,200}\)[\w.]*;?$/y

const RULES = [
  SLASH_COMMENT,
  STAR_COMMENT,
  lineComment('#', /^#!/y),
  longQuote('`', BACKSLASH, interpolation('${')),
  ...QUOTES,
  // A slash and a space at the start of a line go on with a division.
  { first: '/', read: (lexer: Lexer) => lexer.at === lexer.column && lexer.match(/\/ /y) !== null },
  after(EXPECTS_OPERAND, REGEX),
]

/** The start of a tag, but not of type parameters: `<T,>`, `<T extends U>`, `<T = U>` or `<T>(a) => b`. */
const START_TAG =
  /<(?![\w$]{1,64}(?: ?[,=]|: | extends [^=])|const |[A-Z]\w{0,64}>\((?!.{0,200}<\/))(?:[\p{L}_$][\w$.:-]{0,200}|(?=>))/uy

const EXPRESSION = interpolation('{')

/** Leaves the elements that turn out never to be closed, or not to be elements. */
function abandon(lexer: Lexer): void {
  while (lexer.frame.mode.fold === 'element') lexer.pop()
}

const TAG: Mode = mode({ kind: 'text', fold: 'element' }, [
  on('/', /\/>/y, (lexer) => lexer.pop()),
  on('>', />/y, (lexer) => lexer.replace(CHILDREN)),
  // Type arguments.
  skip('<', /<(?:[^<>]|<[^<>]{0,100}>){0,200}>/y),
  on(';})', /(?=[;})])/y, abandon),
  SLASH_COMMENT,
  STAR_COMMENT,
  EXPRESSION,
  longQuote('"'),
  longQuote("'"),
])

const CHILDREN: Mode = mode({ kind: 'text', fold: 'element' }, [
  on('<', /<\/[^<>]{0,200}>?/y, (lexer) => lexer.pop()),
  on('<', /<(?=[\p{L}_$>])/uy, (lexer) => lexer.push(TAG)),
  EXPRESSION,
  // An element's text cannot hold these.
  { first: '}', read: (lexer) => lexer.at === lexer.column && (abandon(lexer), true) },
  on(')', /(?=\) =>)/y, abandon),
])

const ELEMENT: Rule = after(
  EXPECTS_OPERAND,
  on('<', START_TAG, (lexer) => lexer.push(TAG)),
)

/** Without JSX, since `<T>a` is a cast. */
export const TYPESCRIPT = code(RULES, IMPORT)
export const JAVASCRIPT = code([...RULES, ELEMENT], IMPORT)
