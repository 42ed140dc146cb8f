import type { Document } from '../model/document.js'
import type { FoldSpec } from './fold.js'

export interface NestedSpec {
  spec: FoldSpec
  startLine: number
  endLine: number
  parent?: NestedSpec
}

/**
 * Called when `later` starts inside `earlier` and ends past it. It throws, or shortens one of them so that they nest.
 */
export type CrossingPolicy = (earlier: NestedSpec, later: NestedSpec, document: Document) => void

export function endOn(fold: NestedSpec, line: number, document: Document): void {
  fold.endLine = line
  fold.spec = { ...fold.spec, end: document.lineEnd(line) }
}

/** Shortens whichever fold loses fewer lines by it. */
export const trimCrossing: CrossingPolicy = (earlier, later, document) => {
  if (earlier.endLine - later.startLine <= later.endLine - earlier.endLine) endOn(earlier, later.startLine, document)
  else endOn(later, earlier.endLine, document)
}

/** Sorts folds and finds their parents. One on a single line is dropped; of two that start on one line, the later stays. */
export function nest(specs: FoldSpec[], document: Document, onCrossing: CrossingPolicy): NestedSpec[] {
  const byStartLine = new Map<number, NestedSpec>()
  for (const spec of specs) {
    const [startLine, endLine] = [document.lineAt(spec.start), document.lineAt(spec.end ?? document.length)]
    if (endLine > startLine) byStartLine.set(startLine, { spec, startLine, endLine })
  }
  const folds = [...byStartLine.values()].sort((a, b) => a.startLine - b.startLine)
  let open: NestedSpec | undefined
  for (const fold of folds) {
    while (open && (open.endLine <= fold.startLine || open.endLine < fold.endLine)) {
      if (open.endLine <= fold.startLine) open = open.parent
      else onCrossing(open, fold, document)
    }
    fold.parent = open
    open = fold
  }
  return folds
}
