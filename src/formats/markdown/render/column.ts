import type { Range } from '../../../common/geometry.js'
import type { TextStyle } from '../../../model/spans.js'
import type { Block, BoxBlock, Marker, ParagraphBlock } from '../../../presentation/blocks.js'
import { ShownTextBuilder } from '../../../presentation/shown-text.js'
import { partOf, type Text } from '../elements.js'

/** What an element hands down to the paragraphs in it. */
export interface Inherited extends Pick<ParagraphBlock, 'lineHeight' | 'align' | 'direction'> {
  style: TextStyle
  /** From the starting edge of the column. */
  indent: number
  /** How many lists it is in. */
  listDepth: number
}

const isSpace = (unit: number): boolean => unit <= 32 && (unit === 32 || (unit >= 9 && unit <= 13))

const isInnerSpace = (text: string, at: number): boolean => text.charCodeAt(at) === 32 && text.charCodeAt(at + 1) > 32

interface OpenParagraph {
  text: ShownTextBuilder
  inherited: Inherited
  /** It is shown only if text follows. */
  space: { source: Range; style: TextStyle } | undefined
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

  /** One space between two words stays with them. Other white space waits, as one space, to see if text follows. */
  write(source: Text, style: TextStyle, inherited: Inherited): void {
    const { text } = source
    for (let at = 0; at < text.length;) {
      const from = at
      const isGap = isSpace(text.charCodeAt(at))
      if (isGap) while (isSpace(text.charCodeAt(at))) at++
      else while (at < text.length && (!isSpace(text.charCodeAt(at)) || isInnerSpace(text, at))) at++
      if (!isGap) this.writeExactly(partOf(source, from, at), style, inherited)
      else if (this.paragraph) this.paragraph.space ??= { source: partOf(source, from, from + 1), style }
    }
  }

  /** For a text that has no line end. */
  writeExactly(source: Text, style: TextStyle, inherited: Inherited): void {
    const paragraph = this.paragraph ?? this.begin(source.start, inherited)
    const { text } = source
    if (paragraph.space) paragraph.text.replace(paragraph.space.source, ' ', paragraph.space.style)
    paragraph.space = undefined
    paragraph.text.replace(source, text.includes('\0') ? text.replaceAll('\0', '\ufffd') : text, style)
  }

  /** Keeps what follows apart from what came before, though the source has no space there. */
  separate(offset: number, style: TextStyle): void {
    if (this.paragraph) this.paragraph.space ??= { source: { start: offset, end: offset }, style }
  }

  /** Ends the paragraph, or adds an empty one. */
  endLine(offset: number, inherited: Inherited): void {
    if (!this.paragraph) this.begin(offset, inherited)
    this.endParagraph()
  }

  add(block: Block, { indent, direction }: Inherited): void {
    this.endParagraph()
    if (this.hasMarkers) hang(this.markers.splice(0), block, indent)
    const top = this.blocks.length > 0 ? this.margin : 0
    this.margin = 0
    const margin = direction === 'rtl' ? { top, right: indent } : { top, left: indent }
    if (top === 0 && indent === 0) this.blocks.push(block)
    else this.blocks.push(block.kind === 'box' ? { ...block, margin } : { kind: 'box', children: [block], margin })
  }

  private begin(offset: number, inherited: Inherited): OpenParagraph {
    return (this.paragraph = { text: new ShownTextBuilder(offset), inherited, space: undefined })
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
