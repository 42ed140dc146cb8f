// What the routes that work on a text share: finding the text, and running the operation on it.
import { createHash } from 'node:crypto'
import type { RenderOptions, ThumbnailOptions } from '../../contract/requests.js'
import { checkSource, type SourceFields } from '../../contract/validate.js'
import type { Source, TextJob, TextOperations } from '../../engine/jobs.js'
import type { DocumentHead } from '../../store/store.js'
import { formatFor } from '../replies/negotiation.js'
import { releaseFingerprint } from '../release.js'
import { sendResult } from '../replies/results.js'
import type { Call } from '../route.js'
import type { Services } from '../services.js'

/** How long a browser may reuse the image of a pinned version. Not for ever: the document may be deleted. */
const PINNED_SECONDS = 3600

/** Takes the text out of the options, so that it crosses to the engine once. Gives nothing for a stored document. */
export function takeSource({ options, file, quotedText }: Call<SourceFields>): Source | undefined {
  checkSource(options, file !== undefined)
  const { text } = options
  if (text === undefined) return file
  options.text = undefined
  return quotedText ? { quotedText } : { text }
}

export async function answerText<Name extends keyof TextOperations>(
  operation: Name,
  call: Call<TextOperations[Name] & SourceFields>,
  { jobs, documents }: Services,
): Promise<void> {
  const { options: request, warnings, ticket, reply, caller } = call
  const source = takeSource(call)
  if (source) return sendResult(reply, await jobs.run({ operation, source, request, warnings } as TextJob, ticket))
  const ref = { id: request.document ?? '', owner: caller.owner, version: request.version }
  const { result, head } = await documents.query(ref, { operation, request }, ticket)
  sendResult(reply, result, head.version)
}

export function answerImage(
  operation: 'render' | 'thumbnail',
  call: Call<(RenderOptions | ThumbnailOptions) & SourceFields>,
  services: Services,
): Promise<void> {
  call.options.format ??= formatFor(call.request.headers.accept)
  return answerText(operation, call, services)
}

function matches(ifNoneMatch: string, etag: string): boolean {
  return ifNoneMatch === '*' || ifNoneMatch.split(',').some((tag) => tag.trim().replace(/^W\//, '') === etag)
}

/** The image of a stored document, for a GET. A client that has it already is answered without an engine. */
export async function answerCacheableImage(
  operation: 'render' | 'thumbnail',
  { request, reply, options, caller, ticket }: Call<(RenderOptions | ThumbnailOptions) & { version?: number }>,
  { documents, pool }: Services,
): Promise<void> {
  const { version, ...asked } = options
  const drawn = { ...asked, format: asked.format ?? formatFor(request.headers.accept) }
  const ref = { id: request.params.id, owner: caller.owner, version }
  // An SVG may be compressed, and a strong ETag stands for the bytes as they are sent.
  const codings = drawn.format === 'svg' ? (request.headers['accept-encoding'] ?? '') : undefined

  const etagOf = ({ revision }: DocumentHead): string => {
    const inputs = JSON.stringify([releaseFingerprint(), pool.fontsFingerprint, revision, operation, drawn, codings])
    return `"${createHash('sha256').update(inputs).digest('base64url').slice(0, 27)}"`
  }
  const setCacheHeaders = (head: DocumentHead): void => {
    const seconds = Math.floor(Math.min(PINNED_SECONDS, (caller.expires ?? Infinity) - Date.now() / 1000))
    const vary = [
      reply.getHeader('vary'),
      'Authorization',
      !asked.format && 'Accept',
      codings !== undefined && 'accept-encoding',
    ]
    reply.header('etag', etagOf(head)).header('vary', vary.filter(Boolean).join(', '))
    reply.header('cache-control', version && seconds > 0 ? `private, max-age=${seconds}` : 'private, no-cache')
  }

  const ifNoneMatch = request.headers['if-none-match']
  const current = ifNoneMatch && (await documents.head(ref))
  if (current && matches(ifNoneMatch, etagOf(current))) {
    setCacheHeaders(current)
    reply.code(304).header('galley-version', current.version).send()
    return
  }
  const { result, head } = await documents.query(ref, { operation, request: drawn }, ticket)
  setCacheHeaders(head)
  sendResult(reply, result, head.version)
}
