import { Theme as TextMateTheme } from 'shiki/textmate'
import type { ThemeRegistration } from 'shiki/types'
import { alphaOf, composite, fade, type Color } from '../../../common/color.js'
import { INHERIT, type ThemeTable } from '../tables.js'
import type { Theme } from '../theme.js'

const ANSI_HUES = ['Black', 'Red', 'Green', 'Yellow', 'Blue', 'Magenta', 'Cyan', 'White']
const ANSI_NAMES = [...ANSI_HUES, ...ANSI_HUES.map((hue) => `Bright${hue}`)]

/** For what a theme leaves unsaid. */
const DEFAULTS = {
  light: {
    foreground: 0x333333ff,
    background: 0xffffffff,
    link: 0x0969daff,
    ansi: [
      0x000000ff, 0xcd3131ff, 0x107c10ff, 0x8a6d00ff, 0x0451a5ff, 0xbc05bcff, 0x0b7f9bff, 0x6e7781ff, 0x57606aff,
      0xd73a49ff, 0x1a8f37ff, 0xa07d00ff, 0x0969daff, 0xc03fc0ff, 0x0598bcff, 0x8c959fff,
    ],
  },
  dark: {
    foreground: 0xbbbbbbff,
    background: 0x1e1e1eff,
    link: 0x4daafcff,
    ansi: [
      0x000000ff, 0xe05252ff, 0x0dbc79ff, 0xe5e510ff, 0x3b8eeaff, 0xc95fc9ff, 0x11a8cdff, 0xe5e5e5ff, 0x808080ff,
      0xf97070ff, 0x23d18bff, 0xf5f543ff, 0x6cb0f5ff, 0xe08ae0ff, 0x29b8dbff, 0xffffffff,
    ],
  },
}

/** Stands for the default foreground among a theme's colours; being transparent, no real token has it. */
const DEFAULT_FOREGROUND = '#00000000'

/** What vscode-textmate resolves a theme's rules into: a tree with a node for each part of a scope's name. */
interface RuleTree {
  _children: Record<string, RuleTree>
  match(scope: ''): { parentScopes: string[]; foreground: number; fontStyle: number }[]
}

export function prepareTheme(id: string, source: ThemeRegistration): ThemeTable {
  const theme = describe(id, source)
  const scoped = (source.settings ?? source.tokenColors ?? []).filter((rule) => rule.scope)
  const resolved = TextMateTheme.createFromRawTheme({
    settings: [{ settings: { foreground: DEFAULT_FOREGROUND } }, ...scoped],
  })
  const palette = Array.from(resolved.getColorMap(), (hex) => parseHexColor(hex) ?? INHERIT)
  const colorOf = (index: number): Color => (palette[index] === theme.foreground ? 0 : palette[index])
  const stylesOf = (node: RuleTree, path: string[]): ThemeTable['styles'] => [
    [path.join('.'), node.match('').map((rule) => [rule.parentScopes, colorOf(rule.foreground), rule.fontStyle])],
    ...Object.entries(node._children).flatMap(([part, child]) => stylesOf(child, [...path, part])),
  ]
  return { theme, styles: stylesOf((resolved as unknown as { _root: RuleTree })._root, []) }
}

/** Themes write colours as #rgb, #rgba, #rrggbb or #rrggbbaa. */
function parseHexColor(hex: string | undefined): Color | undefined {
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
    isDark: source.type !== 'light',
    foreground,
    background,
    selection: visible('editor.selectionBackground') ?? fade(foreground, 0.25),
    lineHighlight: visible('editor.lineHighlightBackground') ?? fade(foreground, 0.08),
    lineNumber: visible('editorLineNumber.foreground') ?? fade(foreground, 0.5),
    caret: visible('editorCursor.foreground') ?? foreground,
    link: visible('textLink.foreground') ?? defaults.link,
    ansi: ANSI_NAMES.map((name, index) => editor(`terminal.ansi${name}`) ?? defaults.ansi[index]),
  }
}
