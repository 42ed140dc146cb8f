import { z } from 'zod'
import { family, fontSize, MAX_FONT_SIZE } from './fields.js'
import { NAMED_WEIGHTS, parseFontShorthand, type FontShorthand } from './font-shorthand.js'

export const MAX_LINE_HEIGHT = 4 * MAX_FONT_SIZE

export interface FontField extends FontShorthand {
  ligatures?: boolean
}

const fontObject = z.strictObject({
  family: family.default('monospace'),
  size: fontSize.default(14).describe('The size in pixels.'),
  weight: z
    .union([z.number().min(1).max(1000), z.enum(['normal', 'bold'])])
    .default(400)
    .describe('1 to 1000, `normal` or `bold`.'),
  style: z.enum(['normal', 'italic', 'oblique']).default('normal').describe('Upright or slanted.'),
  ligatures: z.boolean().optional().describe('By default on, but off where the first family is monospaced.'),
})

function fromShorthand(css: string): FontField | string {
  const font = parseFontShorthand(css)
  if (typeof font === 'string') return font
  const { size, lineHeight = 1 } = font
  if (!(size >= 1 && size <= MAX_FONT_SIZE)) return `The size must be 1 to ${MAX_FONT_SIZE} pixels`
  if (!(lineHeight >= 1 && lineHeight <= MAX_LINE_HEIGHT))
    return `The line height must be 1 to ${MAX_LINE_HEIGHT} pixels`
  return font.family.length > 16 ? 'Give at most 16 families' : font
}

function fromObject({ family, size, weight, style, ligatures }: z.output<typeof fontObject>): FontField {
  return {
    family: typeof family === 'string' ? [family] : family,
    size,
    weight: typeof weight === 'number' ? weight : NAMED_WEIGHTS[weight],
    style: style === 'normal' ? style : 'italic',
    ligatures,
  }
}

export const font = z
  .union([z.string().max(1000), fontObject], 'Give a CSS shorthand such as "16px Inter", or {family, size}')
  .transform((given, context): FontField => {
    const parsed = typeof given === 'string' ? fromShorthand(given) : fromObject(given)
    if (typeof parsed !== 'string') return parsed
    context.addIssue(parsed)
    return z.NEVER
  })
