export interface FontShorthand {
  family: string[]
  size: number
  weight: number
  style: 'normal' | 'italic'
  /** In pixels, from the `size/line-height` form. */
  lineHeight?: number
}

export const NAMED_WEIGHTS = { normal: 400, bold: 700 }

const WEIGHTS = new Map(Object.entries({ bold: 700, bolder: 700, lighter: 100 }))
const PIXELS_PER_UNIT = new Map(
  Object.entries({ px: 1, pt: 4 / 3, pc: 16, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, em: 16, rem: 16, '%': 0.16 }),
)

const NUMBER = String.raw`\d+(?:\.\d+)?|\.\d+`
const SIZE = new RegExp(
  String.raw`(?:^|\s)(${NUMBER})([a-z]+|%)(?:\s*/\s*(?:normal|(${NUMBER})([a-z]*|%)))?(?=[\s"']|$)`,
  'i',
)
const FAMILY = /\s*(?:"([^"]+)"|'([^']+)'|([^\s,"'][^,"']*))\s*(?:,(?!\s*$)|$)/gy

function parseFamilies(list: string): string[] | undefined {
  const matches = [...list.matchAll(FAMILY)]
  const isWhole = matches.length > 0 && matches.map(([text]) => text).join('') === list
  return isWhole
    ? matches.map(([, double, single, bare]) => double ?? single ?? bare.trim().replace(/\s+/g, ' '))
    : undefined
}

function lineHeightOf(amount: number, unit: string, size: number): number {
  if (unit === '' || unit === 'em') return amount * size
  return amount * (unit === '%' ? size / 100 : (PIXELS_PER_UNIT.get(unit) ?? NaN))
}

/** Reads CSS's `font` shorthand. Returns a sentence that says what is wrong if it is not one. */
export function parseFontShorthand(css: string): FontShorthand | string {
  const match = SIZE.exec(css)
  const perUnit = match && PIXELS_PER_UNIT.get(match[2].toLowerCase())
  if (!match || !perUnit) return 'Give a size with its unit and then a family, such as "16px Inter"'
  const family = parseFamilies(css.slice(match.index + match[0].length))
  if (!family) return 'Give one or more families after the size, separated by commas'

  const font: FontShorthand = { family, size: Number(match[1]) * perUnit, weight: 400, style: 'normal' }
  if (match[3]) font.lineHeight = lineHeightOf(Number(match[3]), match[4].toLowerCase(), font.size)
  for (const word of css.slice(0, match.index).toLowerCase().match(/\S+/g) ?? []) {
    const weight = WEIGHTS.get(word) ?? (/^\d+$/.test(word) ? Number(word) : NaN)
    if (word === 'italic' || word === 'oblique') font.style = 'italic'
    else if (weight >= 1 && weight <= 1000) font.weight = weight
    else if (word !== 'normal')
      return 'Only a style (italic) and a weight (bold, or 1 to 1000) may come before the size'
  }
  return font
}
