// The languages whose comments start with a hash.
import type { Lexer, Mode } from '../lexer.js'
import {
  after,
  BACKSLASH,
  blockComment,
  CHARACTER,
  closerOf,
  code,
  delimited,
  escape,
  HASH_COMMENT,
  heredoc,
  interpolation,
  lineBlock,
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
  TRIPLE_QUOTES,
  WORD_COMMENT,
  type Rule,
} from '../rules.js'

/** The parenthesis that starts a line may end a signature, whose body then belongs to the line that began it. */
export const SIGNATURE_END: Rule = {
  first: ')',
  read: (lexer) => (lexer.at === lexer.column && lexer.note('signatureEnd'), false),
}

const STATEMENT = /(?:async +)?(?:def|class|return|import|while|try|except|finally|elif|with|raise)\b/y

const PYTHON_CODE = code(
  [HASH_COMMENT, ...TRIPLE_QUOTES, ...QUOTES, on('\\', /\\$/y, (lexer) => lexer.note('join'))],
  /import\s|from [\w.]+ import\b/y,
)

export const PYTHON: Mode = {
  ...PYTHON_CODE,
  startLine(lexer) {
    PYTHON_CODE.startLine!(lexer)
    if (lexer.sees(STATEMENT)) lexer.note('statement')
  },
}

/** GDScript has lambdas of several statements, which may lie inside brackets. */
export const GDSCRIPT = code([HASH_COMMENT, ...TRIPLE_QUOTES, ...LONG_QUOTES, SIGNATURE_END])

const HASH_BRACE = interpolation('#{')
const INTERPOLATED = [BACKSLASH, HASH_BRACE]
const [RAW_TEXT, INTERPOLATED_TEXT] = [delimited(BACKSLASH), delimited(...INTERPOLATED)]

const RUBY_OPERAND =
  /(?<=^|[(,=[!&|?{;~+*<>]|\w:| :|(?<![\w.@$])(?:if|elsif|unless|while|until|when|in|and|or|not|return|then|else|do))/y
/** After a method's name and a space, what has no space after it starts an argument. */
const ARGUMENT = /(?<=[\w?!] )(?<!\bdef |[@$]\w{1,40} |\b\d{1,20} ).[^\s=]/y
const operand = (expects: RegExp, rule: Rule): Rule => ({
  first: rule.first,
  read: (lexer) => (lexer.follows(expects) || lexer.sees(ARGUMENT)) && rule.read(lexer),
})

const pushPercentLiteral = (lexer: Lexer, [, type, open]: RegExpExecArray): void =>
  lexer.push(/[qwis]/.test(type) ? RAW_TEXT : INTERPOLATED_TEXT, closerOf(open))

const rubyRules = (singleQuote: Rule): Rule[] => [
  HASH_COMMENT,
  lineBlock('=', /^=begin\b/y, /^=end\b/, 'comment'),
  on('_', /^__END__$/y, (lexer) => lexer.push(DATA)),
  // Special variables, characters, and operators as the names of methods.
  skip('$?:.', /\$['"`/\\]|(?<![\w)\]}"'?])\?\\?[^\w\s](?![\w{])|(?<![\w:"']):[`/%]|\.[`/%]/y),
  skip('`', /(?<=\bdef )`/y),
  longQuote('"', ...INTERPOLATED),
  longQuote('`', ...INTERPOLATED),
  singleQuote,
  heredoc(/(?<![\w)\]}"']|\bclass )<<(?<indented>[-~])?(["'`]?)(?<word>(?<=["'`])[^"'`]{1,64}|[A-Za-z_]\w{0,64})\2/y),
  on('%', /(?<![\w)\]}])%([qQwWiIrsx])([^\w\s])/y, pushPercentLiteral),
  operand(RUBY_OPERAND, on('%', /(?<!\{)%()([^\w\s=}])/y, pushPercentLiteral)),
  after(RUBY_OPERAND, longQuote('/', ...INTERPOLATED)),
  operand(RUBY_OPERAND, quote('/', ...INTERPOLATED)),
  SIGNATURE_END,
]

const POD = lineBlock('=', /^=(?!cut)[a-z]/y, /^=cut\b/, 'comment')
/** What follows the end of a program. */
const DATA = mode({ kind: 'string' }, [])
const REQUIRE = /require(?:_relative)? ['"]/y

export const RUBY = code(rubyRules(longQuote("'", BACKSLASH)), REQUIRE)
export const CRYSTAL = code(rubyRules(CHARACTER), REQUIRE)

/** Between the parts of `s{a}{b}`. */
const BEFORE_REPLACEMENT: Mode = {
  kind: 'text',
  read(lexer) {
    const [, open] = lexer.match(/\s*(?:(?<=\s)#.*|(.))?/sy)!
    if (!open) return
    lexer.pop()
    lexer.push(RAW_TEXT, closerOf(open))
  },
}

function pushQuoteLike(lexer: Lexer, [, operator, open]: RegExpExecArray): void {
  const close = closerOf(open)
  if (operator === 's' || operator === 'y' || operator === 'tr')
    lexer.push(open === close ? RAW_TEXT : BEFORE_REPLACEMENT, close)
  lexer.push(RAW_TEXT, close)
}

const PERL_OPERAND =
  /(?<=^|[(,=[!&|?:{;~]|=>|(?<![\w$@%>])(?:if|elsif|unless|while|until|when|and|or|not|return|split|grep|map))/y
/** Straight after a pattern's closing delimiter, `s` and `m` are flags. */
const FLAGS: Rule = {
  first: 'ms',
  read: (lexer) => lexer.start === lexer.at - 1 && lexer.match(/(?<![([{])\w+/y) !== null,
}
const PERL_DATA = mode({ kind: 'string' }, [POD])

export const PERL = code([
  // Special variables, and the last index of an array.
  skip('$*', /\$[#'"`/[\](]|(?<![($;@%&*_\\])\$\)(?!\s{0,8}\{)|\$\)(?= ?[=.,])|\*["'`](?=\s{0,8}[=;,}])/y),
  HASH_COMMENT,
  POD,
  FLAGS,
  on('_', /^__(?:END|DATA)__\b/y, (lexer) => lexer.push(PERL_DATA)),
  lineBlock('f', /^format\b[\w: ]{0,80}=\s*$/y, /^\.\s*$/, 'string'),
  on(
    'qmsyt',
    /(?<![\w$@%&*#'-]|->|::|\bsub )(q[qwrx]?|[msy]|tr)(?!\s{0,8}(?:=>|[;)}]|= |,(?:\s|$))|\s{1,8}[#,]|::)\s{0,8}([^\w\s])/y,
    pushQuoteLike,
  ),
  after(/(?<=[=!]~)/y, on('msyt', /([msy]|tr)([^\w\s])/y, pushQuoteLike)),
  // The old separator of packages.
  skip("'", /(?<=[$&@]\w{1,40})'(?=[A-Za-z_])/y),
  ...LONG_QUOTES,
  longQuote('`', BACKSLASH),
  heredoc(
    /<<(?<indented>~)?(?: ?(?=["'`])|\\)?(["'`]?)(?<word>(?<=["'`])[^"'`]{1,64}|(?<!\d ?<<)[A-Za-z_]\w{0,64})\2/y,
  ),
  // Division and defined-or.
  skip('/', /(?<=[\w)\]}] ?)(?<!split ?)\/\//y),
  { first: '/', read: (lexer) => lexer.at === lexer.column && lexer.match(/\/\/? /y) !== null },
  after(
    PERL_OPERAND,
    on('/', /\//y, (lexer) => lexer.push(RAW_TEXT, '/')),
  ),
])

const SHELL_HEREDOC = heredoc(
  /(?<!<)<<(?<indented>-)?\s{0,8}\\?(["']?)(?<word>(?<=["'])[^"']{1,64}|[^\s\d"'`$<>|&;()=][^\s"'`<>|&;()]{0,64})\2/y,
  /$|[)`]/y,
)
const BACKTICKS = longQuote('`', BACKSLASH)
const SUBSTITUTION = interpolation('$(')

/** Inside double quotes, `${a:-"b"}` has quotes of its own. */
const PARAMETER: Rule = literal({
  open: '${',
  close: '}',
  oneLine: true,
  inside: [
    BACKSLASH,
    SUBSTITUTION,
    quote("'"),
    { first: '"$', read: (lexer) => SHELL_STRING.read(lexer) || PARAMETER.read(lexer) },
  ],
})
const SHELL_STRING = longQuote('"', BACKSLASH, SUBSTITUTION, PARAMETER, quote('`', BACKSLASH))

export const SHELL = code([
  WORD_COMMENT,
  skip('\\', /\\./y),
  // In arithmetic, `<<` is a shift.
  skip('<', /(?<=\(\((?:(?!\)\)).){1,80})<</y),
  SHELL_HEREDOC,
  literal({ open: "$'", close: "'", inside: [BACKSLASH] }),
  longQuote("'"),
  SHELL_STRING,
  PARAMETER,
  BACKTICKS,
])

export const FISH = code([WORD_COMMENT, skip('\\', /\\./y), ...LONG_QUOTES])

export const DOCKER = code([WORD_COMMENT, ...QUOTES, SHELL_HEREDOC])

export const MAKE = code([WORD_COMMENT])

const HERE_STRINGS = [...`"'`].map((mark) => {
  const end = on(mark, new RegExp(`^${mark}@`, 'y'), (lexer) => lexer.pop())
  return literal({ open: '@', opening: new RegExp(`@${mark}\\s*$`, 'y'), close: '', inside: [end] })
})

export const POWERSHELL = code([
  blockComment('<#', '#>'),
  literal({ open: '#', opening: /(?<![\w/$-])#/y, close: '', kind: 'comment', oneLine: true }),
  skip('`', /`./y),
  ...HERE_STRINGS,
  longQuote('"', escape('`'), skip('"', /""/y), SUBSTITUTION),
  longQuote("'", skip("'", /''/y)),
])

export const AWK = code([HASH_COMMENT, quote('"', BACKSLASH), after(/(?<=^|[(,=!&|~{};])/y, REGEX)])

export const R = code([
  HASH_COMMENT,
  ...[...`"'`].map((mark) =>
    literal({
      open: mark,
      opening: /(?<=\b[rR]).(-{0,16})([([{])/y,
      close: ([, dashes, open]) => closerOf(open) + dashes + mark,
    }),
  ),
  ...LONG_QUOTES,
  quote('`'),
])

const SIGIL = /~([a-z]|[A-Z]{1,20})("""|'''|[/|"'([{<])/y
const [RAW_SIGIL, SIGIL_TEXT] = [[BACKSLASH], INTERPOLATED].map((rules) =>
  mode({ kind: 'string', fold: 'string' }, rules, true),
)

export const ELIXIR = code([
  HASH_COMMENT,
  skip('?', /(?<!\w)\?\\?./y),
  on('~', SIGIL, (lexer, [, name, open]) => lexer.push(name < 'a' ? RAW_SIGIL : SIGIL_TEXT, closerOf(open))),
  ...['"""', "'''", '"', "'"].map((open) => longQuote(open, ...INTERPOLATED)),
  SIGNATURE_END,
])

export const JULIA = code([
  nestingComment('#=', '=#'),
  HASH_COMMENT,
  // A string with a prefix, such as a regular expression, has no interpolation.
  literal({ open: '"', opening: /(?<=\w)(?:"""|")/y, close: ([quotes]) => quotes, inside: [BACKSLASH] }),
  ...['"""', '"', '```', '`'].map((open) => longQuote(open, BACKSLASH, SUBSTITUTION)),
  CHARACTER,
  SIGNATURE_END,
])

export const NIM = code([
  nestingComment('##[', ']##'),
  nestingComment('#[', ']#'),
  HASH_COMMENT,
  longQuote('"""', skip('"', /"(?=""")/y)),
  literal({ open: '"', opening: /(?<=\w)"/y, oneLine: true, inside: [skip('"', /""/y)] }),
  quote('"', BACKSLASH),
  CHARACTER,
  SIGNATURE_END,
])

export const COFFEE = code([
  literal({ open: '###', opening: /###(?!#)/y, kind: 'comment' }),
  HASH_COMMENT,
  ...['"""', '"', '///'].map((open) => longQuote(open, ...INTERPOLATED)),
  ...["'''", "'", '```', '`'].map((open) => longQuote(open, BACKSLASH)),
  operand(RUBY_OPERAND, REGEX),
])
