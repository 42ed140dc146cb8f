// The composition root: the only file that knows the engines, the server and its routes.
import type { FastifyInstance } from 'fastify'
import { cacheCompiledCode } from './common/compile-cache.js'
import type { Limits } from './common/limits.js'
import { runUntilSignal } from './server/lifecycle.js'
import { openLog, type Log } from './server/monitoring/logging.js'
import { readSettings, type Settings } from './server/settings.js'
import { EnginePool } from './worker/pool.js'

function poolFor(settings: Settings, { logger }: Log): EnginePool {
  const { fontsDir, limits, warmBytes } = settings
  return new EnginePool({
    ...settings,
    settings: { fontsDir, limits, warmBytes },
    onStart: (enginePid) => logger.info({ enginePid }, 'an engine started'),
    onRestart: (reason, cause) => logger.warn({ reason, cause }, 'replacing an engine'),
    onStartFailure: (error) => logger.error({ cause: error.message }, 'an engine did not start'),
  })
}

async function loadServer(settings: Settings, pool: EnginePool, log: Log): Promise<FastifyInstance> {
  const [{ buildServer }, { routes }] = await Promise.all([
    import('./server/build-server.js'),
    import('../routes/index.js'),
  ])
  return buildServer(settings, routes, pool, log)
}

/** A Galley server with its engines ready, not yet listening. It reads no environment. `close()` ends the engines. */
export async function createApp(
  given: Partial<Omit<Settings, 'limits'> & { limits: Partial<Limits> }> = {},
): Promise<FastifyInstance> {
  const defaults = readSettings({})
  const defined = Object.entries<unknown>(given).filter(([, value]) => value !== undefined)
  const settings = { ...defaults, ...Object.fromEntries(defined), limits: { ...defaults.limits, ...given.limits } }
  const log = openLog(settings.logLevel)
  const pool = poolFor(settings, log)
  // The server's modules are loaded only now, while the engines start on the other cores.
  const starting = pool.start()
  const loading = loadServer(settings, pool, log)
  try {
    return (await Promise.all([loading, starting]))[0]
  } catch (error) {
    await loading.then(
      (app) => app.close(),
      () => pool.close().finally(log.close),
    )
    throw error
  }
}

/** Serves until SIGTERM or SIGINT, then finishes the accepted requests, ends the engines and resolves. */
export async function serve(settings: Settings): Promise<void> {
  cacheCompiledCode()
  await runUntilSignal(await createApp(settings), settings)
}
