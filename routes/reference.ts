import type { Pages } from '../src/server/pages.js'
import type { Route } from '../src/server/route.js'

const POLICY =
  "default-src 'self'; img-src 'self' data: blob:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'"

/** `/openapi.json` and the page at `/docs`. */
export function referencePages(api: Route[]): Pages {
  return {
    urls: ['/openapi.json', '/docs', '/docs/*'],
    async register(app) {
      const { openApiDocument } = await import('../src/server/openapi.js')
      await app.register(import('@fastify/swagger'), { openapi: {}, transformObject: () => openApiDocument(api) })
      await app.register(import('@fastify/swagger-ui'), {
        routePrefix: '/docs',
        theme: { title: 'Galley API' },
        uiConfig: { layout: 'BaseLayout', deepLinking: true },
        staticCSP: POLICY,
        validatorUrl: false,
      })
      app.get('/openapi.json', () => app.swagger())
    },
  }
}
