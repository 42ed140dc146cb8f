import { isIP } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { Redis, type RedisOptions } from 'ioredis'
import { GalleyError } from '../../common/errors.js'
import { storeFull } from '../store.js'
import { DOCUMENT_SCRIPTS, type DocumentScripts, type ScriptReply } from './document-scripts.js'
import { FONT_SCRIPTS, type FontScripts } from './font-scripts.js'

/** How long Redis may stay silent while a reply is due. Long enough to send it the largest document. */
const SILENCE_MS = 3000
const RECONNECT_STEP_MS = 50
const MAX_RECONNECT_DELAY_MS = 1000

const OPTIONS = {
  lazyConnect: true,
  // A command is sent at most once: it fails at once without a connection, and with the connection that carried it.
  enableOfflineQueue: false,
  autoResendUnfulfilledCommands: false,
  maxRetriesPerRequest: 0,
  connectTimeout: SILENCE_MS,
  // Unlike commandTimeout this drops the connection, so later requests do not pile up behind a stall.
  socketTimeout: SILENCE_MS,
  retryStrategy: (attempt) => Math.min(attempt * RECONNECT_STEP_MS, MAX_RECONNECT_DELAY_MS),
  maxLoadingRetryTime: MAX_RECONNECT_DELAY_MS,
  // After a failover the address may lead to a new primary. `true` reconnects without sending the command again.
  reconnectOnError: (error) => error.message.includes('READONLY'),
  // A planned handoff needs the offline queue and relaxes the timeouts.
  maintNotifications: 'disabled',
} satisfies RedisOptions

type Scripts = DocumentScripts & FontScripts
type ScriptCommands = Record<`galley_${string}`, (...args: (string | number | Buffer)[]) => Promise<unknown>>

/** ioredis knows `rediss:` only in lower case, and Node names no server unless told, which shared hosts go by. */
function tlsOf(url: string): Pick<RedisOptions, 'tls'> {
  const { protocol, hostname } = new URL(url)
  if (protocol !== 'rediss:') return {}
  return { tls: hostname.startsWith('[') || isIP(hostname) ? {} : { servername: hostname } }
}

/** A connection that mends itself, and whose failures are the service's own errors. */
export class RedisConnection {
  private readonly client: Redis
  /** What was said since the last success, so that an outage is not logged for every request and retry. */
  private readonly reported = new Set<string>()

  constructor(
    url: string,
    private readonly onError: (error: Error) => void,
  ) {
    this.client = new Redis(url, { ...OPTIONS, ...tlsOf(url) })
    this.client.on('error', (error: NodeJS.ErrnoException & { command?: { name: string } }) => {
      // A refusal by every address of a host name has a code but no message.
      this.report(error.message || String(error.code))
      // ioredis would go on in database 0, which may be another program's.
      if (error.command?.name === 'select') this.client.disconnect(true)
    })
    this.client.on('ready', () => this.reported.clear())
    for (const { name, lua } of [...DOCUMENT_SCRIPTS, ...FONT_SCRIPTS])
      this.client.defineCommand(`galley_${name}`, { lua })
  }

  /** Waits for the first attempt only. If that fails, the error event tells why and retries go on in the background. */
  async open(): Promise<void> {
    await Promise.race([this.client.connect().catch(() => {}), sleep(SILENCE_MS, undefined, { ref: false })])
  }

  run<Name extends keyof Scripts>(
    name: Name,
    keys: string[],
    args: Scripts[Name]['takes'],
  ): Promise<ScriptReply<Scripts[Name]['gives']>> {
    const reply = (this.client as unknown as ScriptCommands)[`galley_${name}`](keys.length, ...keys, ...args)
    return this.translate(reply as Promise<ScriptReply<Scripts[Name]['gives']>>)
  }

  readBytes(key: string, field: string): Promise<Buffer | null> {
    return this.translate(this.client.hgetBuffer(key, field))
  }

  async usedMemory(): Promise<number> {
    const info = await this.translate(this.client.info('memory'))
    return Number(/^used_memory:(\d+)/m.exec(info)?.[1] ?? 0)
  }

  /** Lets commands that were already sent finish. */
  async close(): Promise<void> {
    await this.client.quit().catch(() => this.client.disconnect())
  }

  private async translate<T>(reply: Promise<T>): Promise<T> {
    try {
      const result = await reply
      this.reported.clear()
      return result
    } catch (error) {
      const { message } = error as Error
      if (this.client.status === 'ready') this.report(message)
      if (/\bOOM\b/.test(message)) throw storeFull("Redis's maxmemory")
      throw new GalleyError(
        'store_unavailable',
        'The store is not answering. Try again shortly; after an edit, first check whether the version moved.',
      )
    }
  }

  /** Takes only the message, because an ioredis error also holds its command's arguments: a document or a password. */
  private report(message: string): void {
    if (this.reported.has(message)) return
    this.reported.add(message)
    this.onError(new Error(`Redis: ${message}`))
  }
}
