import { PLAIN, type TextStyle } from '../../../model/spans.js'
import type { Block, TableRow } from '../../../presentation/blocks.js'
import { BLOCK_TAGS, isText, textsOf, type Element, type Node } from '../elements.js'
import { withoutOuterLineEnds, type CodeBlocks } from './code.js'
import { Column, opensWithParagraph, type Inherited } from './column.js'
import { SEMIBOLD, styleIn, type Accent, type Look } from './look.js'
import { bulletOf, directionOf, numberOf } from './markers.js'

const HEADING_SCALES = [2, 1.5, 1.25, 1, 0.875, 0.85]
const ALIGNS = ['left', 'right', 'center'] as const
const MAX_COLUMNS = 200
const MAX_SPAN = 16
const MAX_LABEL = 12

/** Turns elements into blocks that look as they do on GitHub. */
export class Renderer {
  /** Whether the line so far holds an image of which nothing is shown, so that a break after it leaves no blank row. */
  private hasUnseenImage = false

  constructor(
    private readonly look: Look,
    private readonly code: CodeBlocks,
  ) {}

  render(root: Element, type?: Pick<Inherited, 'style' | 'lineHeight'>): Block[] {
    return this.columnOf(root.children, { style: PLAIN, ...type, indent: 0, listDepth: 0 })
  }

  private columnOf(nodes: Node[], inherited: Inherited): Block[] {
    const column = new Column()
    this.flow(nodes, column, { ...inherited, indent: 0 })
    column.gap(0)
    return column.blocks
  }

  /** `style` is that of the inline elements around the nodes, and `inherited` that of the blocks. */
  private flow(nodes: Node[], column: Column, inherited: Inherited, style = inherited.style): void {
    for (const node of nodes) {
      if (isText(node)) column.write(node, style, inherited)
      else if (BLOCK_TAGS.has(node.tag)) this.block(node, column, within(node, { ...inherited, style }))
      else this.inline(node, column, inherited, style)
    }
  }

  private inline(element: Element, column: Column, inherited: Inherited, outer: TextStyle): void {
    const { tag, start, attributes, children } = element
    const style = styleIn(tag, attributes.href, outer, this.look)
    if (tag === 'br') {
      if (column.isInLine || (column.blocks.length > 0 && !this.hasUnseenImage)) column.endLine(start, inherited)
      this.hasUnseenImage = false
    } else if (attributes.spaces === 'kept') {
      for (const text of textsOf(element))
        column.writeExactly({ ...text, text: text.text.replaceAll('\n', ' ') }, style, inherited)
    } else if (tag === 'img') {
      this.hasUnseenImage = children.length === 0
      if (children.length > 0) column.separate(start, inherited.style)
      this.flow(children, column, inherited, style)
    } else this.flow(children, column, inherited, style)
  }

  private block(element: Element, column: Column, inherited: Inherited): void {
    const { look } = this
    const { tag, attributes, children } = element
    const spaced = (above: number, below: number, inner = inherited): void => {
      column.gap(above && look.em(above))
      this.flow(children, column, inner)
      column.gap(below && look.em(below))
    }
    const styled = (style: TextStyle): Inherited => ({ ...inherited, style: { ...inherited.style, ...style } })
    this.hasUnseenImage = false
    if (/^h\d$/.test(tag)) return this.heading(element, column, inherited)
    switch (tag) {
      case 'p':
      case 'dl':
      case 'figure':
        return spaced(1, 1)
      case 'details':
        return spaced(0, 1)
      case 'dt':
        return spaced(1, 0, styled({ weight: SEMIBOLD, italic: true }))
      case 'dd':
        return spaced(0, 1, { ...inherited, indent: inherited.indent + look.em(1) })
      case 'summary':
        column.gap(0)
        column.mark('▾', inherited.style, inherited.indent + look.em(0.65))
        return this.item(element, column, { ...inherited, indent: inherited.indent + look.em(1) })
      case 'footnote':
        return this.footnote(element, column, inherited)
      case 'ul':
      case 'ol':
        return this.list(element, column, inherited)
      case 'hr':
        return this.place(
          element,
          { kind: 'box', children: [], border: { top: look.em(0.2), color: look.rule } },
          1.5,
          column,
          inherited,
        )
      case 'pre':
        return this.place(element, this.preformatted(element), 1, column, inherited)
      case 'blockquote':
        return this.quote(element, column, styled({ color: look.muted }))
      case 'alert':
        return this.quote(element, column, inherited, look.accents[attributes.kind as Accent])
      case 'table':
        return this.table(element, column, inherited)
      default:
        return spaced(0, 0)
    }
  }

  /** Adds a finished block, with a margin of so many font sizes. */
  private place(element: Element, block: Block, margin: number, column: Column, inherited: Inherited): void {
    column.gap(0)
    if (column.hasMarkers && !opensWithParagraph(block)) column.endLine(element.start, inherited)
    column.gap(this.look.em(inherited.listDepth > 0 ? margin / 2 : margin))
    column.add(block, inherited)
    column.gap(this.look.em(margin))
  }

  private heading(element: Element, column: Column, inherited: Inherited): void {
    const { look } = this
    const level = Number(element.tag[1])
    const scale = HEADING_SCALES[level - 1]
    const style = { ...inherited.style, size: look.fontSize * scale, weight: SEMIBOLD }
    if (level === 6) style.color ??= look.muted
    const children = this.columnOf(withLogoAsTitle(element), { ...inherited, style, lineHeight: look.em(scale * 1.25) })
    if (children.length === 0) return column.gap(0)
    const rule = level <= 2 && { padding: { bottom: look.em(scale * 0.3) }, border: { bottom: 1, color: look.rule } }
    column.gap(look.em(1.5))
    this.place(element, { kind: 'box', children, ...rule }, 1, column, inherited)
  }

  private preformatted(element: Element): Block {
    return this.code.panel(
      element.start,
      withoutOuterLineEnds(textsOf(element)),
      element.attributes.language,
      this.look.em(1),
    )
  }

  /** An alert has an accent, and its first child is its title. */
  private quote(element: Element, column: Column, outer: Inherited, accent?: string): void {
    const { look } = this
    const inherited = { ...outer, direction: outer.direction ?? directionOf(element) }
    const title = accent ? element.children.slice(0, 1) : []
    const children = [
      ...this.columnOf(title, { ...inherited, style: { ...inherited.style, color: accent, weight: 500 } }),
      ...this.columnOf(element.children.slice(title.length), inherited),
    ]
    const side = inherited.direction === 'rtl' ? 'right' : 'left'
    const room = accent ? look.em(0.5) : 0
    const padding = { top: room, right: look.em(1), bottom: room, left: look.em(1) }
    const border = { [side]: look.em(0.25), color: accent ?? look.rule }
    this.place(element, { kind: 'box', children, border, padding }, 1, column, inherited)
  }

  private list(list: Element, column: Column, outer: Inherited): void {
    const { look } = this
    const { listDepth } = outer
    const first = parseInt(list.attributes.start ?? '')
    let number = Math.abs(first) < 1e9 ? first : 1
    // Numbers of more than two digits need more room.
    const digits = list.tag === 'ol' ? String(number + list.children.length - 1).length : 0
    const indent = outer.indent + look.em(Math.max(2, 0.8 + 0.62 * digits))
    const inherited = { ...outer, indent, listDepth: listDepth + 1, direction: outer.direction ?? directionOf(list) }
    const style = { color: outer.style.color, size: outer.style.size }
    column.gap(0)
    for (const child of list.children) {
      if (isText(child) || child.tag !== 'li') this.flow([child], column, inherited)
      else {
        const { task } = child.attributes
        if (child !== list.children[0] || listDepth > 0) column.gap(look.em(0.25))
        if (task === 'done') column.mark('☑', { ...style, color: look.link }, indent - look.em(0.4))
        else if (task) column.mark('☐', { ...style, color: look.muted }, indent - look.em(0.4))
        else if (list.tag === 'ol') column.mark(numberOf(number, listDepth), style, indent - look.em(0.3))
        else column.mark(bulletOf(listDepth), style, indent - look.em(0.55))
        number++
        this.item(child, column, within(child, inherited))
      }
    }
    column.gap(listDepth > 0 ? 0 : look.em(1))
  }

  private footnote(element: Element, column: Column, outer: Inherited): void {
    const { look } = this
    const label = `${element.attributes.label}.`
    const style = { ...outer.style, size: look.fontSize * 0.75, color: look.muted }
    const indent = outer.indent + look.em(Math.max(1.5, 0.6 + 0.5 * Math.min(label.length, MAX_LABEL)))
    column.gap(look.em(0.25))
    column.mark(label.length > MAX_LABEL ? `${label.slice(0, MAX_LABEL - 1)}…` : label, style, indent - look.em(0.3))
    this.item(element, column, { ...outer, style, indent, lineHeight: look.em(1.125) })
  }

  /** What a marker stands beside. If that is nothing, the marker gets a row of its own. */
  private item({ start, children }: Element, column: Column, inherited: Inherited): void {
    this.flow(children, column, inherited)
    column.gap(0)
    if (column.hasMarkers) column.endLine(start, inherited)
  }

  private table(table: Element, column: Column, inherited: Inherited): void {
    const { look } = this
    const rows: TableRow[] = []
    const cellsIn = (parent: Element): Element[] => parent.children.filter(isCell)
    const addRow = (cells: Element[], outer: Inherited): void => {
      const background = rows.length > 0 && rows.length % 2 === 0 ? look.panel : undefined
      if (cells.length > 0)
        rows.push({ cells: cells.flatMap((cell) => this.cell(cell, outer)).slice(0, MAX_COLUMNS), background })
    }
    // An alignment outside a table moves the table, not the text in its cells.
    const inner = { ...inherited, align: undefined, listDepth: 0 }
    addRow(cellsIn(table), inner)
    for (const child of table.children) {
      if (!isText(child) && child.tag === 'tr') addRow(cellsIn(child), within(child, inner))
      else if (!isCell(child)) this.flow([child], column, inherited)
    }
    const [y, x] = [look.em(0.375), look.em(0.8)]
    const cellPadding = { top: y, right: x, bottom: y, left: x }
    if (rows.length > 0)
      this.place(table, { kind: 'table', rows, cellPadding, ruleColor: look.rule }, 1, column, inherited)
  }

  /** A cell that spans columns is followed by empty ones, which keeps the rest of its row in place. */
  private cell(cell: Element, outer: Inherited): Block[] {
    const header = { align: 'center', style: { ...outer.style, weight: SEMIBOLD } } as const
    const inherited = within(cell, cell.tag === 'th' ? { ...outer, ...header } : outer)
    const children = this.columnOf(cell.children, inherited)
    const span = Math.min(MAX_SPAN, Number(cell.attributes.colspan) || 1)
    const fillers = Array.from({ length: span - 1 }, (): Block => ({ kind: 'box', children: [] }))
    if (children.length === 0) children.push(emptyLine(cell.start, inherited))
    return [children.length === 1 ? children[0] : { kind: 'box', children }, ...fillers]
  }
}

const isCell = (node: Node): node is Element => !isText(node) && (node.tag === 'td' || node.tag === 'th')

function emptyLine(offset: number, inherited: Inherited): Block {
  const column = new Column()
  column.endLine(offset, { ...inherited, indent: 0 })
  return column.blocks[0]
}

function within({ tag, attributes: { align, dir } }: Element, outer: Inherited): Inherited {
  if (tag === 'center') return { ...outer, align: 'center' }
  if (align === undefined && dir === undefined) return outer
  const direction = dir === 'rtl' || dir === 'ltr' ? dir : outer.direction
  return { ...outer, align: ALIGNS.find((each) => each === align?.toLowerCase()) ?? outer.align, direction }
}

/** Where a heading has no words but those of its images, the first is a logo, and its description is the title. */
function withLogoAsTitle(heading: Element): Node[] {
  const images: Element[] = []
  const hasWords = (node: Node): boolean => {
    if (isText(node)) return /\S/.test(node.text)
    if (node.tag === 'img' && node.children.length > 0) images.push(node)
    return node.tag !== 'img' && node.children.some(hasWords)
  }
  if (!hasWords(heading) && images.length > 0) images[0].tag = 'span'
  return heading.children
}
