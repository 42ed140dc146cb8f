// XML, HTML, and the template languages that extend it.
import type { Lexer, Mode } from '../lexer.js'
import { ENDED_BY } from '../pairs.js'
import { blockComment, interpolation, literal, mode, on, skip, type Rule } from '../rules.js'
import { CSS } from './braces.js'
import { JAVASCRIPT, TYPESCRIPT } from './javascript.js'

const VOID_ELEMENTS = new Set('area base br col embed hr img input link meta param source track wbr'.split(' '))
const ENDING_TAGS = new Set([...ENDED_BY.values()].flat())

/** HTML elements in which `<` opens no tag, with the language inside. */
const RAW_TEXT = new Map<string, [Mode, RegExp]>([
  ['script', [TYPESCRIPT, /<\/script/gi]],
  ['style', [CSS, /<\/style/gi]],
  ['textarea', [mode({ kind: 'text' }, []), /<\/textarea/gi]],
])
const HAS_JSX = /(?<=(?:[jt]sx|babel)[^<>]{0,80}>)/y

const COMMENT = blockComment('<!--', '-->')
/** A region's marker counts wherever on its line the comment is. */
const MARKER: Rule = {
  first: '<',
  read: (lexer) => lexer.at > lexer.column && lexer.readRegionMarker(lexer.at) && COMMENT.read(lexer),
}
const SECTIONS = [MARKER, COMMENT, literal({ open: '<![CDATA[', close: ']]>' }), literal({ open: '<?', close: '?>' })]

interface Markup {
  /** Whether it knows HTML's elements. With `components`, only by their names in lower case: `<Link>` is no `<link>`. */
  html?: 'anyCase' | 'components'
  /** A template's own syntax: in text, in tags and in the values of attributes. */
  inText?: Rule[]
  inTags?: Rule[]
  inValues?: Rule[]
}

function markup({ html, inText = [], inTags = [], inValues = [] }: Markup): Mode {
  const nameOf = (name: string): string => (html === 'anyCase' ? name.toLowerCase() : name)
  const endTag = (lexer: Lexer, isEmpty: boolean): void => {
    const name = lexer.frame.close
    lexer.pop()
    const raw = html && RAW_TEXT.get(name)
    if (isEmpty || (html && VOID_ELEMENTS.has(name))) lexer.close('element', name, lexer.at - 1)
    else if (raw) lexer.embed(name === 'script' && lexer.sees(HAS_JSX) ? JAVASCRIPT : raw[0], raw[1])
  }
  const value = mode({ kind: 'string' }, inValues, true)
  const tag = mode({ kind: 'text' }, [
    ...inTags,
    on('/>', /\/?>/y, (lexer, [end]) => endTag(lexer, end === '/>')),
    on('<', /(?=<)/y, (lexer) => endTag(lexer, false)),
    on('=', /=\s{0,80}(["'])/y, (lexer, [, mark]) => lexer.push(value, mark)),
  ])
  return mode({ kind: 'text' }, [
    ...inText,
    on('<', /<(\/?)([\p{L}_:][^\s<>/"'={]{0,200})/uy, (lexer, [, slash, written]) => {
      const name = nameOf(written)
      if (slash) return lexer.close('element', name)
      if (html && ENDING_TAGS.has(name)) lexer.note('startTag', name)
      lexer.open('element', name)
      lexer.push(tag, name)
    }),
    ...SECTIONS,
  ])
}

/**
 * Marks a template's blocks, and leaves their tags for the next rule to read. The pattern's groups are the start of a
 * block, a further branch of it, and its end.
 */
const blocks = (pattern: RegExp): Rule => ({
  first: '{',
  read(lexer) {
    pattern.lastIndex = lexer.at
    const [, start, branch, end] = pattern.exec(lexer.text) ?? []
    if (branch ?? end) lexer.close('block', '', lexer.at)
    if (start ?? branch) lexer.open('block', '', lexer.at)
    return false
  },
})

export const XML = markup({})
export const HTML = markup({ html: 'anyCase' })

const MUSTACHE = literal({ open: '{{', close: '}}' })
export const ANGULAR = markup({ html: 'anyCase', inText: [MUSTACHE] })
export const VUE = markup({ html: 'components', inText: [MUSTACHE] })

const HANDLEBARS_TAGS = [
  literal({ open: '{', opening: /\{\{~?!(--)?/y, close: ([, dashes = '']) => `${dashes}}}`, kind: 'comment' }),
  blocks(/\{\{~?(?:([#^](?!~?\}))|(else\b|\^)|(\/))/y),
  MUSTACHE,
]
export const HANDLEBARS = markup({
  html: 'components',
  inText: HANDLEBARS_TAGS,
  inTags: HANDLEBARS_TAGS,
  inValues: HANDLEBARS_TAGS,
})

const ERB_TAGS = [blockComment('<%#', '%>'), literal({ open: '<%', close: '%>' })]
export const ERB = markup({ html: 'anyCase', inText: ERB_TAGS, inTags: ERB_TAGS, inValues: ERB_TAGS })

const EXPRESSION = [interpolation('{', TYPESCRIPT)]
export const SVELTE = markup({
  html: 'components',
  inText: [blocks(/\{(?:(#)|(:)|(\/\w))/y), skip('{', /\{\/\w{1,20}\}/y), ...EXPRESSION],
  inTags: EXPRESSION,
  inValues: EXPRESSION,
})

const ASTRO_EXPRESSION = [interpolation('{', JAVASCRIPT)]
const ASTRO_TEMPLATE = markup({ html: 'components', inText: ASTRO_EXPRESSION, inTags: ASTRO_EXPRESSION })

/** The script between two rows of dashes comes first, if there is one. */
export const ASTRO: Mode = {
  kind: 'text',
  read(lexer) {
    lexer.replace(ASTRO_TEMPLATE)
    if (!lexer.match(/---/y)) return
    lexer.open('block', '')
    lexer.replace(SCRIPT_END)
    lexer.embed(TYPESCRIPT, /^---/g)
  },
}

const SCRIPT_END: Mode = {
  kind: 'text',
  read(lexer) {
    lexer.close('block', '', lexer.at)
    lexer.replace(ASTRO_TEMPLATE)
  },
}
