import { GalleyError } from '../../common/errors.js'
import type { MeasureReply } from '../../contract/replies.js'
import type { RootView } from '../../view/root-view.js'
import { px, type JobContext } from '../context.js'
import type { MeasureJob, Values } from '../jobs.js'
import { openText } from '../scene/open-document.js'
import { warnOfMissingGlyph } from '../scene/scene.js'
import { languageFor, ViewBuilder } from '../scene/view-builder.js'

function sizeOf(root: RootView, context: JobContext): MeasureReply['sizes'][number] {
  const height = px(root.preferredSpan('y'))
  const { x: left } = root.origin
  let widest = 0
  root.forEachParagraph(0, Infinity, (view, at) => {
    warnOfMissingGlyph(view, context)
    for (const { indent, width } of view.rows) widest = Math.max(widest, at.x - left + indent + width)
  })
  return { width: px(widest + root.insets('x')), height, rowCount: root.rowCount, truncated: root.isTruncated }
}

function naming(index: number, { code, message, errors }: GalleyError): GalleyError {
  const path = `texts.${index}`
  // What is wrong with an entry's spans starts with their path.
  const detail = message.startsWith('spans.') ? `${path}.${message}` : `${path}: ${message}`
  return new GalleyError(code, detail, errors)
}

export async function measure(
  { request, firstIndex = 0 }: MeasureJob,
  context: JobContext,
): Promise<Values['measure']> {
  const builder = await ViewBuilder.for(request, context)
  const sizes: Values['measure']['sizes'] = []
  try {
    for (const entry of request.texts) {
      const isPlain = typeof entry === 'string'
      const open = openText(isPlain ? entry : entry.text, false, context.limits)
      const own = isPlain
        ? undefined
        : { ...(entry.width && { width: entry.width }), ...(entry.spans && { spans: entry.spans }) }
      // Waiting takes longer than a short text does, so only what must wait does.
      const language = languageFor(open, request)
      const built = builder.build(open, language instanceof Promise ? await language : language, own)
      const { root, warnings } = built instanceof Promise ? await built : built
      for (const { code, detail } of warnings) context.warn(code, `texts.${firstIndex + sizes.length}: ${detail}`)
      const size = sizeOf(root, context)
      sizes.push(request.fitText ? { ...size, fontSize: root.textSettings.painter.size } : size)
    }
  } catch (error) {
    throw error instanceof GalleyError ? naming(firstIndex + sizes.length, error) : error
  }
  return { sizes }
}
