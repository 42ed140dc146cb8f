import { checkLimit, type Limits } from '../../common/limits.js'
import type { Warning } from '../../contract/replies.js'
import { DetectedFolds } from '../../fold/detected-folds.js'
import type { Fold, FoldChange } from '../../fold/fold.js'
import { FoldManager } from '../../fold/fold-manager.js'
import type { PreviewName } from '../../formats/preview.js'
import { Highlighter } from '../../formats/syntax/highlighter.js'
import type { SyntaxContext } from '../../formats/syntax/syntax-context.js'
import { Document } from '../../model/document.js'
import { OffsetIndex, type WideUnit } from '../../model/offset-index.js'
import type { Spans } from '../../model/spans.js'
import { splitLines } from '../../text/lines.js'
import type { LinesView } from '../../view/block/plain-view.js'
import type { RootView } from '../../view/root-view.js'

const MAX_VIEWS = 3
const MAX_HIGHLIGHTERS = 2

/** What a line's string and its place in a tree take, and a fold or a span. */
const LINE_BYTES = 100
const MARK_BYTES = 300

/** A view tree, and what making it came to. */
export interface ShownView {
  root: RootView
  preview: PreviewName
  /** To be given again whenever it is used. */
  warnings: Warning[]
  /** Whether it can follow changes to its document. If not, the next change ends it. */
  followsChanges: boolean
}

/** Is told of the lines whose folding a change altered in a view, apart from those that it edited. */
export type RefoldListener = (view: LinesView, change: FoldChange) => void

/** Sets an entry as the one used last, and keeps only `max`. */
function keep<Value>(entries: Map<string, Value>, key: string, value: Value, max: number): Value {
  entries.delete(key)
  entries.set(key, value)
  if (entries.size > max) entries.delete(entries.keys().next().value!)
  return value
}

/** A document with its folds, and all that has been worked out from them. Every change goes through here to reach it all. */
export class OpenDocument {
  language: string | undefined = undefined
  /** How many changes it has had, which tells whether a failed request left it as it was. */
  changes = 0
  private ownFolds: FoldManager | undefined = undefined
  private views: Map<string, ShownView> | undefined = undefined
  private highlighters: Map<string, Highlighter> | undefined = undefined
  private offsetIndexes: Map<WideUnit, OffsetIndex> | undefined = undefined

  constructor(
    readonly document: Document,
    /** Whether it outlives the request that opened it. */
    readonly isStored: boolean,
  ) {}

  get folds(): FoldManager {
    return (this.ownFolds ??= new FoldManager(this.document, []))
  }

  /** The memory that it holds between requests. */
  get bytes(): number {
    const { length, lineCount, spans } = this.document
    let bytes = 2 * length + LINE_BYTES * lineCount + MARK_BYTES * (this.folds.folds.length + spans.count)
    for (const [key, { root }] of this.views ?? []) {
      const folds = root.lines?.folds
      bytes += 4 * key.length + root.bytes + (folds instanceof DetectedFolds ? folds.bytes : 0)
    }
    for (const each of [...(this.highlighters?.values() ?? []), ...(this.offsetIndexes?.values() ?? [])])
      bytes += each.bytes
    return bytes
  }

  /** Drops what a request made that can be made again quickly. */
  release(): void {
    for (const { root } of this.views?.values() ?? []) root.release()
    for (const index of this.offsetIndexes?.values() ?? []) index.release()
  }

  keptView(key: string): ShownView | undefined {
    const view = this.views?.get(key)
    return view && this.keepView(key, view)
  }

  keepView(key: string, view: ShownView): ShownView {
    return keep((this.views ??= new Map<string, ShownView>()), key, view, MAX_VIEWS)
  }

  async highlighter(syntax: SyntaxContext, language: string, theme: string): Promise<Highlighter> {
    const key = `${language} ${theme}`
    const highlighters = (this.highlighters ??= new Map<string, Highlighter>())
    const highlighter = highlighters.get(key) ?? new Highlighter(await syntax.tokenizer(language, theme), this.document)
    return keep(highlighters, key, highlighter, MAX_HIGHLIGHTERS)
  }

  offsetIndex(unit: WideUnit): OffsetIndex {
    const indexes = (this.offsetIndexes ??= new Map<WideUnit, OffsetIndex>())
    if (!indexes.has(unit)) indexes.set(unit, new OffsetIndex(this.document, unit))
    return indexes.get(unit)!
  }

  replace(start: number, end: number, text: string, onRefold?: RefoldListener): void {
    const views = this.beginChange()
    const event = this.document.replace(start, end, text)
    const ownChange = this.folds.follow(event)
    for (const index of this.offsetIndexes?.values() ?? []) index.follow(event)
    for (const each of this.highlighters?.values() ?? [])
      each.linesReplaced(event.firstLine, event.removedLines, event.addedLines)
    for (const view of views) {
      const change = view.folds === this.folds ? ownChange : view.folds.follow(event)
      view.replaceUpdate(event, change)
      if (change) onRefold?.(view, change)
    }
  }

  setFolds(folds: FoldManager, onRefold?: RefoldListener): void {
    const differences = this.views ? folds.differencesFrom(this.folds) : []
    this.ownFolds = folds
    const startLines = differences.map(({ from }) => from).sort((a, b) => a - b)
    const to = differences.reduce((last, lines) => Math.max(last, lines.to), -1)
    this.refold({ from: startLines.at(0) ?? 0, to, startLines }, (detected) => detected.setGiven(folds), onRefold)
  }

  toggle(fold: Fold, onRefold?: RefoldListener): void {
    this.folds.toggle(fold)
    const change = { from: fold.startLine, to: fold.endLine, startLines: [fold.startLine] }
    this.refold(change, (detected) => detected.followToggle(fold), onRefold)
  }

  setSpans(spans: Spans): void {
    const views = this.beginChange()
    const changed = this.document.setSpans(spans)
    for (const view of views) for (const lines of changed) view.changedUpdate(lines)
  }

  private refold(
    ownChange: FoldChange,
    update: (detected: DetectedFolds) => FoldChange | undefined,
    onRefold: RefoldListener | undefined,
  ): void {
    for (const view of this.beginChange()) {
      const detected = view.folds instanceof DetectedFolds ? view.folds : undefined
      const change = detected ? update(detected) : ownChange
      if (change) view.foldUpdate(change, detected ?? this.folds)
      if (change && change.from <= change.to) onRefold?.(view, change)
    }
  }

  /** Ends the views that cannot follow, and gives the others. */
  private beginChange(): LinesView[] {
    this.changes++
    const following: LinesView[] = []
    for (const [key, { root, followsChanges }] of this.views ?? []) {
      if (followsChanges && root.lines) following.push(root.lines)
      else this.views?.delete(key)
    }
    return following
  }
}

export function openLines(lines: string[], isStored: boolean, limits: Limits): OpenDocument {
  checkLimit(limits, 'lines', lines.length)
  return new OpenDocument(new Document(lines), isStored)
}

export function openText(text: string, isStored: boolean, limits: Limits): OpenDocument {
  return openLines(splitLines(text, limits.lines + 1), isStored, limits)
}
