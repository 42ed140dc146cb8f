import type { LineRange } from '../../common/geometry.js'
import type { Document, DocumentEvent } from '../../model/document.js'
import { countStartingBefore } from '../fold.js'
import { foldRulesOf, type FoldRules } from './languages/index.js'
import { checkMarkCount, firstFrame, Lexer, type Frame, type Line } from './lexer.js'
import { findPairs, findRuns } from './pairs.js'
import { RegionSet, type Anchor, type Region } from './regions.js'

/** Finds a document's foldable regions, and keeps what it read of each line so as to follow edits. */
export class FoldDetector {
  /** Sorted by start, at most one to a start line, each over several lines, and nested by line. */
  regions: Region[]
  private readonly rules: FoldRules
  private lines: Line[] = []
  private markCount: number

  constructor(
    private readonly document: Document,
    language: string | undefined,
  ) {
    this.rules = foldRulesOf(language)
    const lexer = new Lexer(firstFrame(this.rules.mode))
    for (let line = 0; line < document.lineCount; line++) this.lines.push(lexer.readLine(document.lineText(line)))
    this.markCount = lexer.markCount
    this.regions = this.findRegions(this.lines)
  }

  /** About how much memory it holds. */
  get bytes(): number {
    return 100 * this.lines.length + 130 * this.markCount + 80 * this.regions.length
  }

  /** Follows an edit that the document has just made. Returns the lines whose regions were found again, if any. */
  follow({ firstLine, removedLines, addedLines }: DocumentEvent): LineRange | undefined {
    const { document, lines } = this
    const frameBefore = (line: number): Frame => (line > 0 ? lines[line - 1].frame : firstFrame(this.rules.mode))
    const lexer = new Lexer(frameBefore(firstLine))
    const gained = addedLines - removedLines
    const read: Line[] = []
    const different = new Map<Frame, Frame>()
    let past = firstLine
    // Past the edit, a line that starts in the state in which it did before reads as it did before.
    do read.push(lexer.readLine(document.lineText(past++)))
    while (
      past < document.lineCount &&
      (read.length < addedLines || !isSameState(lexer.frame, frameBefore(past - gained), different))
    )
    if (gained === 0 && read.every((line, index) => isSameShape(line, lines[firstLine + index]))) {
      read.forEach((line, index) => update(lines[firstLine + index], line))
      return undefined
    }
    for (let line = firstLine; line < past - gained; line++) this.markCount -= lines[line].marks.length
    checkMarkCount((this.markCount += lexer.markCount))
    this.lines = lines.slice(0, firstLine).concat(read, lines.slice(past - gained))
    return this.findAround(firstLine, past, gained)
  }

  offsetOf(line: number, anchor: Anchor): number {
    const text = this.document.lineText(line)
    let column = Math.min(text.length, 'before' in anchor ? anchor.before.column : anchor.column)
    if ('before' in anchor) while (column > 0 && text.charCodeAt(column - 1) <= 0x20) column--
    return this.document.lineStart(line) + column
  }

  /** Finds the regions again from the top-level line before some new lines to the one after them. */
  private findAround(first: number, past: number, gained: number): LineRange {
    const { lines, regions } = this
    let from = Math.max(0, first - 1)
    while (from > 0 && !lines[from].isTopLevel) from--
    while (past < lines.length && !lines[past].isTopLevel) past++
    let found = this.findRegions(lines.slice(from, past + 1))
    // What the edit left open changes all that follows.
    if (past < lines.length && !lines[past].isTopLevel) {
      past = lines.length
      found = this.findRegions(lines.slice(from))
    }
    const later = regions.slice(countStartingBefore(regions, past - gained))
    this.regions = regions.slice(0, countStartingBefore(regions, from)).concat(shift(found, from), shift(later, gained))
    return { from, to: past - 1 }
  }

  private findRegions(lines: Line[]): Region[] {
    const regions = new RegionSet(lines)
    const depths = findPairs(regions, this.rules.bracketsFold)
    findRuns(regions, depths)
    for (const findBlocks of this.rules.blocks) findBlocks(regions, depths)
    return regions.toTree()
  }
}

function shift(regions: Region[], lines: number): Region[] {
  if (lines === 0) return regions
  for (const region of regions) {
    region.startLine += lines
    region.endLine += lines
  }
  return regions
}

/** `different` holds the pairs already found to differ, so that deep stacks are not walked again for every line. */
function isSameState(ours: Frame, theirs: Frame, different: Map<Frame, Frame>): boolean {
  let a: Frame | undefined = ours
  let b: Frame | undefined = theirs
  for (; a && b && a !== b; a = a.parent, b = b.parent) {
    const isKnown = different.get(a) === b
    // If this pair turns out to be the same, there is no later call to mislead.
    different.set(a, b)
    if (isKnown || a.mode !== b.mode || a.code !== b.code || a.close !== b.close || a.until?.source !== b.until?.source)
      return false
  }
  return a === b
}

/** Whether the two lines make the same folds, wherever on them their marks are. */
function isSameShape(a: Line, b: Line): boolean {
  if (a.role !== b.role || a.indent !== b.indent || a.marks.length !== b.marks.length) return false
  return a.marks.every(({ type, name, opens, column }, index) => {
    const other = b.marks[index]
    const isAsFarIn = column > a.column === other.column > b.column
    return type === other.type && name === other.name && opens === other.opens && isAsFarIn
  })
}

/** Regions are anchored to the line and its marks, so these stay, and move. */
function update(line: Line, { column, marks, frame }: Line): void {
  line.column = column
  line.frame = frame
  line.marks.forEach((mark, index) => (mark.column = marks[index].column))
}
