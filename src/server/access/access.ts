// Who is asking, and whether they may.
import { createHash, timingSafeEqual } from 'node:crypto'
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { GalleyError } from '../../common/errors.js'
import type { Settings } from '../settings.js'
import { Signatures } from './signatures.js'

/** The owner of every document on a server that has no keys. */
const ANYONE = 'anyone'

const EXPOSED_HEADERS = [
  ...['Galley-Version', 'Galley-Encoding', 'Galley-Warnings', 'Galley-Warning-Details'],
  ...['Galley-Preview', 'Galley-Origin', 'Galley-Font-Size'],
  ...['ETag', 'Location', 'Retry-After', 'X-Request-Id'],
  ...['X-RateLimit-Limit', 'X-RateLimit-Remaining', 'X-RateLimit-Reset'],
]

export interface Caller {
  owner: string
  /** When the signed URL that was used expires, in seconds since the epoch. */
  expires?: number
}

function digestOf(key: string): Buffer {
  return createHash('sha256').update(key).digest()
}

export class Access {
  readonly signatures: Signatures
  private readonly digests: Buffer[]

  constructor({ apiKeys, signingKeys }: Settings) {
    this.digests = apiKeys.map(digestOf)
    const owners = this.digests.map((digest) => digest.toString('hex'))
    this.signatures = new Signatures(signingKeys, owners.length > 0 ? owners : [ANYONE])
  }

  /** Throws `unauthorized` or `bad_signature`. */
  identify(request: FastifyRequest, takesSignature = false): Caller {
    const grant = takesSignature ? this.signatures.verify(request.url) : undefined
    if (grant) return grant
    const owner = this.digests.length > 0 ? this.keyOwner(request) : ANYONE
    if (owner !== undefined) return { owner }
    throw new GalleyError('unauthorized', 'Send a valid API key in the header "Authorization: Bearer <key>".')
  }

  keyOwner({ headers }: FastifyRequest): string | undefined {
    const key = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1]
    if (key === undefined) return undefined
    // Digests have one length, and all are compared, so the time taken tells nothing about any key.
    const given = digestOf(key)
    return this.digests.filter((digest) => timingSafeEqual(digest, given))[0]?.toString('hex')
  }
}

export async function allowOrigins(app: FastifyInstance, origins: string[]): Promise<void> {
  if (origins.length === 0) return
  await app.register(import('@fastify/cors'), {
    origin: origins.includes('*') ? '*' : origins,
    methods: ['GET', 'HEAD', 'POST', 'PATCH', 'DELETE'],
    exposedHeaders: EXPOSED_HEADERS,
    maxAge: 3600,
    // The strict check answers in plain text, which no other refusal does.
    strictPreflight: false,
  })
}

export type RateLimiter = (request: FastifyRequest, reply: FastifyReply) => Promise<unknown>

/** Counts by key, or by address where there is no valid one, so that guessing keys is limited too. */
export async function rateLimiter(app: FastifyInstance, access: Access, max: number): Promise<RateLimiter | undefined> {
  if (max === 0) return undefined
  const { default: plugin, normalizeIP } = await import('@fastify/rate-limit')
  await app.register(plugin, {
    global: false,
    max,
    timeWindow: 60_000,
    cache: 100_000,
    keyGenerator: (request) => access.keyOwner(request) ?? normalizeIP(request.ip ?? ''),
    errorResponseBuilder: (_, { after }) =>
      new GalleyError('rate_limited', `The limit is ${max} requests a minute (GALLEY_RATE_LIMIT). Wait ${after}.`),
  })
  return app.rateLimit().bind(app)
}
