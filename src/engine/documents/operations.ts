// The operations that make, read and change a stored document.
import { GalleyError } from '../../common/errors.js'
import type { CreateDocumentRequest, EditDocumentRequest, ReadDocumentRequest } from '../../contract/requests.js'
import type { ViewOptions } from '../../contract/view-options.js'
import { px, type JobContext } from '../context.js'
import type { Values } from '../jobs.js'
import { listFolds, readFolds } from '../scene/fold-state.js'
import { inksOf } from '../scene/inks.js'
import { Locations } from '../scene/locations.js'
import type { OpenDocument } from '../scene/open-document.js'
import { Scene } from '../scene/scene.js'
import { languageFor, readSpans } from '../scene/view-builder.js'
import { applyChange, type Watcher } from './changes.js'
import { Damage } from './damage.js'
import { writeSnapshot } from './stored-format.js'

/** With more steps than this, the view is compared once as a whole rather than around each. */
const MAX_WATCHED_STEPS = 100

type Summary = Values['createDocument']
type Redraw = Omit<Values['editDocument'], keyof Summary>

const summaryOf = ({ document }: OpenDocument, { length }: Locations): Summary => ({
  length,
  lineCount: document.lineCount,
})

export async function createDocument(
  open: OpenDocument,
  request: CreateDocumentRequest,
  context: JobContext,
): Promise<Summary> {
  const locations = new Locations(open, request.offsetUnit)
  open.language = await languageFor(open, request)
  if (request.folds) open.setFolds(readFolds(request.folds, open.document, locations))
  if (request.spans) open.setSpans(readSpans(request.spans, locations, context, request.fonts))
  context.entry = writeSnapshot(open)
  return summaryOf(open, locations)
}

export function readDocument(open: OpenDocument, { offsetUnit }: ReadDocumentRequest): Values['readDocument'] {
  const { document, language = 'text' } = open
  const locations = new Locations(open, offsetUnit)
  const spans = document.spans
    .list()
    .map((span) => ({ ...span, start: locations.toReply(span.start), end: locations.toReply(span.end) }))
  return {
    ...summaryOf(open, locations),
    language,
    text: document.getText(),
    folds: listFolds(open.folds, locations),
    spans,
  }
}

export async function editDocument(
  open: OpenDocument,
  request: EditDocumentRequest,
  context: JobContext,
): Promise<Values['editDocument']> {
  const offsetUnit = request.offsetUnit ?? request.view?.offsetUnit ?? 'utf16'
  const locations = new Locations(open, offsetUnit)
  const apply = (watch: Watcher = (_, step) => void step()): void => {
    context.entry = JSON.stringify(applyChange(open, request, locations, context, watch))
  }
  let redraw: Redraw = {}
  if (request.view) {
    const options = { ...request.view, offsetUnit }
    const scene = await sceneBefore(open, options, context)
    const isShort = request.edits.length + request.toggleFolds.length <= MAX_WATCHED_STEPS
    if (scene?.followsChanges && isShort) redraw = await watchEachStep(scene, apply)
    else redraw = await compareWholeViews(scene, () => (apply(), Scene.of(open, options, context)))
  } else {
    apply()
  }
  return { ...summaryOf(open, locations), ...redraw }
}

/** Undefined if the view's own lines, folds or spans fit only the text as it is about to be. */
function sceneBefore(open: OpenDocument, options: ViewOptions, context: JobContext): Promise<Scene | undefined> {
  return Scene.of(open, options, context).catch((error: unknown) => {
    if (error instanceof GalleyError && (error.code === 'bad_location' || error.code === 'crossing_folds'))
      return undefined
    throw error
  })
}

function describeView({ root, fitted }: Scene, damage: Damage): Redraw {
  const height = root.preferredSpan('y')
  const band = damage.within(height)
  return {
    width: px(root.shownWidth),
    height: px(height),
    damage: { y: px(band.y), height: px(band.height) },
    ...fitted,
  }
}

async function watchEachStep(scene: Scene, apply: (watch: Watcher) => void): Promise<Redraw> {
  const { root, options } = scene
  const damage = new Damage()
  const inks = await inksOf(scene)
  const highlighter = await scene.highlighter()
  apply((lines, step) => {
    const earlier = damage.before(root, inks, lines)
    const state = highlighter?.stateAfter(lines.to)
    const { addedLines = 0, written = [] } = step((view, refolded) => {
      // What lies below a fold moves with it, and a marker's ink may reach above its row.
      if (view === root.lines)
        damage.add(root.bandOf(refolded)[0] - (refolded.from < lines.from ? root.overhang : 0), Infinity)
    })
    const recolours =
      highlighter !== undefined && !highlighter.sameState(state, highlighter.stateAfter(lines.to + addedLines))
    const renumbers = addedLines !== 0 && options.lineNumbers !== false
    damage.after(root, inks, earlier, recolours || renumbers)
    // The rows that were written on count whole, so that a client can redraw its caret too.
    for (const offset of written) {
      const { y, height, hidden } = root.modelToView(scene.toShown({ offset, bias: 'forward' }))
      if (!hidden) damage.add(y, y + height)
    }
  })
  return describeView(scene, damage)
}

async function compareWholeViews(before: Scene | undefined, change: () => Promise<Scene>): Promise<Redraw> {
  const damage = new Damage()
  const earlier = before && damage.before(before.root, await inksOf(before))
  const scene = await change()
  if (earlier) damage.after(scene.root, await inksOf(scene), earlier, false)
  else damage.add(0, Infinity)
  return describeView(scene, damage)
}
