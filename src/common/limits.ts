import { GalleyError } from './errors.js'

/** Each limit on the size of a request: its setting, its default, and what it counts. */
export const LIMITS = {
  bodyBytes: { setting: 'GALLEY_MAX_BODY_BYTES', default: 32 * 1024 * 1024, of: 'bytes in a body or a document' },
  lines: { setting: 'GALLEY_MAX_LINES', default: 1_000_000, of: 'lines' },
  rows: { setting: 'GALLEY_MAX_ROWS', default: 200_000, of: 'rows in one reply' },
  folds: { setting: 'GALLEY_MAX_FOLDS', default: 100_000, of: 'folds' },
  spans: { setting: 'GALLEY_MAX_SPANS', default: 100_000, of: 'spans' },
  queries: { setting: 'GALLEY_MAX_QUERIES', default: 10_000, of: 'queries or edits in one request' },
  texts: { setting: 'GALLEY_MAX_TEXTS', default: 100_000, of: 'texts to measure in one request' },
  fontBytes: { setting: 'GALLEY_MAX_FONT_BYTES', default: 32 * 1024 * 1024, of: 'bytes of fonts in one request' },
  storedFonts: { setting: 'GALLEY_MAX_STORED_FONTS', default: 1000, of: 'stored fonts for each key' },
  imageSide: { setting: 'GALLEY_MAX_IMAGE_SIDE', default: 32_768, of: 'pixels on a side of an image' },
  imagePixels: { setting: 'GALLEY_MAX_IMAGE_PIXELS', default: 64_000_000, of: 'pixels in an image' },
} as const

export type Limits = Record<keyof typeof LIMITS, number>

/** Throws `too_large`, naming the limit and its setting, if `count` is past it. */
export function checkLimit(limits: Limits, name: keyof Limits, count: number, mend = ''): void {
  if (count <= limits[name]) return
  const { of, setting } = LIMITS[name]
  throw new GalleyError('too_large', `The limit is ${limits[name]} ${of} (${setting}). ${mend}`.trim())
}
