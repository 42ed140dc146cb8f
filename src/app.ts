// The composition root: the only file that knows both the server and its routes.
import type { FastifyInstance } from 'fastify'
import { routes } from '../routes/index.js'
import { buildServer } from './server/build-server.js'
import { runUntilSignal } from './server/lifecycle.js'
import { readSettings, type Settings } from './server/settings.js'

/** A Galley server with its engines ready, not yet listening. It reads no environment. `close()` ends the engines. */
export function createApp(
  settings: Partial<Omit<Settings, 'limits'> & { limits: Partial<Settings['limits']> }> = {},
): Promise<FastifyInstance> {
  const defaults = readSettings({})
  const limits = { ...defaults.limits, ...settings.limits }
  const given = Object.entries<unknown>(settings).filter(([, value]) => value !== undefined)
  return buildServer({ ...defaults, ...Object.fromEntries(given), limits }, routes)
}

/** Serves until SIGTERM or SIGINT, then finishes the accepted requests, ends the engines and resolves. */
export async function serve(settings: Settings): Promise<void> {
  await runUntilSignal(await createApp(settings), settings)
}
