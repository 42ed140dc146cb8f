import type { Source } from './source.js'

export type FoldKind = 'code' | 'comment' | 'imports' | 'region'

/** `start` and `end` are offsets on the first and the last line. */
export interface FoldRegion {
  start: number
  end: number
  startLine: number
  endLine: number
  kind: FoldKind
}

/** Of the regions that start on one line, that of the highest rank becomes the fold, or else the longest. */
export const RANK = { lowest: 0, list: 1, block: 2, highest: 3 } as const

interface Candidate extends FoldRegion {
  rank: number
}

/** Takes regions in any order, overlapping or not, and makes a proper tree of them. */
export class RegionSet {
  private readonly byStartLine: (Candidate | undefined)[]

  constructor(readonly source: Source) {
    this.byStartLine = new Array<undefined>(source.lineCount)
  }

  add(start: number, end: number, kind: FoldKind, rank: number = RANK.block): void {
    const startLine = this.source.lineAt(start)
    if (end <= this.source.lineEnd(startLine)) return
    const rival = this.byStartLine[startLine]
    if (rival && (rival.rank > rank || (rival.rank === rank && rival.end > end))) return
    this.byStartLine[startLine] = { start, end, startLine, endLine: this.source.lineAt(end), kind, rank }
  }

  /** Sorted by start, and nested by line. */
  toFolds(): FoldRegion[] {
    this.keepFirstLinesVisible()
    const folds: FoldRegion[] = []
    const open: FoldRegion[] = []
    for (const candidate of this.byStartLine) {
      if (!candidate) continue
      const { start, end, startLine, endLine, kind } = candidate
      const fold = { start, end, startLine, endLine, kind }
      this.resolveCrossings(fold, open)
      open.push(fold)
      folds.push(fold)
    }
    return folds.filter((fold) => fold.endLine > fold.startLine)
  }

  /** Leaves in `open` only the folds that hold `fold`, shortening it or them where they cross. */
  private resolveCrossings(fold: FoldRegion, open: FoldRegion[]): void {
    let cutLine = fold.startLine - 1
    for (let outer = open.at(-1); outer && outer.endLine < fold.endLine; outer = open.at(-1)) {
      const crosses = outer.endLine > fold.startLine
      // Markers can be put anywhere, so where a marked region crosses the code's own structure, it gives way.
      if (crosses && fold.kind === 'region') return this.endOn(fold, outer.endLine)
      if (crosses) this.endOn(outer, cutLine)
      else cutLine = Math.max(cutLine, outer.endLine)
      open.pop()
    }
  }

  /** In `} else {` the line belongs to the fold that it opens, so the one that it closes stops short of it. */
  private keepFirstLinesVisible(): void {
    for (let line = this.byStartLine.length - 1; line >= 0; line--) {
      const region = this.byStartLine[line]
      if (!region) continue
      if (this.byStartLine[region.endLine]) this.endOn(region, region.endLine - 1)
      if (region.endLine <= line) this.byStartLine[line] = undefined
    }
  }

  private endOn(region: FoldRegion, line: number): void {
    region.endLine = line
    region.end = this.source.lineEnd(line)
  }
}
