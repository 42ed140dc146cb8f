import type { Document, DocumentEvent } from '../model/document.js'
import { FoldDetector } from './detect/detector.js'
import { LINE_END, type Region } from './detect/regions.js'
import { FoldTree } from './fold-tree.js'
import {
  changeBetween,
  countStartingBefore,
  measureSubtrees,
  nest,
  PLACEHOLDER,
  type Fold,
  type FoldChange,
} from './fold.js'

/** Which of the detected folds are collapsed: those that any key names. */
export interface Collapse {
  depth?: number
  kinds?: string[]
  lines?: number[]
}

/** A fold that was detected or given, in the tree that holds both. */
class MergedFold implements Fold {
  startLine: number
  readonly kind: string
  readonly isGiven: boolean
  readonly collapsedText: string | undefined
  readonly placeholder: string
  endLine: number
  collapsed: boolean
  index = 0
  parent: MergedFold | undefined
  depth = 0
  subtreeEnd = 0

  constructor(
    private readonly detector: FoldDetector,
    private readonly origin: Fold | Region,
  ) {
    const given = 'collapsed' in origin ? origin : undefined
    this.isGiven = given !== undefined
    this.startLine = origin.startLine
    this.endLine = origin.endLine
    this.kind = origin.kind
    this.collapsed = given?.collapsed ?? false
    this.collapsedText = given?.collapsedText
    this.placeholder = given?.placeholder ?? PLACEHOLDER
  }

  get start(): number {
    const { start } = this.origin
    return typeof start === 'number' ? start : this.detector.offsetOf(this.startLine, start)
  }

  get end(): number {
    const end = this.endLine === this.origin.endLine ? this.origin.end : LINE_END
    return typeof end === 'number' ? end : this.detector.offsetOf(this.endLine, end)
  }
}

/** The folds detected in a document, some of them collapsed, under those that were given. Always as if found afresh. */
export class DetectedFolds extends FoldTree<MergedFold> {
  private readonly detector: FoldDetector
  private hasGiven = false

  constructor(
    document: Document,
    readonly language: string | undefined,
    private given: FoldTree,
    private readonly collapse: Collapse = {},
  ) {
    super()
    this.detector = new FoldDetector(document, language)
    this.folds = this.merge(this.detector.regions, 0)
  }

  /** How many were detected, before the given ones joined them. */
  get detectedCount(): number {
    return this.detector.regions.length
  }

  /** About how much memory it holds. */
  get bytes(): number {
    return this.detector.bytes + 150 * this.folds.length
  }

  /** The given folds must have followed the edit first. */
  follow(event: DocumentEvent): FoldChange | undefined {
    const redetected = this.detector.follow(event)
    // Given folds can change lines only if the edit touches a line end.
    if (!redetected && event.addedLines === 1) return undefined
    const edited = { from: event.firstLine, to: event.firstLine + event.addedLines - 1 }
    const gained = event.addedLines - event.removedLines
    // A given fold may lie across any lines, and a fold is collapsed by its line only while it stays there.
    const isLocal = redetected && !this.hasGiven && (gained === 0 || !this.collapse.lines?.length)
    const { from, to } = isLocal ? redetected : { from: 0, to: Infinity }
    const { folds, detector } = this
    const [first, past] = [this.countBefore(from), this.countBefore(to + 1 - gained)]
    for (let index = first; gained !== 0 && index < folds.length; index++) move(folds[index], edited.from, gained)
    const { regions } = detector
    const merged = this.merge(
      regions.slice(countStartingBefore(regions, from), countStartingBefore(regions, to + 1)),
      first,
    )
    for (let index = past, added = merged.length - (past - first); added !== 0 && index < folds.length; index++) {
      folds[index].index += added
      folds[index].subtreeEnd += added
    }
    this.folds = folds.slice(0, first).concat(merged, folds.slice(past))
    return changeBetween(folds.slice(first, past), merged, edited)
  }

  /** Follows the toggle of a given fold, which changes no fold's lines. */
  followToggle({ startLine, endLine, collapsed }: Fold): FoldChange {
    this.folds[this.countBefore(startLine)].collapsed = collapsed
    this.hiddenLineCounts = undefined
    return { from: startLine, to: endLine, startLines: [startLine] }
  }

  /** Takes other given folds. */
  setGiven(given: FoldTree): FoldChange | undefined {
    const before = this.folds
    this.given = given
    this.folds = this.merge(this.detector.regions, 0)
    return changeBetween(before, this.folds)
  }

  /** Makes a tree of the regions and all the given folds, numbered from `firstIndex`. */
  private merge(regions: Region[], firstIndex: number): MergedFold[] {
    const { detector } = this
    const given = this.given.folds.map((fold) => new MergedFold(detector, fold))
    const folds: MergedFold[] = []
    let next = 0
    for (const region of regions) {
      while (next < given.length && given[next].startLine <= region.startLine) folds.push(given[next++])
      if (folds.at(-1)?.startLine !== region.startLine) folds.push(new MergedFold(detector, region))
    }
    while (next < given.length) folds.push(given[next++])
    // A detected fold gives way to one that was given.
    nest(folds, (earlier, later) => {
      if (earlier.isGiven) later.endLine = earlier.endLine
      else earlier.endLine = later.startLine
    })
    const { depth = Infinity, kinds = [] } = this.collapse
    const lines = new Set(this.collapse.lines)
    folds.forEach((fold, index) => {
      fold.index = firstIndex + index
      fold.subtreeEnd = fold.index + 1
      fold.depth = fold.parent ? fold.parent.depth + 1 : 0
      if (!fold.isGiven) fold.collapsed = fold.depth >= depth || kinds.includes(fold.kind) || lines.has(fold.startLine)
    })
    measureSubtrees(folds)
    this.hasGiven = given.length > 0
    this.hiddenLineCounts = undefined
    return folds
  }
}

/** Puts a fold on the lines to which an edit from `line` on has moved it. */
function move(fold: MergedFold, line: number, gained: number): void {
  if (fold.startLine >= line) fold.startLine = Math.max(line, fold.startLine + gained)
  if (fold.endLine >= line) fold.endLine = Math.max(line, fold.endLine + gained)
}
