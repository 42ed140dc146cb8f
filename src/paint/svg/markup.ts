import { alphaOf, type Color } from '../../common/color.js'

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
