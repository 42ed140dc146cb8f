import { decodeHTML, decodeHTMLAttribute } from 'entities/decode'
import { BLOCK_TAGS, tagSet, type Attributes, type ElementTree } from '../elements.js'

const INLINE_TAGS = tagSet('a b br cite code del dfn em i ins kbd mark s samp small strike strong sub sup tt u var')
/** A browser shows nothing of what these hold. */
const HIDDEN_TAGS = tagSet('script style svg template title')
const USED_ATTRIBUTES = tagSet('align alt colspan dir href start style')

const VALUE = `[^\\s"'=<>\`]+|'[^']*'|"[^"]*"`
const STRICT_TAG = new RegExp(
  `<[a-z][a-z\\d-]*(?:\\s+[a-z_:][\\w.:-]*(?:\\s*=\\s*(?:${VALUE}))?){0,100}\\s*/?>|</[a-z][a-z\\d-]*\\s*>`,
  'iy',
)
/** In a block of HTML, a browser also takes attributes with commas between them, stray quotes and the like. */
const LOOSE_TAG = /<\/?[a-z][^<>]*>/iy
const ATTRIBUTE = /([^\s"'=<>/,]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+)))?/g
const ENTITY = /&#?\w{1,32};?/g

/** Comments and their like: how each opens, how many of those units may also be part of its end, and how it ends. */
const ENCLOSURES = [
  { opening: /<!--/y, shared: 2, closing: '-->' },
  { opening: /<\?/y, shared: 0, closing: '?>' },
  { opening: /<!\[CDATA\[/y, shared: 0, closing: ']]>' },
  { opening: /<![a-z]/iy, shared: 0, closing: '>' },
]

/** Where a sticky pattern's match at `at` ends, or -1. */
export function matchEnd(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at
  return pattern.test(text) ? pattern.lastIndex : -1
}

/** Finds where tags and comments end in one text, going from left to right. */
export class TagScanner {
  /** Closings that the rest of the text lacks, so that each is looked for in vain only once. */
  private readonly missing = new Set<string>()

  constructor(private readonly text: string) {}

  /** The end of the tag or comment that starts at `at`, by CommonMark's rules, or -1. */
  endOf(at: number): number {
    for (const { opening, shared, closing } of ENCLOSURES) {
      const from = matchEnd(opening, this.text, at)
      if (from < 0 || this.missing.has(closing)) continue
      const found = this.text.indexOf(closing, from - shared)
      if (found >= 0) return found + closing.length
      this.missing.add(closing)
    }
    return matchEnd(STRICT_TAG, this.text, at)
  }
}

/** Adds the HTML of one block or paragraph to the tree. Tags that change nothing of the look are dropped. */
export class HtmlReader {
  private hidden: string | undefined = undefined

  constructor(private readonly tree: ElementTree) {}

  /** Whether text here is inside a script or the like. */
  get isHidden(): boolean {
    return this.hidden !== undefined
  }

  block(start: number, html: string): void {
    const scanner = new TagScanner(html)
    let from = 0
    for (let at = html.indexOf('<'); at >= 0; at = html.indexOf('<', Math.max(from, at + 1))) {
      let end = scanner.endOf(at)
      if (end < 0) end = html.startsWith('<!--', at) ? html.length : matchEnd(LOOSE_TAG, html, at)
      if (end < 0) continue
      this.text(start + from, html.slice(from, at))
      this.tag(start + at, html.slice(at, end))
      from = end
    }
    this.text(start + from, html.slice(from))
  }

  tag(start: number, source: string): void {
    const match = /^<(\/?)([a-z][a-z\d-]*)/i.exec(source)
    if (!match) return
    const [isEnd, tag] = [match[1] !== '', match[2].toLowerCase()]
    const { tree } = this
    if (this.hidden) {
      if (isEnd && tag === this.hidden) this.hidden = undefined
    } else if (isEnd && tag !== 'br') tree.closeTag(tag)
    else if (HIDDEN_TAGS.has(tag)) this.hidden = source.endsWith('/>') ? undefined : tag
    else if (tag === 'img') tree.image({ start, end: start + source.length }, attributesOf(source).alt ?? '')
    else if (BLOCK_TAGS.has(tag) || INLINE_TAGS.has(tag)) tree.open(tag, start, attributesOf(source))
  }

  private text(start: number, html: string): void {
    if (this.hidden) return
    let from = 0
    for (const { 0: entity, index } of html.includes('&') ? html.matchAll(ENTITY) : []) {
      const decoded = decodeHTML(entity)
      if (decoded === entity) continue
      this.tree.text(start + from, html.slice(from, index))
      from = index + entity.length
      this.tree.text(start + index, decoded, start + from)
    }
    this.tree.text(start + from, html.slice(from))
  }
}

function attributesOf(tag: string): Attributes {
  const attributes: Attributes = {}
  for (const match of tag.includes('=') ? tag.matchAll(ATTRIBUTE) : []) {
    const name = match[1].toLowerCase()
    if (USED_ATTRIBUTES.has(name)) attributes[name] ??= decodeHTMLAttribute(match[2] ?? match[3] ?? match[4] ?? '')
  }
  attributes.align ??= /text-align\s*:\s*(\w+)/i.exec(attributes.style ?? '')?.[1]
  return attributes
}
