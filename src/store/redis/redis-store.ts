import { GalleyError } from '../../common/errors.js'
import { notFound, versionConflict } from '../store.js'
import type { DocumentHead, Entry, FontHead, FontStore, History, Store, StoredFont } from '../store.js'
import { RedisConnection } from './connection.js'
import { documentKey, type EntryReply, FORMAT, type HeadReply, type ScriptReply } from './document-scripts.js'
import { FONT_FORMAT, fontKey, fontListKey, type FontReply } from './font-scripts.js'

export async function openRedisStore(url: string, ttlMs: number, onError: (error: Error) => void): Promise<Store> {
  const connection = new RedisConnection(url, onError)
  await connection.open()
  return new RedisStore(connection, ttlMs)
}

/** Keeps documents and fonts where every replica can reach them. Each method is one script, which makes it atomic. */
class RedisStore implements Store {
  readonly fonts: FontStore

  constructor(
    private readonly redis: RedisConnection,
    private readonly ttlMs: number,
  ) {
    this.fonts = new RedisFonts(redis, ttlMs)
  }

  async create(id: string, owner: string, { revision, data }: Entry): Promise<DocumentHead> {
    const reply = await this.redis.run('create', [documentKey(id)], [owner, this.ttlMs, revision, data])
    return toHead(resultOf(reply), owner)
  }

  async touch(id: string, owner: string): Promise<DocumentHead> {
    return toHead(resultOf(await this.redis.run('touch', [documentKey(id)], [owner, this.ttlMs])), owner)
  }

  async read(id: string, owner: string, since?: string): Promise<{ head: DocumentHead; history: History }> {
    const known = since === undefined ? [] : [since]
    const reply = await this.redis.run('read', [documentKey(id)], [owner, this.ttlMs, ...known])
    const [head, changes, snapshot] = resultOf(reply)
    const history: History = { changes: changes.map(toEntry) }
    if (snapshot) history.snapshot = toEntry(snapshot)
    return { head: toHead(head, owner), history }
  }

  async append(id: string, owner: string, version: number, { revision, data }: Entry): Promise<DocumentHead> {
    const reply = await this.redis.run('append', [documentKey(id)], [owner, this.ttlMs, version, revision, data])
    if (reply[0] === 'version_conflict') throw versionConflict(version, reply[1])
    return toHead(resultOf(reply), owner)
  }

  async compact(id: string, { revision, data }: Entry): Promise<void> {
    resultOf(await this.redis.run('compact', [documentKey(id)], [revision, data]))
  }

  async delete(id: string, owner: string): Promise<void> {
    resultOf(await this.redis.run('delete', [documentKey(id)], [owner]))
  }

  storedBytes(): Promise<number> {
    return this.redis.usedMemory()
  }

  close(): Promise<void> {
    return this.redis.close()
  }
}

class RedisFonts implements FontStore {
  constructor(
    private readonly redis: RedisConnection,
    private readonly ttlMs: number,
  ) {}

  async add(id: string, owner: string, { faces, file }: StoredFont, maxCount: number): Promise<FontHead | undefined> {
    const bytes = Buffer.from(file.buffer, file.byteOffset, file.length)
    const reply = await this.redis.run('addFont', fontKeys([id], owner), [this.ttlMs, id, maxCount, faces, bytes])
    return toFontHead(resultOf(reply, 'font'))
  }

  async touch(ids: string[], owner: string): Promise<(FontHead | undefined)[]> {
    return resultOf(await this.redis.run('touchFonts', fontKeys(ids, owner), [this.ttlMs, ...ids]), 'font').map(
      toFontHead,
    )
  }

  async read(id: string, owner: string): Promise<Uint8Array | undefined> {
    return (await this.redis.readBytes(fontKey(id, owner), 'file')) ?? undefined
  }

  async delete(id: string, owner: string): Promise<boolean> {
    return resultOf(await this.redis.run('deleteFont', fontKeys([id], owner), [id]), 'font') > 0
  }
}

function fontKeys(ids: string[], owner: string): string[] {
  return [fontListKey(owner), ...ids.map((id) => fontKey(id, owner))]
}

function toFontHead(reply: FontReply): FontHead | undefined {
  return reply.length === 0 ? undefined : { faces: reply[0], bytes: reply[1], expiresAt: reply[2] }
}

function resultOf<T>(reply: ScriptReply<T>, kind: 'document' | 'font' = 'document'): T {
  if (reply[0] === 'ok') return reply[1]
  if (reply[0] !== 'unknown_format') throw notFound()
  const known = kind === 'font' ? FONT_FORMAT : FORMAT
  // Worth a retry: during an upgrade the next request may reach a replica that knows the format.
  throw new GalleyError(
    'store_unavailable',
    `The ${kind} is stored in format ${reply[1]}, but this release reads only format ${known}. Upgrade Galley.`,
  )
}

function toHead(reply: HeadReply, owner: string): DocumentHead {
  const [version, revision, expiresAt, snapshotBytes, logBytes, logLength] = reply
  return { version, revision, owner, expiresAt, snapshotBytes, logBytes, logLength }
}

function toEntry([revision, data]: EntryReply): Entry {
  return { revision, data }
}
