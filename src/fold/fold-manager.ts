import type { LineRange } from '../common/geometry.js'
import type { Document, DocumentEvent } from '../model/document.js'
import { Positions } from '../model/positions.js'
import { Fold, type FoldAnchors, type FoldSpec } from './fold.js'
import { nest, trimCrossing, type CrossingPolicy, type NestedSpec } from './nesting.js'

/** The folds of a document: a tree, kept as a list in order of start. */
export class FoldManager {
  folds: Fold[] = []
  private foldsByEnd: Fold[] = []
  private anchors!: FoldAnchors
  private hiddenLineCounts: number[] | undefined

  constructor(
    private readonly document: Document,
    specs: FoldSpec[],
    onCrossing: CrossingPolicy = trimCrossing,
  ) {
    this.build(nest(specs, document, onCrossing))
  }

  foldStartingOn(line: number): Fold | undefined {
    const index = this.countBefore(line)
    return index < this.folds.length && this.folds[index].startLine === line ? this.folds[index] : undefined
  }

  /** The stretches of hidden lines that reach into `lines`, in order. */
  hiddenRanges(lines: LineRange): LineRange[] {
    let index = this.countBefore(lines.from)
    const past = this.countBefore(lines.to)
    // Start from the outermost collapsed fold around the first line, if there is one.
    for (let fold: Fold | undefined = this.folds[index - 1]; fold; fold = fold.parent) {
      if (fold.collapsed && fold.endLine >= lines.from) index = fold.index
    }
    const ranges: LineRange[] = []
    while (index < past) {
      const fold = this.folds[index]
      if (fold.collapsed) ranges.push({ from: fold.startLine + 1, to: fold.endLine })
      index = fold.collapsed ? fold.subtreeEnd : index + 1
    }
    return ranges
  }

  /** How many lines are hidden under a fold now: all of them if it is collapsed, else those that its children hide. */
  collapsedLineCount(fold: Fold): number {
    if (!this.hiddenLineCounts) {
      const counts = (this.hiddenLineCounts = this.folds.map(() => 0))
      for (const { index, parent, collapsed, startLine, endLine } of this.folds.toReversed()) {
        if (collapsed) counts[index] = endLine - startLine
        if (parent) counts[parent.index] += counts[index]
      }
    }
    return this.hiddenLineCounts[fold.index]
  }

  toggle(fold: Fold): void {
    fold.collapsed = !fold.collapsed
    this.hiddenLineCounts = undefined
  }

  /** The lines of each fold that only one of the two has, or that they show differently. */
  differencesFrom(other: FoldManager): LineRange[] {
    const looks = (manager: FoldManager): Map<string, LineRange> =>
      new Map(
        manager.folds.map(({ startLine: from, endLine: to, collapsed, placeholder }) => [
          collapsed ? `${from} ${to} ${placeholder}` : `${from}`,
          { from, to },
        ]),
      )
    const [ours, theirs] = [looks(this), looks(other)]
    return [...ours, ...theirs].filter(([look]) => ours.has(look) !== theirs.has(look)).map(([, lines]) => lines)
  }

  /** Moves the folds with an edit that the document has just made. Returns whether any went away or was reshaped. */
  follow(event: DocumentEvent): boolean {
    if (this.folds.length === 0) return false
    const { starts, ends } = this.anchors
    const beheaded = this.beheadedBy(event)
    starts.follow(event)
    ends.follow(event)
    if (event.removedLines === 1 && event.addedLines === 1) return false
    this.hiddenLineCounts = undefined
    if (beheaded.size === 0 && this.stillNests(event)) return false
    const specs = this.folds.filter((fold) => !beheaded.has(fold)).map((fold) => fold.toSpec())
    this.build(nest(specs, this.document, trimCrossing))
    return true
  }

  /** The folds whose first line the edit removed whole. Their starts must not have moved yet. */
  private beheadedBy({ removedWholeLines: { start, end } }: DocumentEvent): Set<Fold> {
    const { starts } = this.anchors
    return new Set(start < end ? this.folds.slice(starts.countUpTo(start - 1), starts.countUpTo(end - 1)) : [])
  }

  /** Only folds with an end on the edited lines can have come to cross, coincide or lie on one line. */
  private stillNests({ firstLine, addedLines }: DocumentEvent): boolean {
    const { document } = this
    const { ends } = this.anchors
    const pastLine = firstLine + addedLines
    const isAtEnd = pastLine >= document.lineCount
    const pastEnd = isAtEnd ? this.folds.length : ends.countUpTo(document.lineStart(pastLine) - 1)
    const touched = new Set([
      ...this.folds.slice(this.countBefore(firstLine), this.countBefore(pastLine)),
      ...this.foldsByEnd.slice(ends.countUpTo(document.lineStart(firstLine) - 1), pastEnd),
    ])
    const folds = [...touched].sort((a, b) => a.index - b.index)
    let crosses = false
    const nested = nest(
      folds.map((fold) => fold.toSpec()),
      document,
      (...crossing) => {
        crosses = true
        trimCrossing(...crossing)
      },
    )
    const isInside = (inner: number, outer: number): boolean => folds[inner].index < folds[outer].subtreeEnd
    const keepsItsPlace = (fold: NestedSpec, at: number): boolean =>
      at === 0 || (fold.parent === nested[at - 1]) === isInside(at, at - 1)
    return !crosses && nested.length === folds.length && nested.every(keepsItsPlace)
  }

  /** How many folds start on a line before `line`. */
  private countBefore(line: number): number {
    if (this.folds.length === 0 || line >= this.document.lineCount) return this.folds.length
    return this.anchors.starts.countUpTo(this.document.lineStart(line) - 1)
  }

  private build(nested: NestedSpec[]): void {
    const endOf = ({ spec }: NestedSpec): number => spec.end ?? Number.MAX_SAFE_INTEGER
    const byEnd = nested.toSorted((a, b) => endOf(a) - endOf(b))
    const closed = byEnd.filter(({ spec }) => spec.end !== undefined)
    const endRanks = new Map(closed.map((fold, rank) => [fold, rank]))
    this.anchors = {
      document: this.document,
      // Text typed at either end stays outside the fold.
      starts: new Positions(
        nested.map(({ spec }) => spec.start),
        'after',
      ),
      ends: new Positions(closed.map(endOf), 'before'),
    }
    const made = new Map<NestedSpec | undefined, Fold>()
    this.folds = nested.map((entry, index) => {
      const fold = new Fold(entry.spec, index, made.get(entry.parent), endRanks.get(entry), this.anchors)
      made.set(entry, fold)
      return fold
    })
    for (const { parent, subtreeEnd } of this.folds.toReversed()) {
      if (parent) parent.subtreeEnd = Math.max(parent.subtreeEnd, subtreeEnd)
    }
    this.foldsByEnd = byEnd.map((entry) => made.get(entry)!)
  }
}
