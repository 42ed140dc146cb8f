// Logs hold none of what a client sent: no body, query string, header or document id.
import { randomBytes } from 'node:crypto'
import type { IncomingMessage } from 'node:http'
import type { FastifyBaseLogger } from 'fastify'
import { destination, pino } from 'pino'
import type { Settings } from '../settings.js'

export interface Log {
  logger: FastifyBaseLogger
  /** Writes what is still buffered. */
  close: () => void
}

export function openLog(level: Settings['logLevel']): Log {
  if (level === 'silent') return { logger: pino({ level }, { write: () => {} }), close: () => {} }
  // Buffered, since a system call for each line would cost more than a small request does. A stuck reader loses lines.
  const stream = destination({ sync: false, minLength: 8192, maxLength: 16 * 1024 * 1024 })
  const flusher = setInterval(() => stream.flush(), 100).unref()
  const serializers = { req: () => undefined, res: () => undefined }
  return {
    logger: pino({ level, serializers }, stream),
    close: () => {
      clearInterval(flusher)
      stream.flush()
    },
  }
}

/** An unexpected error's message may quote the input, so it is logged only at the `debug` level. */
export function describeFault(error: Error, log: FastifyBaseLogger): object {
  const { name, message, stack = '' } = error
  const frames = stack.replace(message, '').match(/^ +at .*/gm) ?? []
  const isDebugging = log.level === 'debug' || log.level === 'trace'
  return { name, message: isDebugging ? message : undefined, stack: frames.map((frame) => frame.trim()) }
}

/** Makes ids that differ between replicas, and keeps a well-formed `X-Request-Id` from a proxy or a client. */
export function requestIdMaker(): (request: IncomingMessage) => string {
  const prefix = randomBytes(4).toString('hex')
  let count = 0
  return ({ headers }) => {
    const given = headers['x-request-id']
    return typeof given === 'string' && /^[\w.-]{1,64}$/.test(given) ? given : `${prefix}-${(++count).toString(36)}`
  }
}
