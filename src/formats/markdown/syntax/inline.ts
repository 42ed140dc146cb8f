import { decodeHTMLStrict } from 'entities/decode'
import { ElementTree, textsOf } from '../elements.js'
import { HtmlReader } from './html.js'
import { nameOf, type Emoji, type InlineElement, type ParsedInline } from './inline-parser.js'

const TAGS: Partial<Record<string, string>> = { Emphasis: 'em', StrongEmphasis: 'strong', Strikethrough: 'del' }

/** The text of a paragraph, a heading or a cell. Its only line end is LF, and it matches the source unit by unit. */
export interface InlineSource {
  start: number
  text: string
  /** There `\|` is a bar even in code. */
  isCell?: boolean
}

/** Adds what was parsed of one paragraph to the tree. Offsets count in the paragraph until they reach the tree. */
export class InlineReader {
  private readonly html: HtmlReader

  constructor(
    private readonly tree: ElementTree,
    private readonly source: InlineSource,
    private readonly parsed: ParsedInline,
    private readonly emoji: Emoji,
  ) {
    this.html = new HtmlReader(tree)
  }

  read(from = 0, to = this.source.text.length, elements = this.parsed.elements): void {
    let at = from
    for (const element of elements) {
      this.copy(at, element.from)
      if (!this.html.isHidden || nameOf(element) === 'HTMLTag') this.element(element)
      at = element.to
    }
    this.copy(at, to)
  }

  private element(element: InlineElement): void {
    const { tree } = this
    const { from, to, children } = element
    const [start, end] = [this.source.start + from, this.source.start + to]
    const [name, text] = [nameOf(element), this.source.text.slice(from, to)]
    switch (name) {
      case 'Escape':
        return this.copy(from + 1, to)
      case 'Entity':
        return tree.text(start, /^&#(\d{8}|x\w{7})/i.test(text) ? text : decodeHTMLStrict(text), end)
      case 'Emoji':
        return tree.text(start, this.emoji[text.slice(1, -1)]!, end)
      case 'HardBreak':
        return void tree.open('br', start)
      case 'HTMLTag':
        return this.html.tag(start, text)
      case 'InlineCode':
        return tree.within('code', start, { spaces: 'kept' }, () => this.code(children[0].to, children[1].from))
      case 'Math':
        return this.math(from, to)
      case 'Autolink':
        return tree.within('a', start, { href: urlOf(text.slice(1, -1)) }, () => this.copy(from + 1, to - 1))
      case 'BareLink':
        return tree.within('a', start, { href: urlOf(text) }, () => this.copy(from, to))
      case 'FootnoteLink':
        return this.footnoteLink(from, to)
      case 'Link':
        return tree.within('a', start, { href: this.parsed.urls.get(from) }, () => this.read(from, to, children))
      case 'Image':
        return this.image(element)
    }
    const tag = TAGS[name]
    if (tag) tree.within(tag, start, {}, () => this.read(from, to, children))
  }

  private copy(from: number, to: number): void {
    if (from < to && !this.html.isHidden) this.tree.text(this.source.start + from, this.source.text.slice(from, to))
  }

  /** A line end and the indent after it are one space. A space at both ends is padding. */
  private code(from: number, to: number): void {
    const code = this.source.text.slice(from, to)
    if (!/^ |[\n|]/.test(code)) return this.copy(from, to)
    const isPadded = /^[ \n]/.test(code) && /[ \n]$/.test(code) && /[^ \n]/.test(code)
    const end = isPadded ? from + (/\n[ \t]*$/.exec(code)?.index ?? code.length - 1) : to
    let at = isPadded ? from + 1 : from
    for (const { 0: gap, index } of code.matchAll(this.source.isCell ? /\\(?=\|)/g : /(?<=\n)[ \t]+/g)) {
      this.copy(at, Math.min(end, from + index))
      at = from + index + gap.length
    }
    this.copy(at, end)
  }

  private math(from: number, to: number): void {
    const { start, text } = this.source
    const marks = text[from + 1] === '$' ? 2 : 1
    this.tree.within('math', start + from, {}, () => this.copy(from + marks, to - marks))
  }

  private footnoteLink(from: number, to: number): void {
    const { tree, source } = this
    tree.within('sup', source.start + from, {}, () => {
      tree.open('a', source.start + from, { href: `#fn-${source.text.slice(from + 2, to - 1)}` })
      this.copy(from, from + 1)
      this.copy(from + 2, to)
    })
  }

  /** Its description is plain text, whatever marks it has. */
  private image({ from, to, children }: InlineElement): void {
    const description = new ElementTree()
    new InlineReader(description, this.source, this.parsed, this.emoji).read(from, to, children)
    this.tree.within('img', this.source.start + from, {}, () => {
      for (const { start, text, end } of textsOf(description.root)) this.tree.text(start, text, end)
    })
  }
}

function urlOf(text: string): string {
  if (/^www\./i.test(text)) return `http://${text}`
  return text.includes(':') ? text : `mailto:${text}`
}
