// What the store's snapshots and changes hold, in format 1. Offsets are UTF-16. Later releases must go on reading both,
// and must replay a change to the same effect.
import type { FoldSpec } from '../../fold/fold.js'
import { FoldManager } from '../../fold/fold-manager.js'
import { Document } from '../../model/document.js'
import { Spans, type Span } from '../../model/spans.js'
import { splitLines } from '../../text/lines.js'
import { OpenDocument } from '../scene/open-document.js'

interface Snapshot {
  text: string
  language?: string
  folds: FoldSpec[]
  spans: Span[]
}

/** Its parts apply in this order. */
export interface Change {
  edits: { start: number; end: number; text: string }[]
  folds?: FoldSpec[]
  spans?: Span[]
  /** The first lines of folds to collapse or expand. */
  toggles?: number[]
}

export function writeSnapshot({ document, language, folds }: OpenDocument): string {
  const snapshot: Snapshot = {
    text: document.getText(),
    language,
    folds: folds.folds.map((fold) => fold.toSpec()),
    spans: document.spans.list(),
  }
  return JSON.stringify(snapshot)
}

export function readSnapshot(data: string): OpenDocument {
  const { text, language, folds, spans } = JSON.parse(data) as Snapshot
  const open = new OpenDocument(new Document(splitLines(text)), true)
  open.language = language
  open.setFolds(new FoldManager(open.document, folds))
  if (spans.length > 0) open.setSpans(new Spans(spans))
  return open
}

export function replayChange(open: OpenDocument, data: string): void {
  const { edits, folds, spans, toggles = [] } = JSON.parse(data) as Change
  for (const { start, end, text } of edits) open.replace(start, end, text)
  if (folds) open.setFolds(new FoldManager(open.document, folds))
  if (spans) open.setSpans(new Spans(spans))
  for (const line of toggles) open.toggle(open.folds.foldStartingOn(line)!)
}
