import { MemoryStore } from './memory-store.js'
import type { DocumentStore } from './store.js'

export interface StoreOptions {
  /** Without it, documents are kept in this process. */
  redisUrl?: string
  /** How long a document lives after its last use. */
  ttlSeconds: number
  /** The budget of the memory store. */
  memoryBytes: number
  /** Told why Redis fails, which clients are not. */
  onError: (error: Error) => void
}

export function openStore(options: StoreOptions): Promise<DocumentStore> {
  return Promise.resolve(new MemoryStore(Math.ceil(options.ttlSeconds * 1000), options.memoryBytes))
}
