import type { FastifyReply } from 'fastify'
import { overloaded } from '../worker/queue.js'
import { SMALL_BODY_BYTES } from './intake/upload.js'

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
