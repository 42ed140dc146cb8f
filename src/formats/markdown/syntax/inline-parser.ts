// Lezer's inline parser, with links that are looked up, GitHub's additions, and bounds that keep its time linear.
import {
  parser,
  Strikethrough,
  type DelimiterType,
  type Element,
  type InlineContext,
  type MarkdownParser,
} from '@lezer/markdown'
import { matchEnd, TagScanner } from './html.js'
import { inlineTarget, labelEnd, type Definitions, type Target } from './links.js'

/** Lezer pairs marks in quadratic time, so a long paragraph is settled in stretches of this many, or at most twice. */
const STRETCH_MARKS = 250
/** A longer run of one mark is text. */
const LONG_RUN = /\*{33,}|_{33,}|`{33,}/y

/** Where some rule may apply. All between is passed over at once. */
const NOTABLE = /[\\&`<*_~[\]$:@\n]|!\[|(?<![a-z\d])(?:www\.|https?:\/\/)/gi
const ANGLE_LINK = /<(?:[a-z][a-z\d+.-]{1,31}:[^\s<>]*|[\w.!#$%&'*+/=?^`{|}~-]+@[a-z\d][a-z\d.-]*)>/iy
const BARE_URL = /(?:www\.|https?:\/\/)[a-z\d][^]*?(?=[\s<>`\\\u3000-\u303f\uff00-\uff20]|&(?:lt|gt|nbsp|quot);|$)/iy
const EMAIL_NAME = /(?<![\w.+/:-])[a-z\d][a-z\d.+-]*$/i
const EMAIL_DOMAIN = /@[a-z\d-]{1,63}(?:\.[a-z\d-]{1,63}){0,8}\.[a-z]{2,63}(?![\w:-])/iy
const MATH = /\$\$[^$]+\$\$|(?<![\w$])\$(?![\s$])[^$`]+(?<![\s\\])\$(?![\w$])/y
const SHORTCODE = /(?<![a-z\d]):[\w+-]{1,64}:/iy
const FOOTNOTE = /\[\^[^\s[\]]{1,100}\](?!\()/y

const BASE = parser.configure([
  Strikethrough,
  {
    defineNodes: ['BareLink', 'Math', 'Emoji', 'FootnoteLink'],
    remove: ['HTMLTag', 'HardBreak', 'Link', 'Image', 'LinkEnd'],
  },
])

export interface ParsedInline {
  elements: readonly InlineElement[]
  /** By the start of each link. */
  urls: Map<number, string>
}

/** Lezer's elements have children, though its types leave them out. */
export interface InlineElement {
  type: number
  from: number
  to: number
  children: readonly InlineElement[]
}

export const nameOf = ({ type }: InlineElement): string => BASE.nodeSet.types[type].name

export type Emoji = Partial<Record<string, string>>

export class InlineParser {
  private readonly parser: MarkdownParser
  private rules: Rules | undefined = undefined

  constructor(
    private readonly definitions: Definitions,
    private readonly emoji: Emoji,
  ) {
    this.parser = BASE.configure({
      parseInline: [{ name: 'Galley', before: 'Escape', parse: (cx, _, at) => this.rules!.apply(cx, at) }],
    })
  }

  parse(text: string): ParsedInline {
    const { urls, settled } = (this.rules = new Rules(text, this.definitions, this.emoji))
    const last = this.parser.parseInline(text, 0)
    return { elements: (settled.length > 0 ? [...settled, last].flat() : last) as InlineElement[], urls }
  }
}

interface Bracket {
  /** Its own, by which Lezer finds it again. */
  delimiter: DelimiterType
  start: number
  isImage: boolean
}

/** The rules for one paragraph. Each gives the end of what it took, or -1 to leave the place to Lezer's own. */
class Rules {
  readonly urls = new Map<number, string>()
  /** The elements of each stretch but the last. */
  readonly settled: Element[][] = []
  private readonly tags: TagScanner
  private brackets: Bracket[] = []
  /** Links do not nest, so a bracket before this cannot open one. */
  private lastLinkStart = -1
  private stretch: { delimiter: DelimiterType; marks: number } | undefined = undefined
  /** Of the text that was last passed over, if nothing has come since. */
  private plainStart = Infinity

  constructor(
    private readonly text: string,
    private readonly definitions: Definitions,
    private readonly emoji: Emoji,
  ) {
    this.tags = new TagScanner(text)
  }

  apply(cx: InlineContext, at: number): number {
    const { text } = this
    NOTABLE.lastIndex = at
    const next = NOTABLE.exec(text)?.index ?? text.length
    if (next > at) {
      this.plainStart = at
      return next
    }
    const plainStart = this.plainStart
    this.plainStart = Infinity
    this.settle(cx, at)
    switch (text[at]) {
      case '*':
      case '_':
      case '`':
        return matchEnd(LONG_RUN, text, at)
      case '\\':
        return text[at + 1] === '\n' ? add(cx, 'HardBreak', at, at + 2) : -1
      case '\n':
        return text.endsWith('  ', at) ? add(cx, 'HardBreak', at, at + 1) : at + 1
      case '<':
        return this.angle(cx, at)
      case '[':
      case '!':
        return this.openBracket(cx, at)
      case ']':
        return this.closeBracket(cx, at)
      case '$':
        return add(cx, 'Math', at, matchEnd(MATH, text, at))
      case ':':
        return this.shortcode(cx, at)
      case '@':
        return this.email(cx, Math.min(plainStart, at), at)
      case '&':
      case '~':
        return -1
      default:
        return this.url(cx, at)
    }
  }

  /** Closes the stretch if it is full, by choice at the end of a line. Marks that are still open stay text. */
  private settle(cx: InlineContext, at: number): void {
    const { stretch } = this
    if (stretch) {
      const isGoodPlace = this.text[at] === '\n' && this.brackets.length === 0
      if (++stretch.marks < (isGoodPlace ? STRETCH_MARKS : 2 * STRETCH_MARKS)) return
      this.settled.push(cx.takeContent(cx.findOpeningDelimiter(stretch.delimiter)!))
      this.brackets = []
    }
    this.stretch = { delimiter: {}, marks: 0 }
    cx.addDelimiter(this.stretch.delimiter, at, at, true, false)
  }

  private angle(cx: InlineContext, at: number): number {
    const end = matchEnd(ANGLE_LINK, this.text, at)
    return end < 0 ? add(cx, 'HTMLTag', at, this.tags.endOf(at)) : add(cx, 'Autolink', at, end)
  }

  private openBracket(cx: InlineContext, start: number): number {
    const end = matchEnd(FOOTNOTE, this.text, start)
    if (end >= 0 && this.definitions.urlOf(this.text.slice(start + 1, end - 1)) !== undefined)
      return add(cx, 'FootnoteLink', start, end)
    const bracket = { delimiter: {}, start, isImage: this.text[start] === '!' }
    this.brackets.push(bracket)
    return cx.addDelimiter(bracket.delimiter, start, start + (bracket.isImage ? 2 : 1), true, false)
  }

  private closeBracket(cx: InlineContext, at: number): number {
    const bracket = this.brackets.pop()
    if (!bracket || (!bracket.isImage && bracket.start < this.lastLinkStart)) return -1
    const { start, isImage } = bracket
    const textStart = start + (isImage ? 2 : 1)
    const target = inlineTarget(this.text, at + 1) ?? this.reference(textStart - 1, at + 1)
    if (!target) return -1
    if (!isImage) this.lastLinkStart = start
    this.urls.set(start, target.url)
    const content = cx.takeContent(cx.findOpeningDelimiter(bracket.delimiter)!)
    const children = [cx.elt('LinkMark', start, textStart), ...content, cx.elt('LinkMark', at, target.end)]
    return cx.addElement(cx.elt(isImage ? 'Image' : 'Link', start, target.end, children))
  }

  /** For `[text][label]`, `[label][]` or `[label]`, where `start` to `end` is the first pair of brackets. */
  private reference(start: number, end: number): Target | undefined {
    const { text } = this
    const secondEnd = labelEnd(text, end)
    const hasLabel = secondEnd > end + 2
    if (!hasLabel && labelEnd(text, start) !== end) return undefined
    const url = this.definitions.urlOf(hasLabel ? text.slice(end + 1, secondEnd - 1) : text.slice(start + 1, end - 1))
    return url === undefined ? undefined : { url, end: Math.max(end, secondEnd) }
  }

  private shortcode(cx: InlineContext, at: number): number {
    const end = matchEnd(SHORTCODE, this.text, at)
    return end >= 0 && Object.hasOwn(this.emoji, this.text.slice(at + 1, end - 1)) ? add(cx, 'Emoji', at, end) : -1
  }

  private email(cx: InlineContext, plainStart: number, at: number): number {
    const end = this.brackets.length > 0 ? -1 : matchEnd(EMAIL_DOMAIN, this.text, at)
    const name = end >= 0 && EMAIL_NAME.exec(this.text.slice(Math.max(0, at - 65), at))
    return name && at - name[0].length >= plainStart ? add(cx, 'BareLink', at - name[0].length, end) : -1
  }

  private url(cx: InlineContext, at: number): number {
    const end = this.brackets.length > 0 ? -1 : matchEnd(BARE_URL, this.text, at)
    return end < 0 ? -1 : add(cx, 'BareLink', at, at + urlLength(this.text.slice(at, end)))
  }
}

const add = (cx: InlineContext, name: string, start: number, end: number): number =>
  end < 0 ? -1 : cx.addElement(cx.elt(name, start, end))

/** Less the punctuation after it, and parentheses that it does not open. */
function urlLength(url: string): number {
  let unopened = url.split(')').length - url.split('(').length
  let length = url.length
  while (/[?!.,:;*_~'"]/.test(url[length - 1]) || (url[length - 1] === ')' && unopened-- > 0)) length--
  return length
}
