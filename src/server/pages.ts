// Pages for people, which need no key. Their libraries would be a large part of the server's start and of its idle
// memory, so each set is a small app of its own, built when one of its URLs is first asked for.
import { fastify, type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify'
import { GalleyError } from '../common/errors.js'

export interface Pages {
  /** The routes that lead to them. */
  urls: string[]
  register: (app: FastifyInstance) => Promise<void>
}

const PASSED_HEADERS = ['if-none-match', 'if-modified-since']
/** These belong to the connection, or are worked out again. */
const OWN_HEADERS = ['connection', 'date', 'transfer-encoding', 'content-length']

async function build({ register }: Pages): Promise<FastifyInstance> {
  const app = fastify()
  await register(app)
  return app
}

export function mountPages(app: FastifyInstance, pages: Pages): void {
  let built: Promise<FastifyInstance> | undefined

  async function handler({ url, headers }: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
    const passed = Object.entries(headers).filter(([name]) => PASSED_HEADERS.includes(name))
    const page = await (await (built ??= build(pages))).inject({ url, headers: Object.fromEntries(passed) })
    if (page.statusCode >= 500) throw new Error(`A page failed: ${page.body}`)
    if (page.statusCode >= 400) throw new GalleyError('not_found', 'No route has this path. /docs lists them.')
    for (const name in page.headers) if (!OWN_HEADERS.includes(name)) reply.header(name, page.headers[name])
    return reply.code(page.statusCode).send(page.statusCode === 304 ? undefined : page.rawPayload)
  }

  for (const url of pages.urls) app.route({ method: ['GET', 'HEAD'], url, handler })
}
