import type { Fold } from '../fold/fold.js'
import { FoldManager } from '../fold/fold-manager.js'
import type { FoldTree } from '../fold/fold-tree.js'
import type { Document } from '../model/document.js'
import { OffsetIndex, type WideUnit } from '../model/offset-index.js'
import type { Spans } from '../model/spans.js'
import { Highlighter } from '../formats/syntax/highlighter.js'
import type { SyntaxContext } from '../formats/syntax/syntax-context.js'
import type { RootView } from '../view/root-view.js'

const MAX_VIEWS = 3
const MAX_HIGHLIGHTERS = 2

/** Gives the entry for `key`, made if need be, and keeps only the `max` used last. */
function recent<Value>(entries: Map<string, Value>, key: string, max: number, make: () => Value): Value {
  const value = entries.get(key) ?? make()
  entries.delete(key)
  entries.set(key, value)
  if (entries.size > max) entries.delete(entries.keys().next().value!)
  return value
}

/** A document with its folds, and all that has been worked out from them. Every change goes through here to reach it all. */
export class OpenDocument {
  folds: FoldManager
  language: string | undefined
  /** How many changes it has had, which tells whether a failed request left it as it was. */
  changes = 0
  private readonly views = new Map<string, RootView>()
  private readonly highlighters = new Map<string, Highlighter>()
  private readonly offsetIndexes = new Map<WideUnit, OffsetIndex>()

  constructor(
    readonly document: Document,
    /** Whether it outlives the request that opened it. */
    readonly isStored: boolean,
  ) {
    this.folds = new FoldManager(document, [])
  }

  /** About how much memory it holds. */
  get bytes(): number {
    const { length, lineCount, spans } = this.document
    const perLine = 100 + 120 * (this.highlighters.size + this.offsetIndexes.size)
    const perView = 200_000 + 100 * lineCount + 10 * Math.min(length, 1000 + length / lineCount)
    return 2 * length + perLine * lineCount + perView * this.views.size + 300 * (this.folds.folds.length + spans.count)
  }

  /** The view that `key` stands for, showing `folds`. */
  view(key: string, folds: FoldTree, make: () => RootView): RootView {
    const view = recent(this.views, key, MAX_VIEWS, make)
    view.box.setFolds(folds)
    return view
  }

  async highlighter(syntax: SyntaxContext, language: string, theme: string): Promise<Highlighter> {
    const tokenizer = await syntax.tokenizer(language, theme)
    return recent(
      this.highlighters,
      `${language} ${theme}`,
      MAX_HIGHLIGHTERS,
      () => new Highlighter(tokenizer, this.document),
    )
  }

  offsetIndex(unit: WideUnit): OffsetIndex {
    if (!this.offsetIndexes.has(unit)) this.offsetIndexes.set(unit, new OffsetIndex(this.document, unit))
    return this.offsetIndexes.get(unit)!
  }

  /** Returns whether the edit reshaped the folds. */
  replace(start: number, end: number, text: string): boolean {
    this.beginChange()
    const event = this.document.replace(start, end, text)
    const { folds } = this.folds
    this.folds.follow(event)
    const reshapedFolds = this.folds.folds !== folds
    for (const index of this.offsetIndexes.values()) index.follow(event)
    for (const each of this.highlighters.values())
      each.linesReplaced(event.firstLine, event.removedLines, event.addedLines)
    // Folds that were reshaped may hide other lines anywhere, so their views start afresh.
    if (reshapedFolds) this.views.clear()
    for (const view of this.views.values()) view.box.replaceUpdate(event)
    return reshapedFolds
  }

  setFolds(folds: FoldManager): void {
    this.changes++
    this.folds = folds
  }

  toggle(fold: Fold): void {
    this.beginChange()
    this.folds.toggle(fold)
    for (const view of this.views.values()) view.box.foldUpdate({ from: fold.startLine, to: fold.endLine })
  }

  setSpans(spans: Spans): void {
    this.beginChange()
    const changed = this.document.setSpans(spans)
    for (const view of this.views.values()) for (const lines of changed) view.box.changedUpdate(lines)
  }

  /** A view may still show the folds of an earlier request, which will not follow the change. */
  private beginChange(): void {
    this.changes++
    for (const view of this.views.values()) view.box.setFolds(this.folds)
  }
}
