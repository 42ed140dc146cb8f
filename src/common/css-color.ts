import { createRequire } from 'node:module'
import type * as Culori from 'culori'
import { packColor, type Color } from './color.js'

const require = createRequire(import.meta.url)
let culori: typeof Culori | undefined

const HEX = /^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i

const toByte = (share: number | undefined): number => Math.round(255 * Math.min(1, Math.max(0, share || 0)))

/** Any CSS colour, clipped to sRGB, or undefined if it is none. */
export function parseColor(css: string): Color | undefined {
  // Themes write their colours so, and most processes then never load culori.
  if (HEX.test(css)) {
    const digits = css.length > 5 ? css.slice(1) : css.slice(1).replace(/./g, '$&$&')
    return parseInt(digits.padEnd(8, 'f'), 16)
  }
  // The CommonJS build is one file; the ES build is some two hundred.
  const { rgb } = (culori ??= require('culori') as typeof Culori)
  try {
    const color = rgb(css.trim().toLowerCase())
    return color && packColor(toByte(color.r), toByte(color.g), toByte(color.b), toByte(color.alpha ?? 1))
  } catch {
    // culori throws on some malformed functions, such as one cut short.
    return undefined
  }
}

/** A colour that has already passed validation. It is parsed at each call. */
export const colorOf = (css: string): Color => parseColor(css) ?? 0
