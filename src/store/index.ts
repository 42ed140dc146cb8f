import { MemoryStore } from './memory-store.js'
import type { DocumentStore } from './store.js'

interface StoreOptions {
  /** Without it, documents are kept in this process. */
  redisUrl?: string
  /** How long a document lives after its last use. */
  ttlSeconds: number
  /** The budget of the memory store. */
  memoryBytes: number
  /** Told why Redis fails, which clients are not. */
  onError: (error: Error) => void
}

/** Resolves even while Redis is down, so that the routes that need no store can be served. */
export async function openStore({ redisUrl, ttlSeconds, memoryBytes, onError }: StoreOptions): Promise<DocumentStore> {
  const ttlMs = Math.ceil(ttlSeconds * 1000)
  if (!redisUrl) return new MemoryStore(ttlMs, memoryBytes)
  const { openRedisStore } = await import('./redis-store.js')
  return openRedisStore(redisUrl, ttlMs, onError)
}
