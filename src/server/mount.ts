// The way of every request through a declared route: access, body, options, handler, and one log line.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { fontIdsIn } from '../contract/font-uploads.js'
import { overloaded } from '../worker/queue.js'
import type { RateLimiter } from './access/access.js'
import { readInput } from './intake/input.js'
import type { Call, Route } from './route.js'
import type { Services } from './services.js'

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
