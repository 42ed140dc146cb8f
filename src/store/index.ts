import { MemoryStore } from './memory/memory-store.js'
import type { Store } from './store.js'

interface StoreOptions {
  /** Without it, documents and fonts are kept in this process. */
  redisUrl?: string
  /** How long a document or a font lives after its last use. */
  ttlSeconds: number
  /** The budget of the memory store. */
  memoryBytes: number
  /** Told why Redis fails, which clients are not. */
  onError: (error: Error) => void
}

/** Resolves even while Redis is down, so that the routes that need no store can be served. */
export async function openStore({ redisUrl, ttlSeconds, memoryBytes, onError }: StoreOptions): Promise<Store> {
  const ttlMs = Math.ceil(ttlSeconds * 1000)
  if (!redisUrl) return new MemoryStore(ttlMs, memoryBytes)
  const { openRedisStore } = await import('./redis/redis-store.js')
  return openRedisStore(redisUrl, ttlMs, onError)
}
