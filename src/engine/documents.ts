// The operations that make, read and change a stored document.
import { GalleyError } from '../common/errors.js'
import type { CreateDocumentRequest, EditDocumentRequest, ReadDocumentRequest } from '../contract/requests.js'
import type { ViewOptions } from '../contract/view-options.js'
import { forward } from '../view/view.js'
import { applyChange, type Watcher } from './changes.js'
import { jsonOutput, px, type JobContext, type Output } from './context.js'
import { Damage } from './damage.js'
import { listFolds, readFolds } from './fold-state.js'
import { Locations } from './locations.js'
import type { OpenDocument } from './open-document.js'
import { inksOf } from './picture.js'
import { languageOf, readSpans, Scene } from './scene.js'
import { writeSnapshot, type Change } from './stored-format.js'

/** With more steps than this, the view is compared once as a whole rather than around each. */
const MAX_WATCHED_STEPS = 100

const summaryOf = ({ document }: OpenDocument, { length }: Locations): object => ({
  length,
  lineCount: document.lineCount,
})

export async function createDocument(
  open: OpenDocument,
  request: CreateDocumentRequest,
  context: JobContext,
): Promise<Output> {
  const locations = new Locations(open, request.offsetUnit)
  open.language = await languageOf(open, request)
  if (request.folds) open.setFolds(readFolds(request.folds, open.document, locations))
  if (request.spans) open.setSpans(readSpans(request.spans, locations, context))
  return { ...jsonOutput(summaryOf(open, locations), context), entry: writeSnapshot(open) }
}

export function readDocument(open: OpenDocument, { offsetUnit }: ReadDocumentRequest, context: JobContext): Output {
  const { document, language = 'text' } = open
  const locations = new Locations(open, offsetUnit)
  const spans = document.spans
    .list()
    .map((span) => ({ ...span, start: locations.toReply(span.start), end: locations.toReply(span.end) }))
  return jsonOutput(
    {
      ...summaryOf(open, locations),
      language,
      text: document.getText(),
      folds: listFolds(open.folds, locations),
      spans,
    },
    context,
  )
}

export async function editDocument(
  open: OpenDocument,
  request: EditDocumentRequest,
  context: JobContext,
): Promise<Output> {
  const offsetUnit = request.offsetUnit ?? request.view?.offsetUnit ?? 'utf16'
  const locations = new Locations(open, offsetUnit)
  let change: Change | undefined
  const apply = (watch: Watcher = (_, step) => void step()): void => {
    change = applyChange(open, request, locations, context, watch)
  }
  let view = {}
  if (request.view) {
    const options = { ...request.view, offsetUnit }
    const followsEdits =
      (options.lines ?? options.maxRows ?? options.collapse ?? options.folds ?? options.spans) === undefined
    const isShort = request.edits.length + request.toggleFolds.length <= MAX_WATCHED_STEPS
    view = await (followsEdits && isShort ? watchEachStep : compareWholeViews)(open, options, context, apply)
  } else {
    apply()
  }
  return { ...jsonOutput({ ...summaryOf(open, locations), ...view }, context), entry: JSON.stringify(change) }
}

function describeView(scene: Scene, damage: Damage): object {
  const root = scene.view()
  const height = root.preferredSpan('y')
  const band = damage.within(height)
  return { width: px(root.preferredSpan('x')), height: px(height), damage: { y: px(band.y), height: px(band.height) } }
}

function watchEachStep(
  open: OpenDocument,
  options: ViewOptions,
  context: JobContext,
  apply: (watch: Watcher) => void,
): Promise<object> {
  return Scene.with(open, options, context, async (scene) => {
    const damage = new Damage(await inksOf(scene, {}))
    const highlighter = await scene.highlighter()
    apply((lines, step) => {
      const earlier = damage.before(scene.view(), lines)
      const state = highlighter?.stateAfter(lines.to)
      const { addedLines = 0, written = [], refolds } = step()
      const root = scene.view()
      const recolours =
        highlighter !== undefined && !highlighter.sameState(state, highlighter.stateAfter(lines.to + addedLines))
      const renumbers = addedLines !== 0 && options.lineNumbers !== false
      damage.after(root, earlier, recolours || renumbers || refolds !== undefined)
      if (refolds === 'anywhere') damage.add(0, Infinity)
      // The rows that were written on count whole, so that a client can redraw its caret too.
      for (const { y, height, hidden } of written.map((offset) => root.modelToView(forward(offset))))
        if (!hidden) damage.add(y, y + height)
    })
    return describeView(scene, damage)
  })
}

async function compareWholeViews(
  open: OpenDocument,
  options: ViewOptions,
  context: JobContext,
  apply: () => void,
): Promise<object> {
  const damage = await Scene.with(
    open,
    { ...options, spans: undefined },
    context,
    async (scene) => new Damage(await inksOf(scene, {})),
  )
  const earlier = await Scene.with(open, options, context, (scene) => damage.before(scene.view())).catch(
    (error: unknown) => {
      // The view's own lines, folds or spans may fit only the text as it is about to be.
      if (error instanceof GalleyError && (error.code === 'bad_location' || error.code === 'crossing_folds'))
        return undefined
      throw error
    },
  )
  apply()
  return Scene.with(open, options, context, (scene) => {
    if (earlier) damage.after(scene.view(), earlier, false)
    else damage.add(0, Infinity)
    return describeView(scene, damage)
  })
}
