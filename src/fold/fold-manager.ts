import type { Document, DocumentEvent } from '../model/document.js'
import { Positions } from '../model/positions.js'
import { FoldTree } from './fold-tree.js'
import {
  changeBetween,
  measureSubtrees,
  nest,
  PLACEHOLDER,
  trimCrossing,
  type CrossingPolicy,
  type Fold,
  type FoldChange,
  type FoldLines,
  type FoldSpec,
} from './fold.js'

/** The sticky ends that the folds of one document share. */
interface FoldAnchors {
  document: Document
  starts: Positions
  ends: Positions
}

/** A fold whose ends stick to their text. */
class StickyFold implements Fold {
  readonly kind: string
  readonly collapsedText: string | undefined
  readonly depth: number
  collapsed: boolean
  subtreeEnd: number

  /** `index` is its start's rank. An open end has no rank. */
  constructor(
    spec: FoldSpec,
    readonly index: number,
    readonly parent: Fold | undefined,
    private readonly endRank: number | undefined,
    private readonly anchors: FoldAnchors,
  ) {
    this.kind = spec.kind
    this.collapsedText = spec.collapsedText
    this.collapsed = spec.collapsed
    this.depth = parent ? parent.depth + 1 : 0
    this.subtreeEnd = index + 1
  }

  get start(): number {
    return this.anchors.starts.offsetOf(this.index)
  }

  get end(): number {
    return this.endRank === undefined ? this.anchors.document.length : this.anchors.ends.offsetOf(this.endRank)
  }

  get startLine(): number {
    return this.anchors.document.lineAt(this.start)
  }

  get endLine(): number {
    return this.anchors.document.lineAt(this.end)
  }

  get placeholder(): string {
    return this.collapsedText ?? PLACEHOLDER
  }

  toSpec(): FoldSpec {
    const { start, collapsed, kind, collapsedText } = this
    return { start, end: this.endRank === undefined ? undefined : this.end, collapsed, kind, collapsedText }
  }
}

interface NestedSpec extends FoldLines {
  spec: FoldSpec
  parent?: NestedSpec
}

/** Sorts folds and finds their parents. One on a single line is dropped; of two that start on one line, the later stays. */
function nestSpecs(specs: FoldSpec[], document: Document, onCrossing: CrossingPolicy): NestedSpec[] {
  const byStartLine = new Map<number, NestedSpec>()
  for (const spec of specs) {
    const [startLine, endLine] = [document.lineAt(spec.start), document.lineAt(spec.end ?? document.length)]
    if (endLine > startLine) byStartLine.set(startLine, { spec, startLine, endLine })
  }
  const folds = [...byStartLine.values()].sort((a, b) => a.startLine - b.startLine)
  nest(folds, (earlier, later) => {
    const { endLine } = earlier
    onCrossing(earlier, later)
    const shortened = earlier.endLine < endLine ? earlier : later
    shortened.spec = { ...shortened.spec, end: document.lineEnd(shortened.endLine) }
  })
  return folds
}

/** The folds that were sent or stored. They move with their text. */
export class FoldManager extends FoldTree<StickyFold> {
  private foldsByEnd: StickyFold[] = []
  /** Made with its first folds. */
  private anchors!: FoldAnchors

  constructor(
    private readonly document: Document,
    specs: FoldSpec[],
    onCrossing: CrossingPolicy = trimCrossing,
  ) {
    super()
    if (specs.length > 0) this.build(nestSpecs(specs, document, onCrossing))
  }

  toggle(fold: Fold): void {
    fold.collapsed = !fold.collapsed
    this.hiddenLineCounts = undefined
  }

  follow(event: DocumentEvent): FoldChange | undefined {
    if (this.folds.length === 0) return undefined
    const { starts, ends } = this.anchors
    const removed = this.removedBy(event)
    starts.follow(event)
    ends.follow(event)
    if (event.removedLines === 1 && event.addedLines === 1) return undefined
    this.hiddenLineCounts = undefined
    if (removed.size === 0 && this.stillNests(event)) return undefined
    const before = this.folds
    const specs = before.filter((fold) => !removed.has(fold)).map((fold) => fold.toSpec())
    this.build(nestSpecs(specs, this.document, trimCrossing))
    return changeBetween(before, this.folds, { from: event.firstLine, to: event.firstLine + event.addedLines - 1 })
  }

  /** The folds whose first line the edit removed whole. Their starts must not have moved yet. */
  private removedBy({ removedWholeLines: { start, end } }: DocumentEvent): Set<StickyFold> {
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
    const nested = nestSpecs(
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

  protected override countBefore(line: number): number {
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
    const made = new Map<NestedSpec | undefined, StickyFold>()
    const folds = nested.map((entry, index) => {
      const fold = new StickyFold(entry.spec, index, made.get(entry.parent), endRanks.get(entry), this.anchors)
      made.set(entry, fold)
      return fold
    })
    measureSubtrees(folds)
    this.folds = folds
    this.foldsByEnd = byEnd.map((entry) => made.get(entry)!)
  }
}
