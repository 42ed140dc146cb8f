import swagger from '@fastify/swagger'
import swaggerUi from '@fastify/swagger-ui'
import type { FastifyInstance } from 'fastify'
import { openApiDocument } from '../src/server/openapi.js'
import type { Route } from '../src/server/route.js'

const POLICY =
  "default-src 'self'; img-src 'self' data: blob:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'"

/** `/openapi.json` and the page at `/docs`. The document is made when first asked for. */
export function referencePages(api: Route[]): (app: FastifyInstance) => Promise<void> {
  return async (app) => {
    await app.register(swagger, { openapi: {}, transformObject: () => openApiDocument(api) })
    await app.register(swaggerUi, {
      routePrefix: '/docs',
      theme: { title: 'Galley API' },
      uiConfig: { layout: 'BaseLayout', deepLinking: true },
      staticCSP: POLICY,
      validatorUrl: false,
    })
    app.get('/openapi.json', () => app.swagger())
  }
}
