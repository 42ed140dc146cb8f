import { z } from 'zod'
import { fold, index, lineWindow, MAX_PIXELS, name, offsetUnit, pixels, span } from './fields.js'
import { font, MAX_LINE_HEIGHT } from './font.js'

export const width = z.number().positive().max(MAX_PIXELS)

const side = (which: string): z.ZodDefault<z.ZodNumber> => pixels.default(0).describe(`Pixels at the ${which}.`)

export const padding = z.union(
  [pixels, z.strictObject({ top: side('top'), right: side('right'), bottom: side('bottom'), left: side('left') })],
  `Give a number from 0 to ${MAX_PIXELS}, or {top, right, bottom, left}`,
)

const tabStop = z.strictObject({
  position: pixels.describe("Pixels from the text's starting edge."),
  align: z
    .enum(['left', 'right', 'center', 'decimal'])
    .default('left')
    .describe('How the text after the tab meets it.'),
})

const collapse = z.strictObject({
  depth: index.optional().describe('Collapse folds at this depth and deeper. 0 is the outermost.'),
  kinds: z.array(name).max(100).optional().describe('Collapse folds of these kinds.'),
  lines: z.array(index).optional().describe('Collapse the folds that start on these lines.'),
})

/** What a stored document keeps beside its text. */
export const documentOptions = {
  language: name.optional().describe('A language id or alias from `/v1/languages`. By default plain text.'),
  filename: z.string().max(1024).optional().describe('A file name to infer the language from.'),
  folds: z.array(fold).optional().describe('Fold state. Folds may nest, and may be sent in any order.'),
  spans: z.array(span).optional().describe('Styled ranges. They may overlap: later ones win, attribute by attribute.'),
}

export const viewOptions = z.strictObject({
  width: width.optional().describe('The width of the whole view. Without it nothing wraps.'),
  font: font
    .prefault('14px monospace')
    .describe('A CSS shorthand, such as `italic bold 16px Inter, serif`, or an object.'),
  lineHeight: z
    .number()
    .min(0.1)
    .max(MAX_LINE_HEIGHT)
    .optional()
    .describe('Pixels, or up to 4 a multiple of the font size. By default 1.5 times the size, rounded.'),
  wrap: z
    .enum(['word', 'space', 'char', 'none'])
    .default('word')
    .describe("`word` wraps as a browser's textarea does, `space` only after white space, and `char` anywhere."),
  wrapIndent: z
    .enum(['none', 'same', 'indent', 'deep'])
    .default('none')
    .describe("Where continuation rows start: at the edge, at the line's indent, or one or two tab stops past it."),
  tabSize: z.int().min(1).max(256).default(8).describe('The distance between tab stops, in space widths.'),
  tabStops: z.array(tabStop).max(1000).optional().describe('Explicit tab stops. `tabSize` goes on after the last.'),
  align: z
    .enum(['start', 'end', 'left', 'right', 'center', 'justify'])
    .default('start')
    .describe('Where rows lie between the edges.'),
  direction: z
    .enum(['auto', 'ltr', 'rtl'])
    .default('auto')
    .describe("`auto` follows each line's first strong character, and is `ltr` for source code."),
  locale: z
    .string()
    .max(64)
    .regex(/^[a-zA-Z]{2,8}(-[a-zA-Z0-9]{1,8})*$/, 'Give a BCP 47 tag, such as "en" or "zh-Hant"')
    .default('en')
    .describe('A BCP 47 tag. It chooses Han glyph forms and line-break rules.'),
  padding: padding.default(0).describe('Pixels around the content: one number, or one for each side.'),
  lineNumbers: z
    .union(
      [z.boolean(), z.strictObject({ start: index.max(1e12).default(1).describe('The number of the first line.') })],
      'Give true, false or {start}',
    )
    .default(false)
    .describe('Show a gutter with line numbers and fold markers.'),
  lines: lineWindow.optional().describe('Show only these lines. Offsets, numbers and colours stay those of the whole.'),
  maxRows: z.int().min(1).optional().describe('Stop after so many rows, with an ellipsis if text was cut.'),
  collapse: collapse.optional().describe('Detect folds and collapse some. Entries of `folds` win over detected ones.'),
  theme: name.default('github-light').describe('A theme from `/v1/themes`.'),
  offsetUnit: offsetUnit.default('utf16'),
  ...documentOptions,
})

export type ViewOptions = z.output<typeof viewOptions>
