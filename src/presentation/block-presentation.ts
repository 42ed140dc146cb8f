import { mergeRanges, type Range } from '../common/geometry.js'
import { firstIndex } from '../common/search.js'
import type { Document } from '../model/document.js'
import { PLAIN, plainRuns, type Spans, type TextStyle } from '../model/spans.js'
import { paragraphsIn, type Block, type ParagraphBlock } from './blocks.js'
import {
  comparePositions,
  ParagraphSource,
  type Paragraph,
  type Position,
  type Presentation,
  type ShownRange,
} from './presentation.js'
import { asSent, restyled, rewrite, type RewriteRules } from './rewrite.js'
import { ShownTextBuilder, type ShownText } from './shown-text.js'

/** What a block and a piece or a run take, as the format made them and as they are shown. */
const PARAGRAPH_BYTES = 600
const PIECE_BYTES = 200

/** What of a paragraph's style its runs take on. The rest is its font. */
function inkOf({ color, background, underline, strike, link }: TextStyle = PLAIN): TextStyle {
  const attributes = Object.entries({ color, background, underline, strike, link })
  const given = attributes.filter(([, value]) => value !== undefined)
  return given.length > 0 ? Object.fromEntries(given) : PLAIN
}

/** A whole text as one paragraph, whose line ends are white space. */
export const asOneParagraph = (text: string): Block[] => [
  { kind: 'paragraph', content: asSent({ text, runs: plainRuns(text.length) }) },
]

/** Shows the blocks that a format made of a document. Their paragraphs are numbered in the order of the blocks. */
export class BlockPresentation implements Presentation {
  /** They have at least one paragraph. */
  readonly blocks: Block[]
  readonly largestSize: number
  readonly isVerbatim = false
  readonly bytes: number = 0
  private readonly sources: ParagraphBlock[]
  private readonly shown: (Paragraph & ShownText)[] = []
  /** The paragraphs by where their source starts, and how far that of any up to each reaches. */
  private index: { order: number[]; reach: number[] } | undefined

  constructor(
    private readonly document: Document,
    blocks: Block[],
    private readonly rules: RewriteRules,
    private readonly spans: Spans,
  ) {
    this.sources = paragraphsIn(blocks)
    const blank: ParagraphBlock = { kind: 'paragraph', content: new ShownTextBuilder(0).build() }
    this.blocks = this.sources.length > 0 ? blocks : [...blocks, blank]
    if (this.sources.length === 0) this.sources.push(blank)
    this.largestSize = spans.largestSize
    for (const { style, content } of this.sources) {
      this.bytes +=
        PARAGRAPH_BYTES + 4 * content.text.length + PIECE_BYTES * (content.runs.length + content.map.pieces.length)
      for (const run of content.runs) this.largestSize = Math.max(this.largestSize, run.style.size ?? style?.size ?? 0)
    }
  }

  get paragraphCount(): number {
    return this.sources.length
  }

  get isBlank(): boolean {
    return !this.sources.some(({ content }) => /\S/.test(content.text))
  }

  paragraph(index: number): Paragraph & ShownText {
    const { content, style } = this.sources[index]
    return (this.shown[index] ??= {
      ...rewrite(restyled(content, inkOf(style), this.spans), this.rules),
      align: this.spans.styleAt(content.map.extent.start).align,
    })
  }

  sourceOf(index: number): ParagraphSource {
    const { start, end } = this.extentOf(index)
    return new ParagraphSource(start, end, this.paragraph(index).map, 0)
  }

  lineOf(index: number, column: number): number {
    return this.document.lineAt(column === 0 ? this.extentOf(index).start : this.sourceOf(index).offsetAt(column))
  }

  toShown(offset: number): Position & { hidden: boolean } {
    const { order, reach } = this.indexed()
    const past = firstIndex(order.length, (at) => this.extentOf(order[at]).start > offset)
    // Those around the offset, and the last before and the first after it.
    const first = firstIndex(past, (at) => reach[at] >= Math.min(offset, reach[past - 1]))
    let best = { paragraph: 0, column: 0, hidden: true, distance: Infinity }
    for (const paragraph of order.slice(first, past + 1)) {
      const { map } = this.paragraph(paragraph)
      const place = map.toShown(offset)
      const ends = [false, true].map((isAfter) => Math.abs(map.toSource(place.column, isAfter) - offset))
      const distance = place.hidden ? Math.min(...ends) + 1 : 0
      // Where one paragraph ends and the next starts, the offset belongs to the next.
      if (distance < best.distance || distance === 0) best = { paragraph, ...place, distance }
    }
    return { paragraph: best.paragraph, column: best.column, hidden: best.hidden }
  }

  rangesOf(range: Range): ShownRange[] {
    const { order, reach } = this.indexed()
    const ranges: ShownRange[] = []
    for (let at = firstIndex(order.length, (each) => reach[each] >= range.start); at < order.length; at++) {
      const paragraph = order[at]
      const extent = this.extentOf(paragraph)
      if (extent.start >= range.end) break
      const { text, map } = this.paragraph(paragraph)
      const columns = text === '' && extent.start >= range.start ? [{ start: 0, end: 0 }] : map.rangesOf(range)
      for (const { start, end } of mergeRanges(columns))
        ranges.push({ start: { paragraph, column: start }, end: { paragraph, column: end } })
    }
    return ranges.sort((a, b) => comparePositions(a.start, b.start))
  }

  private extentOf(index: number): Range {
    return this.sources[index].content.map.extent
  }

  private indexed(): { order: number[]; reach: number[] } {
    if (this.index) return this.index
    const order = this.sources.map((_, at) => at).sort((a, b) => this.extentOf(a).start - this.extentOf(b).start)
    let furthest = 0
    return (this.index = { order, reach: order.map((at) => (furthest = Math.max(furthest, this.extentOf(at).end))) })
  }
}
