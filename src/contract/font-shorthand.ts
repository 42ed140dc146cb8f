export interface FontShorthand {
  family: string[]
  size: number
  weight: number
  style: 'normal' | 'italic'
  /** In degrees, from `oblique` with an angle. */
  slant?: number
  /** In percent of the normal width. */
  stretch?: number
  smallCaps?: boolean
  /** In pixels, from the `size/line-height` form. */
  lineHeight?: number
}

export const NAMED_WEIGHTS = { normal: 400, bold: 700 }

const named = (values: Record<string, number>): Map<string, number> => new Map(Object.entries(values))

/** Relative sizes count from a browser's default. */
const MEDIUM = 16
/** From this angle on, Chromium takes the italic face. */
const ITALIC_DEGREES = 14

const WEIGHTS = named({ bold: 700, bolder: 700, lighter: 100 })
const PIXELS_PER_UNIT = named({
  ...{ px: 1, pt: 4 / 3, pc: 16, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, q: 96 / 101.6 },
  ...{ em: MEDIUM, rem: MEDIUM, '%': MEDIUM / 100 },
})
const DEGREES_PER_UNIT = named({ deg: 1, grad: 0.9, rad: 180 / Math.PI, turn: 360 })
const SIZES = named({
  ...{ 'xx-small': 9, 'x-small': 10, small: 13, medium: MEDIUM, large: 18, 'x-large': 24, 'xx-large': 32 },
  ...{ 'xxx-large': 48, smaller: MEDIUM / 1.2, larger: MEDIUM * 1.2 },
})
const WIDTHS = named({
  ...{ 'ultra-condensed': 50, 'extra-condensed': 62.5, condensed: 75, 'semi-condensed': 87.5 },
  ...{ 'semi-expanded': 112.5, expanded: 125, 'extra-expanded': 150, 'ultra-expanded': 200 },
})
const SYSTEM_FONT = /^\s*(caption|icon|menu|message-box|small-caption|status-bar)\s*$/i

const NUMBER = String.raw`\+?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?`
const SIZE = new RegExp(
  String.raw`(?:^|\s)(?:(${NUMBER})(${[...PIXELS_PER_UNIT.keys()].join('|')})|(${[...SIZES.keys()].join('|')}))` +
    String.raw`(?:\s*/\s*(?:normal|(${NUMBER})([a-z]*|%)))?(?=[\s"']|$)`,
  'i',
)
const WEIGHT = new RegExp(`^${NUMBER}$`)
const ANGLE = new RegExp(`^(-?${NUMBER})([a-z]+)$`)
const FAMILY = /\s*(?:"((?:[^"\\]|\\.)+)"|'((?:[^'\\]|\\.)+)'|([^\s,"'][^,"']*))\s*(?:,(?!\s*$)|$)/gy
const ESCAPE = /\\(?:([\da-f]{1,6})\s?|(.))/gi

const unescaped = (name: string): string =>
  name.replace(ESCAPE, (_, hex: string | undefined, char: string) =>
    hex ? String.fromCodePoint(Math.min(0x10ffff, parseInt(hex, 16))) : char,
  )

function parseFamilies(list: string): string[] | undefined {
  const matches = [...list.matchAll(FAMILY)]
  const isWhole = matches.length > 0 && matches.map(([text]) => text).join('') === list
  return isWhole
    ? matches.map(([, double, single, bare]) => unescaped(double ?? single ?? bare.trim().replace(/\s+/g, ' ')))
    : undefined
}

function lineHeightOf(amount: number, unit: string, size: number): number {
  if (unit === '' || unit === 'em') return amount * size
  return amount * (unit === '%' ? size / 100 : (PIXELS_PER_UNIT.get(unit) ?? NaN))
}

/** What one of the words before the size says. Undefined if it is none that may stand there. */
function meaningOf(word: string, previous: string | undefined): Partial<FontShorthand> | undefined {
  if (word === 'normal') return {}
  if (word === 'italic' || word === 'oblique') return { style: 'italic' }
  if (word === 'small-caps') return { smallCaps: true }
  if (WIDTHS.has(word)) return { stretch: WIDTHS.get(word) }
  const weight = WEIGHTS.get(word) ?? (WEIGHT.test(word) ? Number(word) : NaN)
  if (weight >= 1 && weight <= 1000) return { weight }
  const angle = previous === 'oblique' && ANGLE.exec(word)
  const slant = angle ? Number(angle[1]) * (DEGREES_PER_UNIT.get(angle[2]) ?? NaN) : NaN
  return Math.abs(slant) <= 90 ? { slant, style: slant >= ITALIC_DEGREES ? 'italic' : 'normal' } : undefined
}

/** Reads CSS's `font` shorthand. Returns a sentence that says what is wrong if it is not one. */
export function parseFontShorthand(css: string): FontShorthand | string {
  if (SYSTEM_FONT.test(css)) return { family: ['system-ui'], size: MEDIUM, weight: 400, style: 'normal' }
  const match = SIZE.exec(css)
  if (!match) return 'Give a size with its unit and then a family, such as "16px Inter"'
  const family = parseFamilies(css.slice(match.index + match[0].length))
  if (!family) return 'Give one or more families after the size, separated by commas'

  const [, amount, unit, keyword, lineAmount, lineUnit] = match.map((part) => part?.toLowerCase())
  const size = SIZES.get(keyword) ?? Number(amount) * PIXELS_PER_UNIT.get(unit)!
  const font: FontShorthand = { family, size, weight: 400, style: 'normal' }
  if (lineAmount) font.lineHeight = lineHeightOf(Number(lineAmount), lineUnit, size)
  const words = css.slice(0, match.index).toLowerCase().match(/\S+/g) ?? []
  for (const [index, word] of words.entries()) {
    const meaning = meaningOf(word, words[index - 1])
    if (!meaning)
      return 'Only a style (italic), small-caps, a weight (bold, or 1 to 1000) and a width (condensed) may come before the size'
    Object.assign(font, meaning)
  }
  return font
}
