import type { Limits } from '../common/limits.js'
import { readSettings } from '../server/settings.js'

/** What only a listening server needs. These are not even checked. */
const SERVER_ONLY = /^(HOST|PORT|GALLEY_(API_KEYS|SIGNING_KEYS|REDIS_URL|RATE_LIMIT|LOG_LEVEL))$/

/** The settings that bear on a picture, so that a file is drawn as a server would draw it. */
export function readLocalSettings(env: NodeJS.ProcessEnv): { fontsDir: string | undefined; limits: Limits } {
  const { fontsDir, limits } = readSettings(
    Object.fromEntries(Object.entries(env).filter(([name]) => !SERVER_ONLY.test(name))),
  )
  return { fontsDir, limits }
}
