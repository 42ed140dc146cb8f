import type { ViewOptions } from '../../contract/view-options.js'
import type { JobContext } from '../context.js'
import type { Values } from '../jobs.js'
import { listFolds, readFolds } from '../scene/fold-state.js'
import { Locations } from '../scene/locations.js'
import type { OpenDocument } from '../scene/open-document.js'
import { checkOptions } from '../scene/options.js'
import { detectFolds, languageFor, readSpans } from '../scene/view-builder.js'

/** It needs no view, but refuses what any other route would. */
export async function listAllFolds(
  open: OpenDocument,
  options: ViewOptions,
  context: JobContext,
): Promise<Values['folds']> {
  checkOptions(options, false)
  const language = await languageFor(open, options)
  await context.syntax.theme(options.theme)
  const locations = new Locations(open, options.offsetUnit)
  if (options.spans) readSpans(options.spans, locations, context, options.fonts)
  const given = options.folds ? readFolds(options.folds, open.document, locations) : open.folds
  return {
    language: language ?? 'text',
    folds: listFolds(detectFolds(open, options, language, given, context), locations),
  }
}
