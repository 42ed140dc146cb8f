// What a file in routes/ declares, and the way of every request through it: access, body, options, handler and one log
// line. The same declaration serves the route and documents it.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import type * as z from 'zod'
import { fontIdsIn } from '../contract/font-uploads.js'
import { overloaded } from '../worker/queue.js'
import type { Caller, RateLimiter } from './access/access.js'
import { readInput, type Input } from './intake/input.js'
import type { Services } from './services.js'
import type { Ticket } from './work/jobs.js'

/** One request, authorised and validated. */
export interface Call<Options> extends Input<Options> {
  request: FastifyRequest<{ Params: { id: string } }>
  reply: FastifyReply
  caller: Caller
  ticket: Ticket
}

export interface Route<Options = unknown> {
  method: 'GET' | 'POST' | 'PATCH' | 'DELETE'
  url: string
  operationId: string
  tag: 'Geometry' | 'Images' | 'Documents' | 'Fonts' | 'Catalogues' | 'Operations'
  summary: string
  description?: string
  /** The options, which come from a JSON body, the query string or both. */
  request: z.ZodType<Options>
  /** Options that work, to show in the reference. */
  example?: Record<string, unknown>
  /** A schema means JSON. */
  reply: z.ZodType | 'image' | 'text' | 'empty'
  status?: number
  /** The kind of file that the body may be. With `text`, any body but JSON is one. With `font`, any body is. */
  takes?: 'text' | 'font'
  /** Whether a signed URL may stand in for an API key. */
  takesSignature?: boolean
  /** A probe needs no key, has no rate limit, is logged only at `debug`, and is answered during shutdown. */
  isProbe?: boolean
  handle(call: Call<Options>, services: Services): Promise<void> | void
}

/** Infers the type of `handle`'s options from the schema. */
export function defineRoute<Options>(route: Route<Options>): Route {
  return route
}

/** nginx's status for a client that left before its reply. */
const CLIENT_LEFT = 499
const PROBE = { owner: '' }

/** Counts a request as open until its reply has left or its client has, and then records it. */
export function track(request: FastifyRequest, reply: FastifyReply, services: Services, route?: Route): void {
  const { lifecycle, metrics } = services
  const startedAt = performance.now()
  lifecycle.openRequests++
  reply.raw.on('close', () => {
    lifecycle.openRequests--
    const ms = performance.now() - startedAt
    const status = reply.raw.headersSent ? reply.statusCode : CLIENT_LEFT
    const { method, problemCode: code } = request
    const url = route?.url ?? 'unknown'
    metrics.recordRequest(route ? method : 'any', url, status, ms)
    if (code && status !== CLIENT_LEFT) metrics.problems.inc({ code })
    const line = { reqId: request.id, method, route: url, status, code, ms: Math.round(ms * 100) / 100 }
    request.server.log[route?.isProbe ? 'debug' : 'info'](line, 'request')
  })
}

export function mount(app: FastifyInstance, route: Route, limitRate?: RateLimiter): void {
  const { services } = app
  const { access, uploads, fonts, lifecycle, settings } = services
  const hasBody = route.method === 'POST' || route.method === 'PATCH'

  async function handler(request: Call<unknown>['request'], reply: FastifyReply): Promise<void> {
    track(request, reply, services, route)
    if (!route.isProbe) {
      if (lifecycle.phase === 'closing') throw overloaded('The server is shutting down.')
      if (limitRate) await limitRate(request, reply)
    }
    // Access comes before the body, so that a stranger's upload takes no memory.
    const caller = route.isProbe ? PROBE : access.identify(request, route.takesSignature)
    const upload = hasBody ? await uploads.receive(request.raw, reply.raw, route.takes === 'font') : undefined
    try {
      const { options, file, quotedText, bodyBytes, warnings } = await readInput(
        request,
        upload?.bytes,
        route,
        settings.limits,
      )
      const fontIds = fontIdsIn(options)
      if (fontIds.length > 0) await fonts.check(fontIds, caller.owner)
      const { socket } = request.raw
      const ticket = { owner: caller.owner, bytes: bodyBytes, isAbandoned: () => socket.destroyed }
      reply.code(route.status ?? 200)
      await route.handle({ options, file, quotedText, bodyBytes, warnings, request, reply, caller, ticket }, services)
    } finally {
      upload?.release()
    }
  }

  app.route<{ Params: { id: string } }>({
    // Fastify's own HEAD routes give a 304 the length 0, and leave compression out.
    method: route.method === 'GET' ? ['GET', 'HEAD'] : route.method,
    url: route.url,
    // A logger for each request costs more than its one line, which names the request itself.
    childLoggerFactory: (logger) => logger,
    // Routes send their own replies, so Fastify is given no promise to wait on.
    handler: (request, reply) => void handler(request, reply).catch((error: unknown) => void reply.send(error)),
  })
}
