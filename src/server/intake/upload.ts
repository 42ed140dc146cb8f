// Receives a body within the limits on its size, its pace and the memory that all bodies share.
import type { IncomingMessage, ServerResponse } from 'node:http'
import { createGunzip } from 'node:zlib'
import { GalleyError, invalidField } from '../../common/errors.js'
import { checkLimit } from '../../common/limits.js'
import { overloaded } from '../../worker/queue.js'
import type { Settings } from '../settings.js'

/** A body up to this size is never refused for want of budget, so that large ones cannot shut small ones out. */
export const SMALL_BODY_BYTES = 64 * 1024

export interface Upload {
  /** Decompressed. */
  bytes: Buffer
  /** Gives the body's share of the budget back. Call it when the request is done. */
  release: () => void
}

function isGzip({ headers }: IncomingMessage): boolean {
  const encoding = headers['content-encoding']?.trim().toLowerCase() || 'identity'
  if (encoding === 'gzip' || encoding === 'x-gzip') return true
  if (encoding === 'identity') return false
  throw new GalleyError('unsupported_encoding', 'Content-Encoding: Give gzip, or leave the header out.')
}

export class Uploads {
  /** Counted as bytes arrive, so that merely announcing a large body reserves nothing. */
  heldBytes = 0

  constructor(private readonly settings: Settings) {}

  receive(request: IncomingMessage, response: ServerResponse, isFont: boolean): Promise<Upload> {
    const { limits, uploadBytes, uploadStallMs, uploadTimeoutMs } = this.settings
    const limit = isFont && limits.fontBytes <= limits.bodyBytes ? 'fontBytes' : 'bodyBytes'
    return new Promise((resolve, reject) => {
      checkLimit(limits, limit, Number(request.headers['content-length'] ?? 0))
      if (request.destroyed) throw invalidField('body', 'The client left before sending it')
      const gunzip = isGzip(request) ? createGunzip() : undefined
      // Only now, so that a client that waits for it is refused before it has sent anything.
      if (request.headers.expect !== undefined && request.httpVersion === '1.1') response.writeContinue()
      const source = gunzip ? request.pipe(gunzip) : request
      const chunks: Buffer[] = []
      const startedAt = performance.now()
      let length = 0
      let wireLength = 0

      const release = (): void => {
        this.heldBytes -= length
        length = 0
      }
      const stop = (): void => {
        clearTimeout(stallTimer)
        request.off('data', onWireData).off('error', onBrokenOff)
        source.off('data', onData).off('end', onEnd)
      }
      const fail = (error: Error): void => {
        stop()
        release()
        chunks.length = 0
        request.unpipe()
        gunzip?.destroy()
        // The rest is read and thrown away: closing on a client that is still sending would lose it the refusal.
        request.resume()
        reject(error)
      }
      const timeOut = (detail: string): void => fail(new GalleyError('upload_timeout', detail))
      const isPastLimit = (count: number): boolean => {
        try {
          checkLimit(limits, limit, count)
          return false
        } catch (error) {
          fail(error as Error)
          return true
        }
      }

      const onWireData = (chunk: Buffer): void => {
        if (isPastLimit((wireLength += chunk.length))) return
        if (performance.now() - startedAt <= uploadTimeoutMs) stallTimer.refresh()
        else timeOut(`The body took more than ${uploadTimeoutMs} ms to arrive (GALLEY_UPLOAD_TIMEOUT_MS).`)
      }
      const onData = (chunk: Buffer): void => {
        if (isPastLimit(length + chunk.length)) return
        length += chunk.length
        this.heldBytes += chunk.length
        chunks.push(chunk)
        if (length > SMALL_BODY_BYTES && this.heldBytes > uploadBytes) {
          fail(overloaded('Too many large bodies are in flight (GALLEY_UPLOAD_BYTES).'))
        }
      }
      const onEnd = (): void => {
        stop()
        const parts = chunks.splice(0)
        resolve({ bytes: parts.length === 1 ? parts[0] : Buffer.concat(parts), release })
      }
      const onBrokenOff = (): void => fail(invalidField('body', 'The client left before sending all of it'))
      const stallTimer = setTimeout(timeOut, uploadStallMs, `The body stalled (GALLEY_UPLOAD_STALL_MS).`)

      // `onData` comes first, so that a failure in `onWireData` leaves nothing to be counted after it.
      source.on('data', onData).on('end', onEnd)
      request.on('data', onWireData).on('error', onBrokenOff)
      gunzip?.on('error', () => fail(invalidField('body', 'It is not the gzip that Content-Encoding says it is')))
    })
  }
}
