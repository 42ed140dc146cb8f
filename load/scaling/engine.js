// Runs jobs on an engine in this process, as the server would send them.
import { LIMITS } from '#dist/src/common/limits.js'
import * as requests from '#dist/src/contract/requests.js'
import { Engine } from '#dist/src/engine/engine.js'

const limits = Object.fromEntries(Object.entries(LIMITS).map(([name, limit]) => [name, limit.default]))

export const startEngine = () => Engine.start({ limits, warmBytes: 256 * 1024 * 1024 })

/** Validates the request now, so that only the engine is timed. `stamps` are the fields that the server adds. */
export function jobOf(operation, source, request, stamps) {
  return {
    operation,
    ...(source && { source }),
    request: { ...requests[`${operation}Request`].parse(request), ...stamps },
  }
}

/** The milliseconds that the jobs take, one after another. */
export async function timeJobs(engine, jobs) {
  const startedAt = performance.now()
  for (const job of jobs) if ((await engine.run(job)).cold) throw new Error('The document was not warm')
  const ms = performance.now() - startedAt
  // Canvas frees native memory only when the event loop turns.
  await new Promise(setImmediate)
  return ms
}
