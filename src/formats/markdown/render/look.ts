// GitHub's proportions and colours. Its greys are given as translucent, so that they suit any theme's background.
import { composite, cssOf, fade } from '../../../common/color.js'
import type { TextStyle } from '../../../model/spans.js'
import type { Theme } from '../../syntax/theme.js'

const LIGHT = {
  panel: '#818b9814',
  chip: '#818b9826',
  rule: '#818b9859',
  marked: '#fff8c5',
  accents: { note: '#0969da', tip: '#1a7f37', important: '#8250df', warning: '#9a6700', caution: '#cf222e' },
}
const DARK: typeof LIGHT = {
  panel: '#8b949e1a',
  chip: '#8b949e33',
  rule: '#8b949e59',
  marked: '#bb800940',
  accents: { note: '#4493f8', tip: '#3fb950', important: '#ab7df8', warning: '#d29922', caution: '#f85149' },
}

export type Accent = keyof typeof LIGHT.accents

export type Look = typeof LIGHT & {
  fontSize: number
  muted: string
  link: string
  /** A length in font sizes as whole pixels, which keeps edges sharp. */
  em: (count: number) => number
  code: { style: TextStyle; lineHeight: number }
}

export const SEMIBOLD = 600
const CODE_SCALE = 0.85
/** Replies repeat a link's address in each of its runs, so a longer one is left out. */
const MAX_LINK = 2048

export function lookOf(theme: Theme, fontSize: number): Look {
  const em = (count: number): number => Math.max(1, Math.round(count * fontSize))
  return {
    ...(theme.isDark ? DARK : LIGHT),
    fontSize,
    muted: cssOf(composite(fade(theme.foreground, 0.72), theme.background)),
    link: cssOf(theme.link),
    em,
    code: { style: { family: 'monospace', size: fontSize * CODE_SCALE }, lineHeight: em(CODE_SCALE * 1.45) },
  }
}

/** The style inside an inline element. */
export function styleIn(tag: string, href: string | undefined, outer: TextStyle, look: Look): TextStyle {
  const size = outer.size ?? look.fontSize
  switch (tag) {
    case 'a':
      if (href === undefined) return outer
      return { ...outer, color: look.link, link: href.length > MAX_LINK ? undefined : href }
    case 'b':
    case 'strong':
      return { ...outer, bold: true }
    case 'cite':
    case 'dfn':
    case 'em':
    case 'i':
    case 'var':
      return { ...outer, italic: true }
    case 'del':
    case 's':
    case 'strike':
      return { ...outer, strike: true }
    case 'ins':
    case 'u':
      return { ...outer, underline: true }
    case 'code':
    case 'kbd':
    case 'samp':
    case 'tt':
      if (outer.family === 'monospace') return outer
      return { ...outer, family: 'monospace', size: size * CODE_SCALE, background: look.chip }
    case 'img':
      return {
        ...outer,
        size: look.fontSize * 0.75,
        weight: 500,
        color: outer.color ?? look.muted,
        background: look.chip,
      }
    case 'mark':
      return { ...outer, background: look.marked }
    case 'math':
      return { ...outer, family: 'serif', italic: true }
    case 'small':
      return { ...outer, size: Math.min(size, look.fontSize * 0.85) }
    case 'sub':
      return { ...outer, script: 'sub' }
    case 'sup':
      return { ...outer, script: 'super' }
    default:
      return outer
  }
}
