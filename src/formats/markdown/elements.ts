// Markdown and the HTML in it open and close one another's elements, so both are read into one tree, as in a browser.
import type { Range } from '../../common/geometry.js'

export interface Element {
  /** HTML's name for it, or one of Markdown's own: `alert`, `footnote`, `math`. */
  tag: string
  /** The offset at which it opens. */
  start: number
  attributes: Attributes
  children: Node[]
}

export type Attributes = Partial<Record<string, string>>

/** Characters, and the source that they stand for. */
export interface Text extends Range {
  text: string
}

export type Node = Element | Text

export const isText = (node: Node): node is Text => 'text' in node

/** A part of a text that stands for its source as a whole still stands for all of it. */
export function partOf({ start, end, text }: Text, from: number, to: number): Text {
  const part = text.slice(from, to)
  return end - start === text.length ? { start: start + from, end: start + to, text: part } : { start, end, text: part }
}

export const tagSet = (names: string): ReadonlySet<string> => new Set(names.split(' '))

/** Elements that start a new row. */
export const BLOCK_TAGS = tagSet(
  'address alert article aside blockquote caption center dd details div dl dt figcaption figure footer footnote h1 h2 ' +
    'h3 h4 h5 h6 header hr li main nav ol p pre section summary table td th tr ul',
)
const EMPTY_TAGS = tagSet('br hr')

/** For an element whose end tag may be left out: those that it ends, and those beyond which it does not look. */
const IMPLIED_ENDS = new Map(
  [
    ['li', 'ul ol'],
    ['dt dd', 'dl'],
    ['td th', 'table'],
    ['tr', 'table'],
  ].flatMap(([tags, scope]) => tags.split(' ').map((tag) => [tag, { tags: tagSet(tags), scope: tagSet(scope) }])),
)

/** What an element deeper than this holds is shown as its parent's. */
const MAX_DEPTH = 128

/** Builds the tree from tags in the order of the text, whether or not they pair up. */
export class ElementTree {
  readonly root: Element = { tag: 'div', start: 0, attributes: {}, children: [] }
  /** The least number of rows that it takes to show. */
  rows = 0
  private readonly stack = [this.root]
  private startsRow = true

  open(tag: string, start: number, attributes: Attributes = {}): Element {
    const element = { tag, start, attributes, children: [] }
    if (BLOCK_TAGS.has(tag)) this.closeImplied(tag)
    if (BLOCK_TAGS.has(tag) || tag === 'br') this.startsRow ||= !this.isInRow()
    if (this.stack.length > MAX_DEPTH) return element
    this.stack.at(-1)!.children.push(element)
    if (!EMPTY_TAGS.has(tag)) this.stack.push(element)
    return element
  }

  /** With all that is open inside it. */
  close(element: Element): void {
    const depth = this.stack.lastIndexOf(element)
    if (depth > 0) this.stack.length = depth
  }

  /** For an end tag, which cannot reach out of a table that it does not end. */
  closeTag(tag: string): void {
    const found = this.stack.findLast((open) => open.tag === tag || open.tag === 'table')
    if (found?.tag === tag) this.close(found)
  }

  within(tag: string, start: number, attributes: Attributes, fill: () => void): void {
    const element = this.open(tag, start, attributes)
    fill()
    this.close(element)
  }

  /** Without `end`, the text matches the source unit by unit. */
  text(start: number, text: string, end = start + text.length): void {
    if (text === '') return
    this.stack.at(-1)!.children.push({ start, end, text })
    if (this.startsRow && /\S/.test(text)) {
      this.rows++
      this.startsRow = false
    }
  }

  /** An image is shown by its description, which stands for all of its source. */
  image({ start, end }: Range, description: string): void {
    this.within('img', start, {}, () => this.text(start, description.trim(), end))
  }

  /** Cells lie side by side, so a table's row counts once. */
  private isInRow(): boolean {
    return this.stack.some(({ tag }) => tag === 'tr')
  }

  private closeImplied(tag: string): void {
    const block = this.stack.findLast((open) => BLOCK_TAGS.has(open.tag))
    if (block?.tag === 'p') this.close(block)
    const ends = IMPLIED_ENDS.get(tag)
    const found = ends && this.stack.findLast((open) => ends.tags.has(open.tag) || ends.scope.has(open.tag))
    if (found && ends.tags.has(found.tag)) this.close(found)
  }
}

export function textsOf(node: Node, texts: Text[] = []): Text[] {
  if (isText(node)) texts.push(node)
  else if (node.tag === 'br') texts.push({ start: node.start, end: node.start, text: '\n' })
  else for (const child of node.children) textsOf(child, texts)
  return texts
}
