// None of these waits for an engine, so they answer however full the queue is.
import * as z from 'zod'
import { GalleyError } from '../src/common/errors.js'
import { defineRoute } from '../src/server/route.js'

const anyQuery = z.object({})
const ok = z.object({ status: z.literal('ok').describe('Always `ok`.') })

export const health = defineRoute({
  method: 'GET',
  url: '/healthz',
  operationId: 'health',
  tag: 'Operations',
  summary: 'Tell whether the server is alive',
  request: anyQuery,
  reply: ok,
  isProbe: true,
  handle: ({ reply }) => void reply.send({ status: 'ok' }),
})

export const readiness = defineRoute({
  method: 'GET',
  url: '/readyz',
  operationId: 'readiness',
  tag: 'Operations',
  summary: 'Tell whether to send requests here',
  description: 'It fails during shutdown, and while no engine runs. It does not depend on Redis or on the load.',
  request: anyQuery,
  reply: ok,
  isProbe: true,
  handle({ reply }, { lifecycle, pool }) {
    if (lifecycle.phase !== 'serving') throw new GalleyError('overloaded', 'The server is shutting down.')
    if (pool.readyEngines === 0) throw new GalleyError('engine_failed', 'No engine is running.')
    reply.send({ status: 'ok' })
  },
})

export const metrics = defineRoute({
  method: 'GET',
  url: '/metrics',
  operationId: 'metrics',
  tag: 'Operations',
  summary: 'Report metrics to Prometheus',
  request: anyQuery,
  reply: 'text',
  async handle({ reply }, { metrics: { registry } }) {
    reply.type(registry.contentType).send(await registry.metrics())
  },
})
