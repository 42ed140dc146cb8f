import { GalleyError } from '../../common/errors.js'
import type { LineRange } from '../../common/geometry.js'
import { checkLimit } from '../../common/limits.js'
import type { EditDocumentRequest } from '../../contract/requests.js'
import { splitLines } from '../../text/lines.js'
import type { JobContext } from '../context.js'
import { readFolds } from '../scene/fold-state.js'
import type { Locations } from '../scene/locations.js'
import type { OpenDocument, RefoldListener } from '../scene/open-document.js'
import { readSpans } from '../scene/view-builder.js'
import type { Change } from './stored-format.js'

/** What one step of a change did. */
interface Effect {
  /** How many lines the text gained. */
  addedLines?: number
  /** Where an edit's new text lies. */
  written?: number[]
}

/** Runs `apply`, which changes these lines. */
export type Watcher = (lines: LineRange, apply: (onRefold?: RefoldListener) => Effect) => void

/** Applies a request's edits, folds, spans and toggles in turn, and gives them as they are to be stored. */
export function applyChange(
  open: OpenDocument,
  request: EditDocumentRequest,
  locations: Locations,
  context: JobContext,
  watch: Watcher,
): Change {
  const { document } = open
  const { limits } = context
  const edits = request.edits.map(({ text, ...range }, index) => {
    const { start, end } = locations.range(range, `edits.${index}`)
    const lines = { from: document.lineAt(start), to: document.lineAt(end) }
    const { lineCount } = document
    checkLimit(
      limits,
      'bodyBytes',
      document.length + text.length - (end - start),
      'These edits would make the document longer.',
    )
    checkLimit(limits, 'lines', lineCount - (lines.to - lines.from) + splitLines(text, limits.lines + 1).length - 1)
    watch(lines, (onRefold) => {
      open.replace(start, end, text, onRefold)
      return { addedLines: document.lineCount - lineCount, written: [start, start + text.length] }
    })
    return { start, end, text }
  })
  const change: Change = { edits }

  if (request.folds) {
    const folds = readFolds(request.folds, document, locations)
    const from = folds.differencesFrom(open.folds).reduce((first, lines) => Math.min(first, lines.from), Infinity)
    change.folds = folds.folds.map((fold) => fold.toSpec())
    if (from === Infinity) open.setFolds(folds)
    else watch({ from, to: from }, (onRefold) => (open.setFolds(folds, onRefold), {}))
  }
  if (request.spans) {
    const spans = readSpans(request.spans, locations, context, request.fonts ?? request.view?.fonts)
    const differences = spans.differencesFrom(document.spans, document.length)
    change.spans = spans.list()
    if (differences.length === 0) open.setSpans(spans)
    else
      watch(
        { from: document.lineAt(differences[0].start), to: document.lineAt(differences.at(-1)!.end) },
        () => (open.setSpans(spans), {}),
      )
  }
  for (const [index, line] of request.toggleFolds.entries()) {
    const fold = open.folds.foldStartingOn(line)
    if (!fold) throw new GalleyError('bad_location', `toggleFolds.${index}: No stored fold starts on line ${line}.`)
    watch({ from: line, to: line }, (onRefold) => (open.toggle(fold, onRefold), {}))
    ;(change.toggles ??= []).push(line)
  }
  return change
}
