import { setTimeout as sleep } from 'node:timers/promises'
import type { FastifyInstance } from 'fastify'
import type { Settings } from './settings.js'

export class Lifecycle {
  /** `draining` still takes requests, for a balancer that has yet to see `/readyz` fail. `closing` refuses them. */
  phase: 'serving' | 'draining' | 'closing' = 'serving'
  /** Accepted requests whose replies have not yet been written in full. */
  openRequests = 0

  /** Node's own `close` takes a reply that is ended but still being written for idle, and would cut it off. */
  async finishRequests(timeoutMs: number): Promise<void> {
    this.phase = 'closing'
    const giveUpAt = performance.now() + timeoutMs
    while (this.openRequests > 0 && performance.now() < giveUpAt) await sleep(10)
  }
}

/** Listens until SIGTERM or SIGINT, and resolves once it has shut down in good order. */
export async function runUntilSignal(app: FastifyInstance, settings: Settings): Promise<void> {
  const { host, port, drainMs, maxConnections } = settings
  const { lifecycle, metrics } = app.services
  // The listeners stay: npm passes on a signal that the whole group has had already, so a second is no call for haste.
  const signalled = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve))
  metrics.watchProcess()
  try {
    // Node's own backlog of 511 overflows in a burst, and the system then drops connections that could be answered.
    await app.listen({ host, port, backlog: maxConnections })
    app.log.info({ signal: await signalled }, 'shutting down')
    lifecycle.phase = 'draining'
    await sleep(drainMs)
  } finally {
    await app.close()
  }
}
