import type * as z from 'zod'
import { invalidField } from '../src/common/errors.js'
import { fontIdsIn } from '../src/contract/font-uploads.js'
import { renderOptions, renderRequest, thumbnailOptions } from '../src/contract/requests.js'
import { signReply, signRequest, type SignReply } from '../src/contract/signed-urls.js'
import { formatQuery } from '../src/server/intake/query.js'
import { validate } from '../src/contract/validate.js'
import { defineRoute, type Route } from '../src/server/route.js'
import { answerCacheableImage } from '../src/server/work/text-operations.js'

/** What proxies commonly allow in a request line. */
const MAX_URL_LENGTH = 8000

const { version } = renderRequest.shape
const QUERIES = { render: renderOptions.extend({ version }), thumbnail: thumbnailOptions.extend({ version }) }

function imageRoute(operation: keyof typeof QUERIES, summary: string): Route {
  return defineRoute<z.output<(typeof QUERIES)[typeof operation]>>({
    method: 'GET',
    url: `/v1/documents/:id/${operation}`,
    operationId: `${operation}Document`,
    tag: 'Documents',
    summary,
    description: 'Fit for `<img src>`. It has a strong `ETag`, and takes a signed URL in place of a key.',
    request: QUERIES[operation],
    example: { width: 400, lineNumbers: true },
    reply: 'image',
    takesSignature: true,
    handle: (call, services) => answerCacheableImage(operation, call, services),
  })
}

export const renderDocument = imageRoute('render', 'Draw a stored document')
export const thumbnailDocument = imageRoute('thumbnail', 'Draw a thumbnail of a stored document')

export const signDocument = defineRoute({
  method: 'POST',
  url: '/v1/documents/:id/sign',
  operationId: 'signDocument',
  tag: 'Documents',
  summary: 'Issue a signed URL for an image',
  description: 'The URL works without an API key until it expires. The server needs `GALLEY_SIGNING_KEYS`.',
  request: signRequest,
  example: { route: 'thumbnail', options: { theme: 'github-dark' }, expiresIn: 600 },
  reply: signReply,
  async handle({ request, options: { route, options, expiresIn }, caller, reply }, services) {
    const { access, documents, fonts, settings } = services
    const { id } = request.params
    const checked = await validate<{ version?: number }>(QUERIES[route], options, settings.limits, ['options'])
    await documents.head({ id, owner: caller.owner, version: checked.version })
    await fonts.check(fontIdsIn(checked), caller.owner)
    const expires = Math.ceil(Date.now() / 1000) + expiresIn
    const path = `/v1/documents/${id}/${route}`
    const url = access.signatures.sign(path, formatQuery(options), { owner: caller.owner, expires })
    if (url.length > MAX_URL_LENGTH) throw invalidField('options', 'Too long for a URL. Store folds and spans instead')
    const signed: SignReply = { url, expiresAt: new Date(expires * 1000).toISOString() }
    reply.header('cache-control', 'no-store').send(signed)
  },
})
