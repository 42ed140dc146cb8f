// What a format makes of a text: boxes, tables and paragraphs, each of which becomes a view. Lengths are in pixels,
// and colours are CSS.
import type { Range } from '../common/geometry.js'
import type { TextStyle } from '../model/spans.js'
import type { ShownText } from './shown-text.js'

export type Block = ParagraphBlock | BoxBlock | TableBlock

export interface Insets {
  top: number
  right: number
  bottom: number
  left: number
}

/** A bullet or a list number. It hangs outside its paragraph's first row, and is no part of the text. */
export interface Marker {
  text: string
  style: TextStyle
  /** From its nearer end to the paragraph's starting edge. */
  distance: number
}

/** Text without a line end. What it leaves out is as the request has it. */
export interface ParagraphBlock {
  kind: 'paragraph'
  content: ShownText
  /** The font and colour that its runs start from. */
  style?: TextStyle
  lineHeight?: number
  align?: 'start' | 'end' | 'left' | 'right' | 'center'
  direction?: 'ltr' | 'rtl'
  wrap?: 'word' | 'char' | 'none'
  /** Whether each grapheme takes as many cells as `cellWidthOf` says, as on a terminal. */
  onGrid?: boolean
  markers?: Marker[]
}

/** Blocks one below the other, or side by side. One without children may be a rule or a gap. */
export interface BoxBlock {
  kind: 'box'
  children: Block[]
  /** By default `y`. */
  axis?: 'x' | 'y'
  /** From the outside in: margin, border, padding. Margins do not collapse. */
  margin?: Partial<Insets>
  border?: Partial<Insets> & { color: string }
  padding?: Partial<Insets>
  background?: string
  /** Of the background's corners. */
  radius?: number
}

export interface TableRow {
  /** A row may have fewer cells than others. */
  cells: Block[]
  background?: string
}

/** A grid whose columns share the width by what their cells need. */
export interface TableBlock {
  kind: 'table'
  rows: TableRow[]
  cellPadding: Insets
  /** The colour of the lines around its cells, which are a pixel thick. */
  ruleColor: string
}

/** The paragraphs in the blocks, in order. They are added to `found`. */
export function paragraphsIn(blocks: Block[], found: ParagraphBlock[] = []): ParagraphBlock[] {
  for (const block of blocks) {
    if (block.kind === 'paragraph') found.push(block)
    else if (block.kind === 'box') paragraphsIn(block.children, found)
    else for (const { cells } of block.rows) paragraphsIn(cells, found)
  }
  return found
}

/** Only the blocks that show some of a range of the source. A table keeps or loses each row whole. */
export function blocksWithin(blocks: Block[], range: Range): Block[] {
  const reachesIn = (within: Block[]): boolean =>
    paragraphsIn(within).some(
      ({ content }) => content.map.extent.start <= range.end && content.map.extent.end >= range.start,
    )
  const kept = blocks.map((block) => reachesIn([block]))
  const [first, last] = [kept.indexOf(true), kept.lastIndexOf(true)]
  return blocks.flatMap((block, index): Block | [] => {
    // A rule or a gap stays if it lies between what stays.
    if (!kept[index]) return index > first && index < last && paragraphsIn([block]).length === 0 ? block : []
    if (block.kind === 'table') return { ...block, rows: block.rows.filter(({ cells }) => reachesIn(cells)) }
    return block.kind === 'box' && block.axis !== 'x'
      ? { ...block, children: blocksWithin(block.children, range) }
      : block
  })
}
