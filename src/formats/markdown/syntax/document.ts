import type { SyntaxNode } from '@lezer/common'
import { splitLines, withoutLineEnd } from '../../../text/lines.js'
import { FormatError } from '../../format.js'
import { ElementTree, type Attributes } from '../elements.js'
import { parseBlocks } from './block-parser.js'
import { HtmlReader } from './html.js'
import { InlineParser, type Emoji } from './inline-parser.js'
import { InlineReader, type InlineSource } from './inline.js'
import { definitionAt, Definitions, unescaped } from './links.js'
import { findTable, type PipeTable } from './tables.js'

const MAX_COLUMNS = 200

/** YAML between `---` lines or TOML between `+++` lines. It opens with a key or a comment, and so is no rule. */
const FRONT_MATTER =
  /^(\ufeff?(---|\+\+\+)[ \t]*\r?\n)(?=\s*(?:#[^\n]*\n\s*){0,20}["']?[\w$-][\w .$-]{0,80}["']? ?[:=])/
const ALERT = /^\[!(note|tip|important|warning|caution)\][ \t]*(?:\n|$)/i
const TASK = /^\[([ xX])\][ \t]/
const CENTERED = { align: 'center' }

/** Reads the first `length` units of a text, and of those only as many as fill `rowsWanted`. */
export function readDocument(text: string, length: number, rowsWanted: number, emoji: Emoji): ElementTree {
  return new DocumentReader(text.slice(0, length), new Definitions(text.slice(length)), rowsWanted, emoji).read()
}

/** A text that is all one heading, without the marks of one. */
export function readHeading(level: number, text: string): ElementTree {
  return new DocumentReader(text, new Definitions(''), Infinity, {}).readHeading(level)
}

function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children = []
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(child)
  return children
}

const blocksOf = (node: SyntaxNode): SyntaxNode[] => childrenOf(node).filter(({ type }) => type.is('Block'))

const withLineFeeds = (text: string): string =>
  text.includes('\r') ? text.replaceAll('\r\n', '\n ').replaceAll('\r', '\n') : text

const after = ({ start, text }: InlineSource, length: number): InlineSource => ({
  start: start + length,
  text: text.slice(length),
})

class DocumentReader {
  private readonly tree = new ElementTree()
  private readonly inlineParser: InlineParser
  /** For each paragraph that opens with definitions or with a mark of its parent's, how long that opening is. */
  private readonly openings = new Map<number, number>()

  constructor(
    private readonly text: string,
    private readonly definitions: Definitions,
    private readonly rowsWanted: number,
    private readonly emoji: Emoji,
  ) {
    this.inlineParser = new InlineParser(definitions, emoji)
  }

  read(): ElementTree {
    const { text } = this
    const bodyStart = this.frontMatter() || (text.startsWith('\ufeff') ? 1 : 0)
    const { topNode } = parseBlocks(bodyStart > 0 ? '\n'.repeat(bodyStart) + text.slice(bodyStart) : text)
    if (text.includes(']:')) this.findDefinitions(topNode)
    this.blocks(blocksOf(topNode))
    return this.tree
  }

  readHeading(level: number): ElementTree {
    this.inline(`h${level}`, { start: 0, text: withLineFeeds(this.text) })
    return this.tree
  }

  private get isFull(): boolean {
    return this.tree.rows >= this.rowsWanted
  }

  /** Shows it as code, and gives its end, or 0. */
  private frontMatter(): number {
    const opening = FRONT_MATTER.exec(this.text)
    if (!opening) return 0
    const isYaml = opening[2] === '---'
    const closing = (isYaml ? /\n(?:---|\.\.\.)[ \t]*$/m : /\n\+\+\+[ \t]*$/m).exec(this.text)
    if (!closing) return 0
    const start = opening[1].length
    this.tree.within('pre', start, { language: isYaml ? 'yaml' : 'toml' }, () =>
      this.codeLines(start, closing.index, 0),
    )
    return closing.index + closing[0].length
  }

  private findDefinitions(node: SyntaxNode): void {
    for (const child of childrenOf(node)) {
      if (child.type.is('BlockContext')) this.findDefinitions(child)
      else if (child.name === 'FootnoteLabel') this.definitions.add(this.slice(child), '')
      else if (this.text[child.from] === '[') {
        const { text } = this.leaf(child)
        for (let found = definitionAt(text, 0); found; found = definitionAt(text, found.end)) {
          this.definitions.add(found.label, found.url)
          this.openings.set(child.from, found.end)
        }
      }
    }
  }

  private blocks(nodes: SyntaxNode[], isTight = false): void {
    for (const node of nodes) if (!this.isFull) this.block(node, isTight)
  }

  private block(node: SyntaxNode, isTight: boolean): void {
    const { name, from } = node
    if (name === 'Paragraph') this.paragraph(isTight ? 'div' : 'p', this.leaf(node))
    else if (name.startsWith('ATXHeading')) this.inline(`h${name.at(-1)}`, this.headingText(node))
    else if (name.startsWith('SetextHeading')) this.underlined(node)
    else if (name === 'HorizontalRule') this.tree.open('hr', from)
    else if (name === 'FencedCode' || name === 'CodeBlock') this.code(node)
    else if (name === 'Blockquote') this.quote(node)
    else if (name === 'BulletList' || name === 'OrderedList') this.list(node)
    else if (name === 'Footnote') {
      const label = this.slice(node.firstChild!).slice(1)
      this.tree.within('footnote', from, { label }, () => this.blocks(blocksOf(node), true))
    } else new HtmlReader(this.tree).block(from, this.unquoted(node))
  }

  private slice({ from, to }: SyntaxNode): string {
    return this.text.slice(from, to)
  }

  /** A paragraph's text, less its opening. */
  private leaf(node: SyntaxNode): InlineSource {
    return after({ start: node.from, text: withLineFeeds(this.unquoted(node)) }, this.openings.get(node.from) ?? 0)
  }

  /** A block's text less its underline, with spaces for the marks of the quotes around it. */
  private unquoted(node: SyntaxNode): string {
    let [text, at, end] = ['', node.from, node.to]
    for (const mark of childrenOf(node)) {
      if (mark.name === 'HeaderMark') end = mark.from
      else if (mark.from < end) {
        text += `${this.text.slice(at, mark.from)} `
        at = mark.to
      }
    }
    return (text + this.text.slice(at, end)).trimEnd()
  }

  private headingText(node: SyntaxNode): InlineSource {
    const [opening, closing] = node.getChildren('HeaderMark') as [SyntaxNode, SyntaxNode?]
    return { start: opening.to, text: this.text.slice(opening.to, closing?.from ?? node.to).trimEnd() }
  }

  private underlined(node: SyntaxNode): void {
    const source = this.leaf(node)
    if (source.text !== '' && !findTable(source)) return this.inline(`h${node.name.at(-1)}`, source)
    this.paragraph('p', source)
    const line = node.getChild('HeaderMark')!
    if (this.slice(line).startsWith('---')) this.tree.open('hr', line.from)
    else this.inline('p', { start: line.from, text: this.slice(line) })
  }

  private paragraph(tag: string, source: InlineSource): void {
    const table = findTable(source)
    const text = table ? source.text.slice(0, table.from).trimEnd() : source.text
    if (text !== '') this.inline(tag, { start: source.start, text }, /^\$\$[^$]+\$\$$/.test(text) ? CENTERED : {})
    if (table) this.table(source.start + table.from, table)
  }

  private inline(tag: string, source: InlineSource, attributes: Attributes = {}): void {
    const reader = new InlineReader(this.tree, source, this.inlineParser.parse(source.text), this.emoji)
    this.tree.within(tag, source.start, attributes, () => reader.read())
  }

  private table(start: number, { aligns, rows }: PipeTable): void {
    if (aligns.length > MAX_COLUMNS) throw new FormatError(`A table has more than ${MAX_COLUMNS} columns.`)
    this.tree.within('table', start, {}, () => {
      for (const cells of rows) {
        if (this.isFull) break
        this.tree.within('tr', cells.at(0)?.start ?? start, {}, () => {
          cells.forEach((cell, column) => this.inline(cells === rows[0] ? 'th' : 'td', cell, { align: aligns[column] }))
        })
      }
    })
  }

  private code(node: SyntaxNode): void {
    const info = node.getChild('CodeInfo')
    const language = info ? /[\w+#-]+/.exec(unescaped(this.slice(info)))?.[0] : undefined
    const indent = node.name === 'FencedCode' ? this.fenceIndent(node) : 0
    this.tree.within('pre', node.from, { language }, () => {
      for (const { from, to } of node.getChildren('CodeText')) this.codeLines(from, to, indent)
    })
  }

  /** Each line of a fence loses as many spaces as the fence has. Lezer takes off only those of lists and quotes. */
  private fenceIndent(fence: SyntaxNode): number {
    const columnOf = (offset: number): number => {
      let start = offset
      while (start > 0 && !'\r\n'.includes(this.text[start - 1])) start--
      return offset - start
    }
    if (fence.from === 0 || this.text[fence.from - 1] !== ' ') return 0
    const first = fence.getChildren('CodeText').find(({ from }) => !'\r\n'.includes(this.text[from]))
    const base = first && fence.parent?.name !== 'Document' ? columnOf(first.from) : 0
    return Math.max(0, Math.min(3, columnOf(fence.from) - base))
  }

  private codeLines(from: number, to: number, indent: number): void {
    const { text, tree } = this
    const end = text[to - 1] === '\r' && text[to] === '\n' ? to - 1 : to
    let at = from
    for (const line of splitLines(text.slice(from, end))) {
      if (at === text.length || this.isFull) break
      if (at > from) tree.open('br', at)
      const spaces = indent > 0 ? Math.min(indent, /^ */.exec(line)![0].length) : 0
      tree.text(at + spaces, withoutLineEnd(line).slice(spaces))
      at += line.length
    }
  }

  private quote(node: SyntaxNode): void {
    const blocks = blocksOf(node)
    const alert = this.takeOpening(blocks[0], ALERT)
    this.tree.within(alert ? 'alert' : 'blockquote', node.from, { kind: alert?.[1].toLowerCase() }, () => {
      if (alert) this.tree.text(blocks[0].from + 2, alert[1][0].toUpperCase() + alert[1].slice(1).toLowerCase())
      this.blocks(blocks)
    })
  }

  private list(node: SyntaxNode): void {
    const items = blocksOf(node).map((item) => ({ item, blocks: blocksOf(item) }))
    const parts = items.flatMap(({ item, blocks }) => [item.firstChild!, ...blocks])
    const isTight = !parts.some((part, index) => index > 0 && this.isBlankLineBetween(parts[index - 1], part))
    const [tag, start] = node.name === 'BulletList' ? ['ul'] : ['ol', this.slice(parts[0])]
    this.tree.within(tag, node.from, { start }, () => {
      for (const { item, blocks } of items) {
        if (this.isFull) break
        const box = this.takeOpening(blocks[0], TASK)?.[1]
        const task = box && (box === ' ' ? 'open' : 'done')
        this.tree.within('li', item.firstChild!.to, { task }, () => this.blocks(blocks, isTight))
      }
    })
  }

  private isBlankLineBetween(above: SyntaxNode, below: SyntaxNode): boolean {
    let last = above
    while (last.type.is('BlockContext') && last.lastChild) {
      last = last.lastChild
      while (last.name === 'QuoteMark' && last.prevSibling) last = last.prevSibling
    }
    return this.text.slice(last.to, below.from).split('\n', 3).length > 2
  }

  /** Hides the start of a paragraph if it matches. */
  private takeOpening(node: SyntaxNode | undefined, pattern: RegExp): RegExpExecArray | undefined {
    if (node?.name !== 'Paragraph' || this.text[node.from] !== '[' || this.openings.has(node.from)) return undefined
    const match = pattern.exec(this.leaf(node).text) ?? undefined
    if (match) this.openings.set(node.from, match[0].length)
    return match
  }
}
