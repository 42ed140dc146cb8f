import type { ThemeRegistration } from 'shiki/types'
import { alphaOf, composite, fade, type Color } from '../../common/color.js'
import { importTheme } from './catalog.js'

/** The colours of everything but the tokens. `selection` and `lineHighlight` may be translucent. */
export interface Theme {
  id: string
  foreground: Color
  background: Color
  selection: Color
  lineHighlight: Color
  lineNumber: Color
  caret: Color
}

const DEFAULTS = {
  light: { foreground: 0x333333ff, background: 0xffffffff },
  dark: { foreground: 0xbbbbbbff, background: 0x1e1e1eff },
}

// Only themes that exist are kept, so the catalogue bounds this.
const loaded = new Map<string, Theme>()

export async function loadTheme(id: string): Promise<Theme> {
  const theme = loaded.get(id) ?? describe(id, await importTheme(id))
  loaded.set(id, theme)
  return theme
}

/** Themes write colours as #rgb, #rgba, #rrggbb or #rrggbbaa. */
export function parseHexColor(hex: string | undefined): Color | undefined {
  if (!hex || !/^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(hex)) return undefined
  const digits = hex.length > 5 ? hex.slice(1) : hex.slice(1).replace(/./g, '$&$&')
  return parseInt(digits.padEnd(8, 'f'), 16)
}

function describe(id: string, source: ThemeRegistration): Theme {
  const defaults = DEFAULTS[source.type ?? 'dark']
  const base = (source.settings ?? source.tokenColors)?.find((rule) => !rule.name && !rule.scope)?.settings
  const editor = (key: string): Color | undefined => parseHexColor(source.colors?.[key])
  const foreground = parseHexColor(base?.foreground) ?? editor('editor.foreground') ?? defaults.foreground
  const paper = parseHexColor(base?.background) ?? editor('editor.background') ?? defaults.background
  const background = composite(paper, defaults.background)
  const visible = (key: string): Color | undefined => {
    const color = editor(key)
    return color && alphaOf(color) > 0 && composite(color, background) !== background ? color : undefined
  }
  return {
    id,
    foreground,
    background,
    selection: visible('editor.selectionBackground') ?? fade(foreground, 0.25),
    lineHighlight: visible('editor.lineHighlightBackground') ?? fade(foreground, 0.08),
    lineNumber: visible('editorLineNumber.foreground') ?? fade(foreground, 0.5),
    caret: visible('editorCursor.foreground') ?? foreground,
  }
}
