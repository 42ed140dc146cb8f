import { GalleyError } from '../common/errors.js'
import { notFound, versionConflict } from './errors.js'
import { RedisConnection } from './redis-connection.js'
import { documentKey, type EntryReply, FORMAT, type HeadReply, type ScriptReply } from './redis-scripts.js'
import type { DocumentHead, DocumentStore, Entry, History } from './store.js'

export async function openRedisStore(
  url: string,
  ttlMs: number,
  onError: (error: Error) => void,
): Promise<DocumentStore> {
  const connection = new RedisConnection(url, onError)
  await connection.open()
  return new RedisStore(connection, ttlMs)
}

/** Keeps documents where every replica can reach them. Each method is one script, which makes it atomic. */
class RedisStore implements DocumentStore {
  constructor(
    private readonly redis: RedisConnection,
    private readonly ttlMs: number,
  ) {}

  async create(id: string, owner: string, { revision, data }: Entry): Promise<DocumentHead> {
    const reply = await this.redis.run('create', documentKey(id), [owner, this.ttlMs, revision, data])
    return toHead(resultOf(reply), owner)
  }

  async touch(id: string, owner: string): Promise<DocumentHead> {
    return toHead(resultOf(await this.redis.run('touch', documentKey(id), [owner, this.ttlMs])), owner)
  }

  async read(id: string, owner: string, since?: string): Promise<{ head: DocumentHead; history: History }> {
    const known = since === undefined ? [] : [since]
    const reply = await this.redis.run('read', documentKey(id), [owner, this.ttlMs, ...known])
    const [head, changes, snapshot] = resultOf(reply)
    const history: History = { changes: changes.map(toEntry) }
    if (snapshot) history.snapshot = toEntry(snapshot)
    return { head: toHead(head, owner), history }
  }

  async append(id: string, owner: string, version: number, { revision, data }: Entry): Promise<DocumentHead> {
    const reply = await this.redis.run('append', documentKey(id), [owner, this.ttlMs, version, revision, data])
    if (reply[0] === 'version_conflict') throw versionConflict(version, reply[1])
    return toHead(resultOf(reply), owner)
  }

  async compact(id: string, { revision, data }: Entry): Promise<void> {
    resultOf(await this.redis.run('compact', documentKey(id), [revision, data]))
  }

  async delete(id: string, owner: string): Promise<void> {
    resultOf(await this.redis.run('delete', documentKey(id), [owner]))
  }

  storedBytes(): Promise<number> {
    return this.redis.usedMemory()
  }

  close(): Promise<void> {
    return this.redis.close()
  }
}

function resultOf<T>(reply: ScriptReply<T>): T {
  if (reply[0] === 'ok') return reply[1]
  if (reply[0] !== 'unknown_format') throw notFound()
  // Worth a retry: during an upgrade the next request may reach a replica that knows the format.
  throw new GalleyError(
    'store_unavailable',
    `The document is stored in format ${reply[1]}, but this release reads only format ${FORMAT}. Upgrade Galley.`,
  )
}

function toHead(reply: HeadReply, owner: string): DocumentHead {
  const [version, revision, expiresAt, snapshotBytes, logBytes, logLength] = reply
  return { version, revision, owner, expiresAt, snapshotBytes, logBytes, logLength }
}

function toEntry([revision, data]: EntryReply): Entry {
  return { revision, data }
}
