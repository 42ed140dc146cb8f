// An engine's result is sent as it is: never parsed, validated or serialised again.
import type { FastifyReply } from 'fastify'
import type { Warning } from '../../contract/replies.js'
import type { JobResult } from '../../engine/jobs.js'
import type { DocumentResult } from '../work/stored-documents.js'

/** Nothing may run or be fetched. Fonts and bitmaps that the image itself holds are allowed. */
const SVG_POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:; sandbox"
const MAX_DETAIL_LENGTH = 200
const MAX_DETAILS = 5

/** JSON in ASCII alone, and short enough for a proxy's header buffer. */
function detailsHeader(warnings: Warning[]): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
  const brief = warnings.map(({ code, detail }) => ({ code, detail: detail.slice(0, MAX_DETAIL_LENGTH) }))
  for (let count = MAX_DETAILS; ; count--) {
    const header = JSON.stringify(brief.slice(0, count)).replace(/[^ -~]/g, escape)
    if (header.length <= 2000) return header
  }
}

export function sendResult(reply: FastifyReply, result: JobResult, version?: number): void {
  const { body, contentType, warnings, encoding, headers } = result
  reply.server.services.replyBudget.hold(reply, body.length)
  if (version !== undefined) reply.header('galley-version', version)
  if (encoding !== undefined) reply.header('galley-encoding', encoding)
  if (headers) reply.headers(headers)
  if (warnings.length > 0) {
    reply.header('galley-warnings', [...new Set(warnings.map(({ code }) => code))].join(', '))
    if (contentType.startsWith('image/')) reply.header('galley-warning-details', detailsHeader(warnings))
  }
  if (contentType.startsWith('image/svg')) reply.header('content-security-policy', SVG_POLICY)
  reply.type(contentType)
  reply.send(typeof body === 'string' ? body : Buffer.from(body.buffer, body.byteOffset, body.byteLength))
}

/** Puts what only the store knows in front of the fields of the engine's JSON object. */
export function sendDocument(reply: FastifyReply, { result, id, head }: DocumentResult): void {
  const stored = JSON.stringify({ id, version: head.version, expiresAt: new Date(head.expiresAt) })
  const opening = `${stored.slice(0, -1)},`
  const body =
    typeof result.body === 'string'
      ? opening + result.body.slice(1)
      : Buffer.concat([Buffer.from(opening), result.body.subarray(1)])
  sendResult(reply.header('cache-control', 'no-store'), { ...result, body }, head.version)
}
