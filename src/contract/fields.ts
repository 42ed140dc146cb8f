// The small shapes that requests are made of.
import * as z from 'zod'
import { parseColor } from '../common/css-color.js'

export const MAX_PIXELS = 1_000_000
export const MAX_FONT_SIZE = 1000

export const index = z.int().min(0)
export const pixels = z.number().min(0).max(MAX_PIXELS)
export const fontSize = z.number().min(1).max(MAX_FONT_SIZE)
export const name = z.string().min(1).max(256)

export const family = z
  .union([name, z.array(name).min(1).max(16)], 'Give a family name, or a list of 1 to 16')
  .describe('A family name or a list of them, in any letter case. The bundled fonts are always the last fallbacks.')

export const color = z
  .string()
  .max(100)
  .refine((css) => parseColor(css) !== undefined, 'Give a CSS colour, such as "#336699", "teal" or "rgb(0 0 0 / 50%)"')

export const bias = z
  .enum(['forward', 'backward'])
  .describe('Whether the caret belongs to the next character or the one before. It picks the row at a soft wrap.')

export const offset = index.describe('An offset into the text, in `offsetUnit`.')

export const offsetUnit = z.enum(['utf16', 'codepoint', 'utf8']).describe('The unit of every offset, sent or returned.')

const ends = { start: index.describe('The first offset.'), end: index.describe('The offset after the last.') }
const inOrder = z.refine<{ start: number; end: number }>(({ start, end }) => start <= end, {
  path: ['end'],
  error: 'Must not be less than start',
})

const lines = { from: index.describe('The first line, from 0.'), to: index.describe('The last line, inclusive.') }
const linesInOrder = z.refine<{ from?: number; to?: number }>(({ from = 0, to = Infinity }) => from <= to, {
  path: ['to'],
  error: 'Must not be less than from',
})

export const range = z.strictObject(ends).check(inOrder)

export const lineWindow = z.strictObject(lines).partial().check(linesInOrder)

export const highlightedLines = z
  .strictObject({
    from: lines.from,
    to: index.optional().describe('The last line, inclusive. By default only `from`.'),
    color: color.optional().describe("A CSS colour. By default the theme's."),
  })
  .check(linesInOrder)

export const edit = z
  .strictObject({ ...ends, text: z.string().default('').describe('What takes the place of the range.') })
  .check(inOrder)

export const position = z.union(
  [
    offset,
    z.strictObject({ offset, bias: bias.optional() }),
    z.strictObject({
      line: index.describe('A line, from 0.'),
      column: index.describe('An offset into that line.'),
      bias: bias.optional(),
    }),
  ],
  'Give an offset, {offset, bias} or {line, column}',
)

export const spacing = z.number().min(-MAX_FONT_SIZE).max(MAX_FONT_SIZE)

export const align = z.enum(['start', 'end', 'left', 'right', 'center', 'justify'])

const box = z.strictObject({
  width: pixels.describe('Its width.'),
  height: pixels.describe('Its height.'),
  baseline: pixels.optional().describe('How far below its top the baseline lies. By default at its bottom.'),
})

export const span = z
  .strictObject({
    ...ends,
    bold: z.boolean().optional().describe('Bold.'),
    italic: z.boolean().optional().describe('Italic.'),
    underline: z.boolean().optional().describe('Underlined.'),
    strike: z.boolean().optional().describe('Struck through.'),
    script: z.enum(['sub', 'super']).optional().describe('Smaller, and lowered or raised.'),
    color: color.optional().describe('The CSS colour of the text.'),
    background: color.optional().describe('The CSS colour behind the text.'),
    family: family.optional(),
    size: fontSize.optional().describe('The font size in pixels. A larger one makes its row taller.'),
    weight: z.number().min(1).max(1000).optional().describe('The font weight. It wins over `bold`.'),
    letterSpacing: spacing.optional().describe('Pixels after each character.'),
    link: z.string().max(10_000).optional().describe('Returned with a hit on this text. It is never fetched.'),
    align: align.optional().describe('The alignment of each paragraph that starts in the range.'),
    box: box.optional().describe('An empty box that takes the place of the range, for an icon or a mention.'),
    tooltip: z.string().max(10_000).optional().describe('Returned with a hit on this text.'),
  })
  .check(inOrder)
  .refine(({ start, end, box }) => !box || start !== end, { path: ['end'], error: 'A box needs some text to replace' })

const ignored = index.nullish().describe('Ignored, so that a Language Server range or a reply can be sent as it is.')

export const fold = z
  .strictObject({
    startLine: index.optional().describe('The first line, which stays visible.'),
    endLine: index.optional().describe('The last line. Without an end, the fold runs to the end of the text.'),
    start: index.optional().describe('An offset on the first line. It wins over `startLine`.'),
    end: index.optional().describe('An offset on the last line. It wins over `endLine`.'),
    collapsed: z.boolean().default(true).describe('Whether the lines after the first are hidden.'),
    kind: name.nullish().describe('`code` (the default), `comment`, `imports`, `region` or a name of your own.'),
    collapsedText: z.string().max(1000).nullish().describe('The placeholder. By default `…`.'),
    startCharacter: ignored,
    endCharacter: ignored,
    depth: ignored,
    parent: ignored,
    lineCount: ignored,
    collapsedLineCount: ignored,
  })
  .refine(({ start, startLine }) => (start ?? startLine) !== undefined, {
    path: ['startLine'],
    error: 'Give startLine or start',
  })

export type FoldField = z.output<typeof fold>
export type PositionField = z.output<typeof position>
export type OffsetUnit = z.output<typeof offsetUnit>
