import { mergeRanges, type LineRange, type Range } from '../common/geometry.js'
import { splitLines, withoutLineEnd } from '../text/lines.js'
import type { Replacement } from './positions.js'
import { NO_SPANS, type Spans } from './spans.js'
import { LENGTHS, SumTree } from './sum-tree.js'

/** What an edit did: `removedLines` elements from `firstLine` on gave way to `addedLines` new ones. */
export interface DocumentEvent extends Replacement {
  firstLine: number
  removedLines: number
  addedLines: number
  /** The part of the removed text that was whole lines with their line ends, in the offsets before the edit. */
  removedWholeLines: Range
}

const lengthsOf = (lines: string[]): number[] => lines.map((line) => line.length)

/** Text as line elements over a balanced tree, with its styled spans. */
export class Document {
  private readonly lines: SumTree<string>
  private currentSpans = NO_SPANS
  /** The line whose start was found last, since lines are mostly read in order. */
  private lastLine = 0
  private lastStart = 0

  /** Takes the lines as `splitLines` gives them. */
  constructor(lines: string[]) {
    this.lines = new SumTree(LENGTHS, lengthsOf(lines), lines)
  }

  get length(): number {
    return this.lines.total(0)
  }

  get lineCount(): number {
    return this.lines.length
  }

  get spans(): Spans {
    return this.currentSpans
  }

  getText(): string {
    return this.lines.allItems().join('')
  }

  /** The start of the text, up to `length` units. */
  head(length: number): string {
    let text = ''
    for (let line = 0; line < this.lineCount && text.length < length; line++) text += this.lines.item(line)
    return text.slice(0, length)
  }

  lineAt(offset: number): number {
    return Math.min(this.lines.find(0, offset), this.lineCount - 1)
  }

  lineStart(line: number): number {
    if (line === this.lastLine + 1 && line <= this.lineCount) this.lastStart += this.lines.value(this.lastLine, 0)
    else if (line !== this.lastLine) this.lastStart = this.lines.sumBefore(line, 0)
    this.lastLine = line
    return this.lastStart
  }

  /** The offset of the line's line end. */
  lineEnd(line: number): number {
    return this.lineStart(line) + this.lineText(line).length
  }

  lineText(line: number): string {
    return withoutLineEnd(this.lines.item(line))
  }

  lineWithEnd(line: number): string {
    return this.lines.item(line)
  }

  replace(start: number, end: number, text: string): DocumentEvent {
    let firstLine = this.lineAt(start)
    const lastLine = this.lineAt(end)
    const before = this.lineWithEnd(firstLine).slice(0, start - this.lineStart(firstLine))
    const removedWholeLines = { start: before ? this.lineStart(firstLine + 1) : start, end: this.lineStart(lastLine) }
    let merged = before + text + this.lineWithEnd(lastLine).slice(end - this.lineStart(lastLine))
    // A line feed that comes to follow a lone carriage return joins it.
    if (firstLine > 0 && merged.startsWith('\n') && this.lineWithEnd(firstLine - 1).endsWith('\r')) {
      merged = this.lineWithEnd(--firstLine) + merged
    }
    const added = splitLines(merged)
    if (lastLine < this.lineCount - 1) added.pop()
    const removedLines = lastLine - firstLine + 1
    this.lines.splice(firstLine, removedLines, lengthsOf(added), added)
    this.lastLine = this.lastStart = 0
    const event = {
      start,
      end,
      inserted: text.length,
      firstLine,
      removedLines,
      addedLines: added.length,
      removedWholeLines,
    }
    this.spans.follow(event)
    return event
  }

  /** Returns the lines whose style changed. */
  setSpans(spans: Spans): LineRange[] {
    const differences = spans.differencesFrom(this.spans, this.length)
    this.currentSpans = spans
    const lines = differences.map(({ start, end }) => ({ start: this.lineAt(start), end: this.lineAt(end - 1) + 1 }))
    return mergeRanges(lines).map(({ start, end }) => ({ from: start, to: end - 1 }))
  }
}
