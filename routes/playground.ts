import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import type { FastifyInstance, FastifyReply } from 'fastify'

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
const FOLDERS = ['playground', 'src/client']

const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
}

interface Asset {
  type: string
  body: Buffer
  etag: string
}

function readAssets(): Map<string, Asset> {
  const dist = path.join(path.dirname(createRequire(import.meta.url).resolve('#package')), 'dist')
  const assets = new Map<string, Asset>()
  for (const folder of FOLDERS) {
    for (const name of readdirSync(path.join(dist, folder))) {
      const type = TYPES[path.extname(name)]
      if (!type) continue
      const body = readFileSync(path.join(dist, folder, name))
      assets.set(`${folder}/${name}`, {
        type,
        body,
        etag: `"${createHash('sha256').update(body).digest('base64url')}"`,
      })
    }
  }
  return assets
}

/** The page at `/`. Its files are read when first asked for, and a URL is only ever looked up among them. */
export function playground(app: FastifyInstance): void {
  let assets: Map<string, Asset> | undefined
  function send(reply: FastifyReply, name: string): void {
    const asset = (assets ??= readAssets()).get(name)
    if (!asset) return reply.callNotFound()
    reply.headers({ etag: asset.etag, 'cache-control': 'no-cache', 'content-security-policy': POLICY })
    if (reply.request.headers['if-none-match']?.includes(asset.etag)) reply.code(304).send()
    else reply.type(asset.type).send(asset.body)
  }
  app.get('/', (_request, reply) => send(reply, 'playground/index.html'))
  app.get<{ Params: { '*': string } }>('/assets/*', ({ params }, reply) => send(reply, params['*']))
}
