import type { TextStyle } from '../../../model/spans.js'
import type { Block, BoxBlock, Marker, ParagraphBlock } from '../../../presentation/blocks.js'
import { ShownTextBuilder } from '../../../presentation/shown-text.js'
import type { Text } from '../elements.js'

/** What an element hands down to the paragraphs in it. */
export interface Inherited extends Pick<ParagraphBlock, 'lineHeight' | 'align' | 'direction'> {
  style: TextStyle
  /** From the starting edge of the column. */
  indent: number
  /** How many lists it is in. */
  listDepth: number
}

/** White space that is not just one space between two words. */
const COLLAPSIBLE = /[ \t\n\r\f]{2,}|[\t\n\r\f]|^ | $/g

interface OpenParagraph {
  text: ShownTextBuilder
  inherited: Inherited
  /** It is shown only if text follows. */
  space?: { start: number; end: number; style: TextStyle }
}

/** Blocks one below the other, as CSS has them: white space collapses, and so do the margins that meet. */
export class Column {
  readonly blocks: Block[] = []
  private margin = 0
  private paragraph: OpenParagraph | undefined = undefined
  /** Waiting for the next paragraph. Each `distance` counts from the column's starting edge. */
  private markers: Marker[] = []

  get hasMarkers(): boolean {
    return this.markers.length > 0
  }

  /** Whether a paragraph has been begun. */
  get isInLine(): boolean {
    return this.paragraph !== undefined
  }

  /** Ends the paragraph, and leaves at least this much room before the next block. */
  gap(height: number): void {
    this.endParagraph()
    this.margin = Math.max(this.margin, height)
  }

  /** `edge` is how far from the column's starting edge the marker ends. */
  mark(text: string, style: TextStyle, edge: number): void {
    this.markers.push({ text, style, distance: -edge })
  }

  write({ start, end, text }: Text, style: TextStyle, inherited: Inherited): void {
    const isCopy = end - start === text.length
    const rangeOf = (from: number, to: number): { start: number; end: number } =>
      isCopy ? { start: start + from, end: start + to } : { start, end }
    let at = 0
    for (const { 0: spaces, index } of text.matchAll(COLLAPSIBLE)) {
      if (index > at) this.writeExactly({ ...rangeOf(at, index), text: text.slice(at, index) }, style, inherited)
      if (this.paragraph) this.paragraph.space ??= { ...rangeOf(index, index + 1), style }
      at = index + spaces.length
    }
    if (at < text.length) this.writeExactly({ ...rangeOf(at, text.length), text: text.slice(at) }, style, inherited)
  }

  /** For a text that has no line end. */
  writeExactly(text: Text, style: TextStyle, inherited: Inherited): void {
    const paragraph = (this.paragraph ??= { text: new ShownTextBuilder(text.start), inherited })
    if (paragraph.space) paragraph.text.replace(paragraph.space, ' ', paragraph.space.style)
    paragraph.space = undefined
    paragraph.text.replace(text, text.text.replaceAll('\0', '\ufffd'), style)
  }

  /** Keeps what follows apart from what came before, though the source has no space there. */
  separate(offset: number, style: TextStyle): void {
    if (this.paragraph) this.paragraph.space ??= { start: offset, end: offset, style }
  }

  /** Ends the paragraph, or adds an empty one. */
  endLine(offset: number, inherited: Inherited): void {
    this.paragraph ??= { text: new ShownTextBuilder(offset), inherited }
    this.endParagraph()
  }

  add(block: Block, { indent, direction }: Inherited): void {
    this.endParagraph()
    if (this.hasMarkers) hang(this.markers.splice(0), block, indent)
    const top = this.blocks.length > 0 ? this.margin : 0
    this.margin = 0
    const margin = { top, [direction === 'rtl' ? 'right' : 'left']: indent }
    if (top === 0 && indent === 0) this.blocks.push(block)
    else this.blocks.push(block.kind === 'box' ? { ...block, margin } : { kind: 'box', children: [block], margin })
  }

  private endParagraph(): void {
    if (!this.paragraph) return
    const { text, inherited } = this.paragraph
    const { style, lineHeight, align, direction } = inherited
    this.paragraph = undefined
    this.add({ kind: 'paragraph', content: text.build(), style, lineHeight, align, direction }, inherited)
  }
}

/** Whether a marker can hang beside the block's first row. */
export const opensWithParagraph = (block: Block | undefined): boolean =>
  block?.kind === 'box' ? opensWithParagraph(block.children[0]) : block?.kind === 'paragraph'

/** Hangs markers beside the first paragraph of a block that is `indent` from the edge that they count from. */
export function hang(markers: Marker[], block: Block, indent: number): void {
  if (block.kind === 'box') {
    if (block.children.length > 0) hang(markers, block.children[0], indent + startInset(block))
  } else if (block.kind === 'paragraph') {
    const hung = markers.map((marker) => ({ ...marker, distance: marker.distance + indent }))
    block.markers = [...hung, ...(block.markers ?? [])]
  }
}

/** A box here is inset on its starting side alone, or equally on both. */
function startInset({ margin, border, padding }: BoxBlock): number {
  return [margin, border, padding].reduce((sum, insets) => sum + Math.max(insets?.left ?? 0, insets?.right ?? 0), 0)
}
