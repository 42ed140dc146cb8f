import { createRequire } from 'node:module'
import type * as Culori from 'culori'
import { LRUCache } from 'lru-cache'
import { packColor, type Color } from './color.js'

// The CommonJS build is one file; the ES build is some two hundred, which slows every engine's start.
const { rgb } = createRequire(import.meta.url)('culori') as typeof Culori

const toByte = (share: number | undefined): number => Math.round(255 * Math.min(1, Math.max(0, share || 0)))

/** Any CSS colour, clipped to sRGB, or undefined if it is none. */
export function parseColor(css: string): Color | undefined {
  try {
    const color = rgb(css.trim().toLowerCase())
    return color && packColor(toByte(color.r), toByte(color.g), toByte(color.b), toByte(color.alpha ?? 1))
  } catch {
    // culori throws on some malformed functions, such as one cut short.
    return undefined
  }
}

const recent = new LRUCache<string, Color>({ max: 1024, memoMethod: (css) => parseColor(css) ?? 0 })

/** A colour that has already passed validation. */
export const colorOf = (css: string): Color => recent.memo(css)
