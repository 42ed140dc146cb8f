import { availableParallelism } from 'node:os'
import * as z from 'zod'
import { LIMITS, type Limits } from '../common/limits.js'

const MIB = 1024 * 1024
/** Several waits are added into one timer, and Node's timers overflow past 2^31 ms. */
const MAX_WAIT_MS = 86_400_000

function whole(min: number, max = Number.MAX_SAFE_INTEGER): z.ZodType<number, string> {
  const error = `Give a whole number ${max < Number.MAX_SAFE_INTEGER ? `from ${min} to ${max}` : `of ${min} or more`}`
  return z
    .string()
    .regex(/^\d+$/, error)
    .transform(Number)
    .refine((value) => value >= min && value <= max, error)
}

const list = z
  .string()
  .transform((text) => text.split(',').flatMap((item) => item.trim() || []))
  .refine((items) => items.length > 0, 'Give one or more values, separated by commas')

const origins = list.refine(
  (items) => items.every((item) => item === '*' || (URL.canParse(item) && new URL(item).origin === item)),
  'Give * or origins with no path, such as https://example.com',
)

const trustProxy = z
  .string()
  .transform((text) => (text === 'true' || text === 'false' ? text === 'true' : text))
  .refine((trust) => typeof trust === 'boolean' || isAddressList(trust), 'Give true, false, or addresses and ranges')

function isAddressList(text: string): boolean {
  const address = z.union([
    z.ipv4(),
    z.ipv6(),
    z.cidrv4(),
    z.cidrv6(),
    z.enum(['loopback', 'linklocal', 'uniquelocal']),
  ])
  return text.split(',').every((item) => address.safeParse(item.trim()).success)
}

const logLevel = z.enum(['fatal', 'error', 'warn', 'info', 'debug', 'trace', 'silent'])
const redisUrl = z
  .url({ protocol: /^rediss?$/, error: 'Give a redis:// or rediss:// URL', abort: true })
  .refine((url) => /^\/?\d*\/?$/.test(new URL(url).pathname), 'Give a database number as the path, or no path')

export interface Settings {
  host: string
  port: number
  logLevel: z.output<typeof logLevel>
  /** How many engine processes to run. */
  workers: number
  fontsDir?: string
  limits: Limits
  /** How long a job may run, and how long it may wait to start. */
  deadlineMs: number
  /** How long a job may wait to start while more come than can be served. */
  overloadWaitMs: number
  queueLength: number
  queueBytes: number
  engineHeapMib: number
  /** What each engine may spend on stored documents that it keeps open. */
  warmBytes: number
  /** The budget for all large bodies that are being received or worked on. */
  uploadBytes: number
  uploadStallMs: number
  uploadTimeoutMs: number
  /** The budget for all large replies that their clients have yet to read. */
  replyBytes: number
  maxConnections: number
  redisUrl?: string
  documentTtlSeconds: number
  storeBytes: number
  apiKeys: string[]
  /** The first signs, and any verifies. */
  signingKeys: string[]
  /** Requests a minute from one key or address. 0 is no limit. */
  rateLimit: number
  corsOrigins: string[]
  trustProxy: boolean | string
  /** How long new requests are still served after `/readyz` has turned off. */
  drainMs: number
  shutdownTimeoutMs: number
}

/** Reads the settings from environment variables, or throws an error that names each wrong one. */
export function readSettings(env: Record<string, string | undefined>): Settings {
  const known = new Set<string>()
  const faults: string[] = []
  function read<Value>(name: string, schema: z.ZodType<Value, string>): Value | undefined {
    known.add(name)
    const given = env[name]?.trim()
    if (!given) return undefined
    const { data, error } = schema.safeParse(given)
    // The value is left out, because it may be a secret.
    if (error) faults.push(`${name}: ${error.issues[0].message}`)
    return data
  }

  const limits = Object.fromEntries(
    Object.entries(LIMITS).map(([name, limit]) => [name, read(limit.setting, whole(1)) ?? limit.default]),
  ) as Limits
  const settings: Settings = {
    host: read('HOST', z.string()) ?? '127.0.0.1',
    port: read('PORT', whole(0, 65535)) ?? 3000,
    logLevel: read('GALLEY_LOG_LEVEL', logLevel) ?? 'info',
    workers: read('GALLEY_WORKERS', whole(1, 256)) ?? Math.max(2, availableParallelism()),
    fontsDir: read('GALLEY_FONTS_DIR', z.string()),
    limits,
    deadlineMs: read('GALLEY_DEADLINE_MS', whole(1, MAX_WAIT_MS)) ?? 10_000,
    overloadWaitMs: read('GALLEY_OVERLOAD_WAIT_MS', whole(1, MAX_WAIT_MS)) ?? 800,
    queueLength: read('GALLEY_QUEUE_LENGTH', whole(1)) ?? 512,
    queueBytes: read('GALLEY_QUEUE_BYTES', whole(1)) ?? 256 * MIB,
    engineHeapMib: read('GALLEY_ENGINE_HEAP_MIB', whole(32)) ?? 1024,
    warmBytes: read('GALLEY_WARM_BYTES', whole(1)) ?? 256 * MIB,
    uploadBytes: read('GALLEY_UPLOAD_BYTES', whole(1)) ?? Math.max(256 * MIB, 2 * limits.bodyBytes),
    uploadStallMs: read('GALLEY_UPLOAD_STALL_MS', whole(1, MAX_WAIT_MS)) ?? 10_000,
    uploadTimeoutMs: read('GALLEY_UPLOAD_TIMEOUT_MS', whole(1, MAX_WAIT_MS)) ?? 60_000,
    replyBytes: read('GALLEY_REPLY_BYTES', whole(1)) ?? 256 * MIB,
    maxConnections: read('GALLEY_MAX_CONNECTIONS', whole(1)) ?? 10_000,
    redisUrl: read('GALLEY_REDIS_URL', redisUrl),
    documentTtlSeconds: read('GALLEY_DOCUMENT_TTL_SECONDS', whole(1, 1e9)) ?? 86_400,
    storeBytes: read('GALLEY_STORE_BYTES', whole(1)) ?? 256 * MIB,
    apiKeys: read('GALLEY_API_KEYS', list) ?? [],
    signingKeys: read('GALLEY_SIGNING_KEYS', list) ?? [],
    rateLimit: read('GALLEY_RATE_LIMIT', whole(0)) ?? 0,
    corsOrigins: read('GALLEY_CORS_ORIGINS', origins) ?? [],
    trustProxy: read('GALLEY_TRUST_PROXY', trustProxy) ?? false,
    drainMs: read('GALLEY_DRAIN_MS', whole(0, MAX_WAIT_MS)) ?? 0,
    shutdownTimeoutMs: read('GALLEY_SHUTDOWN_TIMEOUT_MS', whole(1, MAX_WAIT_MS)) ?? 25_000,
  }
  if (settings.uploadBytes < limits.bodyBytes) {
    faults.push(`GALLEY_UPLOAD_BYTES: Give at least ${limits.bodyBytes} (${LIMITS.bodyBytes.setting})`)
  }
  if (faults.length > 0) throw new Error(faults.join('\n'))

  for (const name of Object.keys(env)) {
    if (name.startsWith('GALLEY_') && !known.has(name)) process.emitWarning(`${name} is not a setting, and is ignored.`)
  }
  return settings
}
