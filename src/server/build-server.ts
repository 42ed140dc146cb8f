import { fastify, LogController, type FastifyInstance } from 'fastify'
import type { EnginePool } from '../worker/pool.js'
import { allowOrigins, rateLimiter } from './access/access.js'
import { requestIdMaker, type Log } from './monitoring/logging.js'
import { mountPages, type Pages } from './pages.js'
import { offerCompression } from './replies/negotiation.js'
import { handleClientError, handleError, handleExpectation, handleNotFound } from './replies/problems.js'
import { mount, track, type Route } from './route.js'
import { startServices, type Services } from './services.js'
import type { Settings } from './settings.js'

declare module 'fastify' {
  interface FastifyInstance {
    services: Services
  }
  interface FastifyRequest {
    /** The code of the problem that it was answered with, for the log. */
    problemCode: string | undefined
  }
}

export interface Routes {
  api: Route[]
  pages: Pages[]
}

const CHECK_CONNECTIONS_MS = 1000

/** Closing the server closes the pool and the log. If this throws, they are still the caller's to close. */
export async function buildServer(
  settings: Settings,
  routes: Routes,
  pool: EnginePool,
  log: Log,
): Promise<FastifyInstance> {
  const { uploadStallMs, uploadTimeoutMs, deadlineMs } = settings
  // A little later than the body reader's own timeout, which gives the better answer.
  const requestTimeout = uploadTimeoutMs + uploadStallMs + CHECK_CONNECTIONS_MS
  const app = fastify({
    loggerInstance: log.logger,
    // Fastify's own lines would quote the URL, and with it the query string.
    logController: new LogController({ disableRequestLogging: true }),
    genReqId: requestIdMaker(),
    trustProxy: settings.trustProxy,
    requestTimeout,
    http: { requestTimeout, headersTimeout: uploadStallMs, connectionsCheckingInterval: CHECK_CONNECTIONS_MS },
    // Ends a client that stops reading. It is longer than a request can spend waiting and running.
    connectionTimeout: requestTimeout + 8 * deadlineMs,
    // Accepted requests are finished before this applies, and new ones are refused with a problem.
    forceCloseConnections: true,
    return503OnClosing: false,
    // The query is read later, with the route's schema at hand.
    routerOptions: { querystringParser: () => ({}) },
    frameworkErrors: handleError,
    clientErrorHandler: handleClientError,
  })
  app.server.maxConnections = settings.maxConnections
  // Node would send `100 Continue` at once. A route sends it, once it knows that it wants the body.
  app.server.on('checkContinue', (request, response) => app.server.emit('request', request, response))
  app.server.on('checkExpectation', handleExpectation)

  const services = await startServices(settings, pool, app.log)
  app.decorate('services', services)
  app.decorateRequest('problemCode', undefined)
  app.addHook('preClose', () => services.lifecycle.finishRequests(settings.shutdownTimeoutMs))
  app.addHook('onClose', () => services.close().finally(log.close))

  // Bodies are left unread here. A route reads its own, once it knows that the caller may send one.
  app.removeAllContentTypeParsers()
  app.addContentTypeParser('*', (_request, _payload, done) => done(null))
  app.setErrorHandler(handleError)
  app.setNotFoundHandler((request, reply) => {
    track(request, reply, services)
    handleNotFound(request, reply)
  })
  app.addHook('onSend', (request, reply, _payload, done) => {
    reply.header('x-content-type-options', 'nosniff').header('x-request-id', request.id)
    if (services.lifecycle.phase !== 'serving') reply.header('connection', 'close')
    done()
  })

  try {
    await allowOrigins(app, settings.corsOrigins)
    await offerCompression(app)
    const limitRate = await rateLimiter(app, services.access, settings.rateLimit)
    for (const route of routes.api) mount(app, route, limitRate)
    for (const pages of routes.pages) mountPages(app, pages)
  } catch (error) {
    await services.close()
    throw error
  }
  return app
}
