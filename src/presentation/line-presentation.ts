import type { Range } from '../common/geometry.js'
import type { Document } from '../model/document.js'
import type { Spans } from '../model/spans.js'
import { ParagraphSource, type Paragraph, type Position, type Presentation, type ShownRange } from './presentation.js'
import { asSent, changesText, rewrite, type RewriteRules } from './rewrite.js'
import type { OffsetMap } from './shown-text.js'

const REWRITTEN_LINES_KEPT = 64
const SPAN_BYTES = 300

/** Shows each line of a document as a paragraph. It reads the document as it stands, and so follows edits. */
export class LinePresentation implements Presentation {
  private rewritten: Map<number, Paragraph> | undefined = undefined

  constructor(
    readonly document: Document,
    private readonly rules: RewriteRules,
    /** In place of the document's. */
    private readonly ownSpans?: Spans,
  ) {}

  get spans(): Spans {
    return this.ownSpans ?? this.document.spans
  }

  get paragraphCount(): number {
    return this.document.lineCount
  }

  get largestSize(): number {
    return this.spans.largestSize
  }

  get isVerbatim(): boolean {
    return !changesText(this.rules, this.spans)
  }

  get isBlank(): boolean {
    const { document } = this
    for (let line = 0; line < document.lineCount; line++) if (/\S/.test(document.lineText(line))) return false
    return true
  }

  get bytes(): number {
    return SPAN_BYTES * (this.ownSpans?.count ?? 0)
  }

  /** To be called when the document has changed, or to free memory. */
  forget(): void {
    this.rewritten = undefined
  }

  paragraph(line: number): Paragraph {
    const known = this.rewritten?.get(line)
    if (known) return known
    const { document, spans, rules } = this
    const text = document.lineText(line)
    const start = spans.isEmpty ? 0 : document.lineStart(line)
    const { align } = spans.styleAt(start)
    const sent = { text, runs: spans.runsIn(start, start + text.length), map: undefined, align }
    if (this.isVerbatim) return sent
    if (!this.rewritten || this.rewritten.size >= REWRITTEN_LINES_KEPT) this.rewritten = new Map()
    const paragraph = { ...rewrite(asSent(sent), rules), align }
    this.rewritten.set(line, paragraph)
    return paragraph
  }

  sourceOf(line: number): ParagraphSource {
    const start = this.document.lineStart(line)
    return new ParagraphSource(start, start + this.document.lineText(line).length, this.mapOf(line), start)
  }

  lineOf(line: number): number {
    return line
  }

  toShown(offset: number): Position & { hidden: boolean } {
    const paragraph = this.document.lineAt(offset)
    const column = offset - this.document.lineStart(paragraph)
    const map = this.mapOf(paragraph)
    if (!map) return { paragraph, column, hidden: false }
    return { paragraph, ...map.toShown(Math.min(column, this.document.lineText(paragraph).length)) }
  }

  rangesOf(range: Range): ShownRange[] {
    const [start, end] = [this.toShown(range.start), this.toShown(range.end)]
    const map = this.mapOf(end.paragraph)
    // A range that starts or ends inside what one thing stands for takes all of that in.
    const first = this.columnsShowing(start.paragraph, range.start)
    const last = this.columnsShowing(end.paragraph, range.end - 1)
    if (first) start.column = first.start
    if (last) end.column = last.end
    const showsNothing = map && start.paragraph === end.paragraph && start.column >= end.column && start.hidden
    return showsNothing ? [] : [{ start, end }]
  }

  private columnsShowing(line: number, offset: number): Range | undefined {
    const start = offset - this.document.lineStart(line)
    return this.mapOf(line)
      ?.rangesOf({ start, end: start + 1 })
      .at(0)
  }

  private mapOf(line: number): OffsetMap | undefined {
    return this.isVerbatim ? undefined : this.paragraph(line).map
  }
}
