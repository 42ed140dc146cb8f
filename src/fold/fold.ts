import type { LineRange } from '../common/geometry.js'
import { firstIndex } from '../common/search.js'

/** A fold as it is sent and stored: offsets on its first and last line. Without `end` it runs to the end of the text. */
export interface FoldSpec {
  start: number
  end?: number
  collapsed: boolean
  kind: string
  collapsedText?: string
}

export interface FoldLines {
  startLine: number
  endLine: number
}

/** A region that, when collapsed, hides every line of it but the first. An edit may replace it with another object. */
export interface Fold extends Readonly<FoldLines> {
  readonly start: number
  readonly end: number
  readonly kind: string
  readonly collapsedText: string | undefined
  readonly placeholder: string
  collapsed: boolean
  /** Its place among all folds by start. */
  readonly index: number
  readonly parent: Fold | undefined
  readonly depth: number
  /** The index of the first fold after this one that is not inside it. */
  subtreeEnd: number
}

export const PLACEHOLDER = '…'

export const countStartingBefore = (sorted: Readonly<FoldLines>[], line: number): number =>
  firstIndex(sorted.length, (index) => sorted[index].startLine >= line)

/** Called when `later` starts inside `earlier` and ends past it. It throws, or shortens one so that they nest. */
export type CrossingPolicy<Lines extends FoldLines = FoldLines> = (earlier: Lines, later: Lines) => void

/** Shortens whichever fold loses fewer lines by it. */
export const trimCrossing: CrossingPolicy = (earlier, later) => {
  if (earlier.endLine - later.startLine <= later.endLine - earlier.endLine) earlier.endLine = later.startLine
  else later.endLine = earlier.endLine
}

/** Gives each fold its parent. They must be sorted, and start on different lines. */
export function nest<Lines extends FoldLines & { parent?: Lines }>(
  folds: Lines[],
  onCrossing: CrossingPolicy<Lines>,
): void {
  let open: Lines | undefined
  for (const fold of folds) {
    while (open && (open.endLine <= fold.startLine || open.endLine < fold.endLine)) {
      if (open.endLine <= fold.startLine) open = open.parent
      else onCrossing(open, fold)
    }
    fold.parent = open
    open = fold
  }
}

/** Extends each fold's `subtreeEnd` over its descendants. */
export function measureSubtrees(folds: Fold[]): void {
  for (let index = folds.length - 1; index >= 0; index--) {
    const { parent, subtreeEnd } = folds[index]
    if (parent) parent.subtreeEnd = Math.max(parent.subtreeEnd, subtreeEnd)
  }
}

/** The lines that a change to the folds hid, showed or marked differently. */
export interface FoldChange extends LineRange {
  /** Those among them, in order, on which a fold came, went, or changed its placeholder. */
  startLines: number[]
}

/** As much of a fold as a view shows. */
export type ShownFold = Pick<Fold, 'startLine' | 'endLine' | 'collapsed' | 'placeholder'>

/** How two sorted lists of folds show a text differently, apart from its `edited` lines. */
export function changeBetween(
  before: ShownFold[],
  after: ShownFold[],
  edited: LineRange = { from: 0, to: -1 },
): FoldChange | undefined {
  const startLines = changedStartLines(before, after).filter((line) => line < edited.from || line > edited.to)
  let from = startLines.at(0) ?? Infinity
  let to = startLines.at(-1) ?? -1
  // Both lists' edges, in one order, bound by turns the lines that just one of them hides.
  const edges = differentEdges(hiddenEdges(before), hiddenEdges(after))
  for (let at = 0; at < edges.length; at += 2) {
    const first = edges[at] < edited.from ? edges[at] : Math.max(edges[at], edited.to + 1)
    const last = edges[at + 1] - 1 > edited.to ? edges[at + 1] - 1 : Math.min(edges[at + 1], edited.from) - 1
    if (first > last) continue
    from = Math.min(from, first)
    to = Math.max(to, last)
  }
  return from <= to ? { from, to, startLines } : undefined
}

function changedStartLines(before: ShownFold[], after: ShownFold[]): number[] {
  const lines: number[] = []
  for (let i = 0, j = 0; i < before.length || j < after.length;) {
    const old = i < before.length ? before[i].startLine : Infinity
    const now = j < after.length ? after[j].startLine : Infinity
    const isSame =
      old === now && before[i].collapsed === after[j].collapsed && before[i].placeholder === after[j].placeholder
    if (!isSame) lines.push(Math.min(old, now))
    if (old <= now) i++
    if (now <= old) j++
  }
  return lines
}

/** The first line of each hidden stretch, and the line after its last. */
function hiddenEdges(folds: ShownFold[]): number[] {
  const edges: number[] = []
  let past = 0
  for (const fold of folds) {
    if (!fold.collapsed) continue
    const first = Math.max(past, fold.startLine + 1)
    if (first <= fold.endLine) edges.push(first, (past = fold.endLine + 1))
  }
  return edges
}

/** Merges two sorted lists, leaving out what both have. */
function differentEdges(ours: number[], theirs: number[]): number[] {
  const edges: number[] = []
  for (let i = 0, j = 0; i < ours.length || j < theirs.length;) {
    if (j === theirs.length || (i < ours.length && ours[i] < theirs[j])) edges.push(ours[i++])
    else if (i === ours.length || theirs[j] < ours[i]) edges.push(theirs[j++])
    else {
      i++
      j++
    }
  }
  return edges
}
