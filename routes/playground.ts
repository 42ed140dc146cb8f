import { createRequire } from 'node:module'
import path from 'node:path'
import type { Pages } from '../src/server/pages.js'

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' blob:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

/** They keep their places in dist, so that the browser can follow the imports between them with no bundler. */
const ASSET = /^\/?(playground|src\/client)\/[\w-]+\.(html|js|css|svg)$/

/** The page at `/`. */
export const playground: Pages = {
  urls: ['/', '/assets/*'],
  async register(app) {
    await app.register(import('@fastify/static'), {
      root: path.join(path.dirname(createRequire(import.meta.url).resolve('#package')), 'dist'),
      prefix: '/assets/',
      allowedPath: (file) => ASSET.test(file),
      index: false,
      acceptRanges: false,
      cacheControl: false,
      setHeaders: (reply) => void reply.headers({ 'cache-control': 'no-cache', 'content-security-policy': POLICY }),
    })
    app.get('/', (_request, reply) => reply.sendFile('playground/index.html'))
  },
}
