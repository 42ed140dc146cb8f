import { alphaOf, type Color } from '../../common/color.js'
import type { Rect } from '../../common/geometry.js'

/** A number with no more digits than can be seen. */
export const rounded = (value: number, digits = 2): number => Math.round(value * 10 ** digits) / 10 ** digits + 0

export const hexOf = (color: Color): string => `#${(color >>> 8).toString(16).padStart(6, '0')}`

/** An opacity attribute, or nothing for an opaque colour. */
export const opacityOf = (name: string, color: Color): string =>
  alphaOf(color) < 255 ? ` ${name}="${rounded(alphaOf(color) / 255, 3)}"` : ''

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' }

/** Text that stays text. What XML cannot hold becomes U+FFFD. */
export const escapeText = (text: string): string =>
  text.replace(/[&<>]|[^\t -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, (char) => ENTITIES[char] ?? '\ufffd')

export const fillOf = (color: Color): string => `fill="${hexOf(color)}"${opacityOf('fill-opacity', color)}`

export const placeOf = ({ x, y, width, height }: Rect): string =>
  `x="${x}" y="${y}" width="${width}" height="${height}"`

/** Names a thing by its content. Ids and fonts are global in a page, where several pictures may be set inline. */
export const digestOf = (content: string | Uint8Array, encoding: 'hex' | 'base64url'): string =>
  // Loaded here, since a process that makes only raster pictures should not pay for it.
  process.getBuiltinModule('node:crypto').createHash('sha256').update(content).digest(encoding)
