// An engine's result is sent as it is: never parsed, validated or serialised again.
import type { FastifyReply } from 'fastify'
import type { Warning } from '../../contract/replies.js'
import type { JobResult } from '../../engine/jobs.js'
import { overloaded } from '../../worker/queue.js'
import { SMALL_BODY_BYTES } from '../intake/upload.js'
import type { DocumentResult } from '../work/stored-documents.js'

/** Nothing may run or be fetched. Fonts and bitmaps that the image itself holds are allowed. */
const SVG_POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:; sandbox"
const MAX_DETAIL_LENGTH = 200
const MAX_DETAILS = 5

/** Bounds the memory of large replies that are waiting for their clients to read them. */
export class ReplyBudget {
  heldBytes = 0

  constructor(private readonly budget: number) {}

  /** Throws `overloaded` if there is no room. A reply that is alone always has room. */
  hold(reply: FastifyReply, bytes: number): void {
    const { socket } = reply.request.raw
    if (bytes <= SMALL_BODY_BYTES || socket.destroyed) return
    if (this.heldBytes > 0 && this.heldBytes + bytes > this.budget) {
      throw overloaded('Too many large replies are waiting to be read (GALLEY_REPLY_BYTES).')
    }
    const release = (): void => {
      this.heldBytes -= bytes
      bytes = 0
      socket.off('close', release)
    }
    this.heldBytes += bytes
    reply.raw.once('close', release)
    // A pipelined reply that never had its turn on the connection is not told when that closes.
    socket.once('close', release)
  }
}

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
