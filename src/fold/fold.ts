import type { Document } from '../model/document.js'
import type { Positions } from '../model/positions.js'

/** A fold as it is sent and stored: offsets on its first and last line. Without `end` it runs to the end of the text. */
export interface FoldSpec {
  start: number
  end?: number
  collapsed: boolean
  kind: string
  collapsedText?: string
}

/** The sticky ends that the folds of one document share. */
export interface FoldAnchors {
  document: Document
  starts: Positions
  ends: Positions
}

/** A region that, when collapsed, hides every line of it but the first. */
export class Fold {
  readonly kind: string
  readonly collapsedText: string | undefined
  readonly depth: number
  collapsed: boolean
  /** The index of the first fold after this one that is not inside it. */
  subtreeEnd: number

  /** `index` is its place among all folds by start, and so its start's rank. An open end has no rank. */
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
    return this.collapsedText ?? '…'
  }

  toSpec(): FoldSpec {
    const { start, collapsed, kind, collapsedText } = this
    return { start, end: this.endRank === undefined ? undefined : this.end, collapsed, kind, collapsedText }
  }
}
