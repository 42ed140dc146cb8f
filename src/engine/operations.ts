import { checkLimit } from '../common/limits.js'
import type { ThumbnailOptions } from '../contract/requests.js'
import type { ViewOptions } from '../contract/view-options.js'
import { Document } from '../model/document.js'
import { splitLines } from '../text/lines.js'
import { JSON_TYPE, jsonOutput, type JobContext, type Output } from './context.js'
import { createDocument, editDocument, readDocument } from './documents.js'
import { allowsExcerpt, cutsAreHidden, excerptOf, FIRST_CUT } from './excerpt.js'
import type { TextJob } from './jobs.js'
import { layout } from './layout.js'
import { OpenDocument } from './open-document.js'
import { folds, modelToView, navigate, viewToModel } from './queries.js'
import { render } from './render.js'
import { Scene } from './scene.js'
import { writeSnapshot } from './stored-format.js'
import { thumbnail } from './thumbnail.js'

function openLines(lines: string[], isStored: boolean, { limits }: JobContext): OpenDocument {
  checkLimit(limits, 'lines', lines.length)
  return new OpenDocument(new Document(lines), isStored)
}

export function openText(text: string, isStored: boolean, context: JobContext): OpenDocument {
  return openLines(splitLines(text, context.limits.lines + 1), isStored, context)
}

/** Opens as little of the text as gives the same picture as the whole. */
async function thumbnailOfExcerpt(text: string, options: ThumbnailOptions, context: JobContext): Promise<Output> {
  for (let lineLength = FIRST_CUT; ; lineLength *= 4) {
    const excerpt = excerptOf(text, options, lineLength, context.limits.lines)
    const output = await Scene.with(openLines(excerpt.lines, false, context), options, context, (scene) => {
      const root = scene.view()
      return cutsAreHidden(root, excerpt, options) ? thumbnail(scene, root, options) : undefined
    })
    if (output) return output
  }
}

export function operateOnText(text: string, job: TextJob, context: JobContext): Output | Promise<Output> {
  if (job.operation === 'thumbnail' && allowsExcerpt(job.request)) return thumbnailOfExcerpt(text, job.request, context)
  return operate(openText(text, false, context), job, context)
}

export function operate(
  open: OpenDocument,
  { operation, request }: TextJob,
  context: JobContext,
): Output | Promise<Output> {
  const inScene = (options: ViewOptions, use: (scene: Scene) => Output | Promise<Output>): Promise<Output> =>
    Scene.with(open, options, context, use)
  switch (operation) {
    case 'layout':
      return inScene(request, (scene) => layout(scene, request))
    case 'modelToView':
      return inScene(request, (scene) => jsonOutput(modelToView(scene, request), context))
    case 'viewToModel':
      return inScene(request, (scene) => jsonOutput(viewToModel(scene, request), context))
    case 'navigate':
      return inScene(request, (scene) => jsonOutput(navigate(scene, request), context))
    case 'folds':
      return inScene(request, (scene) => jsonOutput(folds(scene), context))
    case 'render':
      return inScene(request, (scene) => render(scene, request))
    case 'thumbnail':
      return inScene(request, (scene) => thumbnail(scene, scene.view(), request))
    case 'createDocument':
      return createDocument(open, request, context)
    case 'readDocument':
      return readDocument(open, request, context)
    case 'editDocument':
      return editDocument(open, request, context)
    case 'snapshotDocument':
      return { body: '{}', contentType: JSON_TYPE, entry: writeSnapshot(open) }
  }
}
