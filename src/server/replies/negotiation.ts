// The forms in which a reply can be had: the format of an image, and compression.
import { constants } from 'node:zlib'
import compress from '@fastify/compress'
import type { FastifyInstance } from 'fastify'
import type { ImageOptions } from '../../contract/requests.js'

type Format = NonNullable<ImageOptions['format']>

/** In the order in which a tie is settled. */
export const IMAGE_TYPES: Record<Format, string> = {
  png: 'image/png',
  svg: 'image/svg+xml',
  webp: 'image/webp',
  jpeg: 'image/jpeg',
}

/**
 * The format that `Accept` rates highest. A browser names WebP and SVG but rates PNG as highly through a wildcard, and
 * gets PNG, which is exact and the quickest to make. `negotiator` settles that tie for WebP, and does not tell the
 * ratings.
 */
export function formatFor(accept: string | undefined): Format {
  if (accept === undefined || accept === '*/*') return 'png'
  const ratings = new Map<string, number>()
  for (const range of accept.toLowerCase().split(',')) {
    const quality = /;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1
    ratings.set(range.split(';', 1)[0].trim(), Number(quality) || 0)
  }
  const rate = (format: Format): number =>
    ratings.get(IMAGE_TYPES[format]) ?? ratings.get('image/*') ?? ratings.get('*/*') ?? 0
  return (Object.keys(IMAGE_TYPES) as Format[]).reduce((best, format) => (rate(format) > rate(best) ? format : best))
}

/** Compresses JSON, SVG and other text for a client that asks, at the quickest levels. */
export async function offerCompression(app: FastifyInstance): Promise<void> {
  const chunkSize = 64 * 1024
  await app.register(compress, {
    // A route unpacks its own body, within its limits.
    globalDecompression: false,
    encodings: ['br', 'gzip'],
    // Less than this goes in one packet anyway.
    threshold: 1400,
    // More goes to the thread pool, so that other requests do not wait for it.
    syncThreshold: 32 * 1024,
    zlibOptions: { level: 1, chunkSize },
    brotliOptions: { params: { [constants.BROTLI_PARAM_QUALITY]: 1 }, chunkSize },
  })
}
