import type { Line, Mark } from './lexer.js'

export type FoldKind = 'code' | 'comment' | 'imports' | 'region'

/** A column, or the end of the text `before` one. Lines and marks are anchors, and stay so while their text is edited. */
export type Anchor = { readonly column: number } | { readonly before: { readonly column: number } }

export const LINE_START = { column: 0 }
export const LINE_END = { column: Infinity }
export const TEXT_END: Anchor = { before: LINE_END }

export interface Place {
  line: number
  anchor: Anchor
}

/** Of the regions that start on one line, that of the highest rank becomes the fold, or else the longest. */
export const RANK = { lowest: 0, list: 1, block: 2, highest: 3 } as const

export interface Region {
  startLine: number
  readonly start: Anchor
  endLine: number
  end: Anchor
  readonly kind: FoldKind
  readonly rank: number
}

/** Takes regions in any order, overlapping or not, and makes a proper tree of them. */
export class RegionSet {
  private readonly byStartLine: (Region | undefined)[]

  constructor(readonly lines: Line[]) {
    this.byStartLine = new Array<undefined>(lines.length)
  }

  add(from: Place, to: Place, kind: FoldKind, rank: number = RANK.block): void {
    if (to.line <= from.line) return
    const rival = this.byStartLine[from.line]
    if (rival && (rival.rank > rank || (rival.rank === rank && rival.endLine > to.line))) return
    this.byStartLine[from.line] = {
      startLine: from.line,
      start: from.anchor,
      endLine: to.line,
      end: to.anchor,
      kind,
      rank,
    }
  }

  /** Where the text ends before a line or a mark on it, once white space and blank lines are left off. */
  textEndBefore(line: number, mark?: Mark): Place {
    if (mark && mark.column > this.lines[line].column) return { line, anchor: { before: mark } }
    do line--
    while (line > 0 && this.lines[line].role === 'blank')
    return { line, anchor: TEXT_END }
  }

  /** Sorted by start, at most one to a start line, each over several lines, and nested by line. */
  toTree(): Region[] {
    this.keepFirstLinesVisible()
    const regions: Region[] = []
    const open: Region[] = []
    for (const region of this.byStartLine) {
      if (!region) continue
      resolveCrossings(region, open)
      open.push(region)
      regions.push(region)
    }
    return regions.filter((region) => region.endLine > region.startLine)
  }

  /** In `} else {` the line belongs to the fold that it opens, so the one that it closes stops short of it. */
  private keepFirstLinesVisible(): void {
    for (let line = this.byStartLine.length - 1; line >= 0; line--) {
      const region = this.byStartLine[line]
      if (!region) continue
      if (this.byStartLine[region.endLine]) endOn(region, region.endLine - 1)
      if (region.endLine <= line) this.byStartLine[line] = undefined
    }
  }
}

/** Leaves in `open` only the regions that hold `region`, shortening it or them where they cross. */
function resolveCrossings(region: Region, open: Region[]): void {
  let cutLine = region.startLine - 1
  for (let outer = open.at(-1); outer && outer.endLine < region.endLine; outer = open.at(-1)) {
    const crosses = outer.endLine > region.startLine
    // Markers can be put anywhere, so where a marked region crosses the code's own structure, it gives way.
    if (crosses && region.kind === 'region') return endOn(region, outer.endLine)
    if (crosses) endOn(outer, cutLine)
    else cutLine = Math.max(cutLine, outer.endLine)
    open.pop()
  }
}

function endOn(region: Region, line: number): void {
  region.endLine = line
  region.end = LINE_END
}
