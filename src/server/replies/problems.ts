// Every failure, whoever raised it, leaves as application/problem+json.
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import type { FastifyReply, FastifyRequest } from 'fastify'
import { GalleyError } from '../../common/errors.js'
import type { Problem } from '../../contract/problem.js'
import { problemOf } from '../../contract/validate.js'
import { describeFault } from '../monitoring/logging.js'

const CONTENT_TYPE = 'application/problem+json; charset=utf-8'
const RETRY_AFTER_SECONDS: Partial<Record<Problem['code'], number>> = {
  overloaded: 1,
  engine_failed: 1,
  store_unavailable: 2,
  store_full: 60,
}
const METHODS = ['GET', 'HEAD', 'POST', 'PATCH', 'DELETE']

function send(reply: FastifyReply, problem: Problem): void {
  const { code, status } = problem
  reply.request.problemCode = code
  if (code in RETRY_AFTER_SECONDS) reply.header('retry-after', RETRY_AFTER_SECONDS[code])
  if (code === 'unauthorized') reply.header('www-authenticate', 'Bearer')
  if (code === 'unsupported_encoding') reply.header('accept-encoding', 'gzip')
  if (code === 'upload_timeout') reply.header('connection', 'close')
  reply.removeHeader('etag').header('cache-control', 'no-store').header('x-content-type-options', 'nosniff')
  reply.code(status).type(CONTENT_TYPE).send(JSON.stringify(problem))
}

export function handleError(error: Error, request: FastifyRequest, reply: FastifyReply): void {
  if (error instanceof GalleyError) return send(reply, problemOf(error.code, error.message, error.errors))
  const { statusCode = 500 } = error as { statusCode?: number }
  if (statusCode === 404 || statusCode === 414) return send(reply, problemOf('not_found', 'Nothing has this path.'))
  if (statusCode === 415) return send(reply, problemOf('invalid_request', 'Content-Type: Give a valid media type.'))
  if (statusCode < 500) return send(reply, problemOf('invalid_request', error.message.slice(0, 200)))
  const { log } = request.server
  log.error({ reqId: request.id, fault: describeFault(error, log) }, 'request failed')
  send(reply, problemOf('internal', `This is a fault in Galley. The log has it under the request id ${request.id}.`))
}

export function handleNotFound(request: FastifyRequest, reply: FastifyReply): void {
  const url = request.url.split('?', 1)[0]
  const allowed = METHODS.filter((method) => request.server.findRoute({ method, url })).join(', ')
  if (!allowed || allowed.includes(request.method)) {
    return send(reply, problemOf('not_found', 'No route has this path. /docs lists them.'))
  }
  send(reply.header('allow', allowed), problemOf('method_not_allowed', `This route takes ${allowed}.`))
}

export function handleExpectation(_request: IncomingMessage, response: ServerResponse): void {
  const problem = problemOf('expectation_failed', 'Expect: Give 100-continue, or leave the header out.')
  response.statusCode = problem.status
  response.setHeader('content-type', CONTENT_TYPE).setHeader('x-content-type-options', 'nosniff')
  response.setHeader('connection', 'close').end(JSON.stringify(problem))
}

/** Answers what Node refused before there was a request. */
export function handleClientError(error: Error & { code?: string }, socket: Socket): void {
  if (socket.writable && error.code !== 'ECONNRESET') {
    const problem =
      error.code === 'ERR_HTTP_REQUEST_TIMEOUT'
        ? problemOf('upload_timeout', 'The request did not arrive in time (GALLEY_UPLOAD_TIMEOUT_MS).')
        : error.code === 'HPE_HEADER_OVERFLOW'
          ? problemOf('too_large', 'The URL and headers are too long. Send long options in a JSON body.')
          : problemOf('invalid_request', 'This is not valid HTTP.')
    const body = JSON.stringify(problem)
    const head = [
      `HTTP/1.1 ${problem.status} ${problem.title}`,
      `Content-Type: ${CONTENT_TYPE}`,
      `Content-Length: ${body.length}`,
      'X-Content-Type-Options: nosniff',
      'Connection: close',
    ]
    socket.write(`${head.join('\r\n')}\r\n\r\n${body}`)
  }
  socket.destroy()
}
