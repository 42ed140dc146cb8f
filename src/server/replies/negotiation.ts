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
 * gets PNG, which is exact and the quickest to make.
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
