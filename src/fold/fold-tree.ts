import type { LineRange } from '../common/geometry.js'
import type { DocumentEvent } from '../model/document.js'
import { countStartingBefore, type Fold, type FoldChange } from './fold.js'

/** The folds of a document as a view reads them: a tree, kept as a list in order of start. */
export abstract class FoldTree<Member extends Fold = Fold> {
  folds: Member[] = []
  protected hiddenLineCounts: number[] | undefined

  /** Follows an edit that the document has just made. Returns what changed apart from the edited lines, if anything. */
  abstract follow(event: DocumentEvent): FoldChange | undefined

  foldStartingOn(line: number): Member | undefined {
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

  /** The lines of each fold that only one of the two has, or that they show differently. */
  differencesFrom(other: FoldTree): LineRange[] {
    const looks = (tree: FoldTree): Map<string, LineRange> =>
      new Map(
        tree.folds.map(({ startLine: from, endLine: to, collapsed, placeholder }) => [
          collapsed ? `${from} ${to} ${placeholder}` : `${from}`,
          { from, to },
        ]),
      )
    const [ours, theirs] = [looks(this), looks(other)]
    return [...ours, ...theirs].filter(([look]) => ours.has(look) !== theirs.has(look)).map(([, lines]) => lines)
  }

  /** How many folds start on a line before `line`. */
  protected countBefore(line: number): number {
    return countStartingBefore(this.folds, line)
  }
}
