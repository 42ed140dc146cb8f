// The whole service inside this process, so that a file is drawn exactly as a server would draw it.
import type { FastifyInstance } from 'fastify'
import { createApp } from '../app.js'
import { GalleyClient } from '../client/index.js'
import { readSettings, type Settings } from '../server/settings.js'

/** What only a listening server needs. These are not even checked. */
const SERVER_ONLY = /^(HOST|PORT|GALLEY_(API_KEYS|SIGNING_KEYS|REDIS_URL|RATE_LIMIT|LOG_LEVEL))$/

export function readLocalSettings(env: NodeJS.ProcessEnv): Settings {
  const wanted = Object.entries(env).filter(([name]) => !SERVER_ONLY.test(name))
  return { ...readSettings(Object.fromEntries(wanted)), logLevel: 'silent' }
}

async function inject(app: FastifyInstance, url: string, init: RequestInit): Promise<Response> {
  const { rawPayload, statusCode, headers } = await app.inject({
    method: init.method as 'GET' | 'POST',
    url,
    headers: init.headers as Record<string, string>,
    payload: init.body as Buffer,
  })
  return new Response(rawPayload, { status: statusCode, headers: headers as Record<string, string> })
}

/** Runs `work` with a client of a service that opens no port, and then ends its engines. */
export async function withLocalService<Result>(
  settings: Settings,
  work: (client: GalleyClient) => Promise<Result>,
): Promise<Result> {
  const app = await createApp(settings)
  try {
    return await work(new GalleyClient({ url: '', fetch: (url, init) => inject(app, url, init) }))
  } finally {
    await app.close()
  }
}
