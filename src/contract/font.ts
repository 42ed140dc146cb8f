import * as z from 'zod'
import { family, fontSize, MAX_FONT_SIZE, name } from './fields.js'
import { NAMED_WEIGHTS, parseFontShorthand, type FontShorthand } from './font-shorthand.js'

export const MAX_LINE_HEIGHT = 4 * MAX_FONT_SIZE

export interface FontField extends FontShorthand {
  ligatures?: boolean
  features?: Record<string, number>
  variations?: Record<string, number>
}

const weight = z.union([z.number().min(1).max(1000), z.enum(['normal', 'bold'])])
const style = z.enum(['normal', 'italic', 'oblique'])

const weightOf = (given: z.output<typeof weight>): number => (typeof given === 'number' ? given : NAMED_WEIGHTS[given])

const MAX_SETTINGS = 64

const settingsOf = (value: z.ZodNumber): z.ZodRecord<z.ZodString, z.ZodNumber> =>
  z
    .record(z.string().regex(/^[ -~]{4}$/, 'A tag is four ASCII characters'), value)
    .refine((settings) => Object.keys(settings).length <= MAX_SETTINGS, `Give at most ${MAX_SETTINGS} tags`)

const fontObject = z.strictObject({
  family: family.default('monospace'),
  size: fontSize.default(14).describe('The size in pixels.'),
  weight: weight.default(400).describe('1 to 1000, `normal` or `bold`.'),
  style: style.default('normal').describe('Upright or slanted.'),
  ligatures: z.boolean().optional().describe('By default on, but off where the first family is monospaced.'),
  stretch: z.number().min(50).max(200).optional().describe('The width in percent: 75 is `condensed`. By default 100.'),
  smallCaps: z.boolean().optional().describe('As `font-variant-caps: small-caps`.'),
  features: settingsOf(z.number().int().min(0).max(0xffff))
    .optional()
    .describe('As `font-feature-settings`, such as `{"tnum": 1}`.'),
  variations: settingsOf(z.number().min(-1e6).max(1e6))
    .optional()
    .describe('As `font-variation-settings`, such as `{"wdth": 80}`. `opsz` follows the size unless it is given.'),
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

function fromObject({ family, size, weight, style, ...rest }: z.output<typeof fontObject>): FontField {
  return {
    family: typeof family === 'string' ? [family] : family,
    size,
    weight: weightOf(weight),
    style: style === 'normal' ? style : 'italic',
    ...rest,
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

/** An uploaded font, with what a request says of it in place of what the file says. */
export interface FontUpload {
  id: string
  family?: string
  weight?: number
  style?: 'normal' | 'italic'
}

const MAX_UPLOADS_IN_REQUEST = 16

const uploadId = z.string().min(1).max(128)

const namedUpload = z.strictObject({
  id: uploadId.describe('The id that `POST /v1/fonts` gave.'),
  family: name.optional().describe('The name to use in `font`. By default the one in the file.'),
  weight: weight.optional().describe('The weight that it serves. By default the one in the file.'),
  style: style.optional().describe('The style that it serves. By default the one in the file.'),
})

function toUpload(given: string | z.output<typeof namedUpload>): FontUpload {
  if (typeof given === 'string') return { id: given }
  const { id, family, weight, style } = given
  return {
    id,
    ...(family && { family }),
    ...(weight && { weight: weightOf(weight) }),
    ...(style && { style: style === 'normal' ? style : 'italic' }),
  }
}

export const fonts = z
  .array(z.union([uploadId, namedUpload], 'Give an id, or {id, family, weight, style}').transform(toUpload))
  .max(MAX_UPLOADS_IN_REQUEST)
  .describe('Uploaded fonts for this request alone. They win over other families of their name.')
