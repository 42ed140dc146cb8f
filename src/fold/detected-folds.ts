import type { LineRange } from '../common/geometry.js'
import type { Document, DocumentEvent } from '../model/document.js'
import { FoldDetector } from './detect/detector.js'
import { LINE_END, type Region } from './detect/regions.js'
import { FoldTree } from './fold-tree.js'
import { changeBetween, nest, PLACEHOLDER, type Fold, type FoldChange, type ShownFold } from './fold.js'

/** Which of the detected folds are collapsed: those that any key names. */
export interface Collapse {
  depth?: number
  kinds?: string[]
  lines?: number[]
}

/** A fold that was detected or given, in the tree that holds both. */
class MergedFold implements Fold {
  readonly startLine: number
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

  constructor(
    private readonly document: Document,
    readonly language: string | undefined,
    private given: FoldTree,
    private readonly collapse: Collapse = {},
  ) {
    super()
    this.detector = new FoldDetector(document, language)
    this.merge()
  }

  /** How many were detected, before the given ones joined them. */
  get detectedCount(): number {
    return this.detector.regions.length
  }

  /** About how much memory it holds. */
  get bytes(): number {
    return 150 * this.document.lineCount + 300 * this.folds.length
  }

  /** The given folds must have followed the edit first. */
  follow(event: DocumentEvent): FoldChange | undefined {
    const isRedetected = this.detector.follow(event)
    // Given folds can change lines only if the edit touches a line end.
    if (!isRedetected && event.addedLines === 1) return undefined
    const edited = { from: event.firstLine, to: event.firstLine + event.addedLines - 1 }
    const before = moved(this.folds, edited, event.addedLines - event.removedLines)
    this.merge()
    return changeBetween(before, this.folds, edited)
  }

  /** Takes other given folds, or the same ones after a toggle. */
  setGiven(given: FoldTree): FoldChange | undefined {
    const before = this.folds
    this.given = given
    this.merge()
    return changeBetween(before, this.folds)
  }

  private merge(): void {
    const { detector } = this
    const given = this.given.folds.map((fold) => new MergedFold(detector, fold))
    const folds: MergedFold[] = []
    let next = 0
    for (const region of this.detector.regions) {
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
      fold.index = index
      fold.subtreeEnd = index + 1
      fold.depth = fold.parent ? fold.parent.depth + 1 : 0
      if (!fold.isGiven) fold.collapsed = fold.depth >= depth || kinds.includes(fold.kind) || lines.has(fold.startLine)
    })
    this.setFolds(folds)
  }
}

/** The folds on the lines to which an edit has moved them. */
function moved(folds: ShownFold[], edited: LineRange, addedLines: number): ShownFold[] {
  if (addedLines === 0) return folds
  const move = (line: number): number => (line < edited.from ? line : Math.max(edited.from, line + addedLines))
  return folds.map(({ startLine, endLine, collapsed, placeholder }) => ({
    startLine: move(startLine),
    endLine: move(endLine),
    collapsed,
    placeholder,
  }))
}
