// Each option of a view is declared here, in the group that says what it bears on. Cache keys, and the right to a
// shortcut, are worked out from the groups, so they cannot miss an option.
import * as z from 'zod'
import {
  align,
  fold,
  fontSize,
  index,
  lineWindow,
  MAX_PIXELS,
  name,
  offsetUnit,
  pixels,
  spacing,
  span,
} from './fields.js'
import { font, fonts, MAX_LINE_HEIGHT } from './font.js'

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
    .describe("How the text after the tab meets it. `decimal` goes by the `locale`'s point or comma."),
})

const collapse = z.strictObject({
  depth: index.optional().describe('Collapse folds at this depth and deeper. 0 is the outermost.'),
  kinds: z.array(name).max(100).optional().describe('Collapse folds of these kinds.'),
  lines: z.array(index).optional().describe('Collapse the folds that start on these lines.'),
})

const fitText = z
  .strictObject({
    height: width.describe('The most that the view may be high, with its padding.'),
    minSize: fontSize.optional().describe('The smallest font size to try. By default 8.'),
    maxSize: fontSize.optional().describe('The largest. By default 200.'),
  })
  .refine(({ minSize = 0, maxSize = Infinity }) => minSize <= maxSize, {
    path: ['maxSize'],
    error: 'Must not be less than minSize',
  })

/** Which fonts there are, and which is used. A preview has its own default, so the schema fills in none. */
const fontOptions = {
  font: font.optional().meta({
    default: '14px monospace',
    description: 'A CSS shorthand, such as `bold 16px Inter, serif`, or an object.',
  }),
  fonts: fonts.optional(),
}

/** How wide a word is in its font, and where it may be split. */
const measuringOptions = {
  wrap: z
    .enum(['word', 'space', 'char', 'none'])
    .default('word')
    .describe("`word` wraps as a browser's textarea does, `space` only after white space, and `char` anywhere."),
  whiteSpace: z
    .enum(['pre-wrap', 'normal', 'pre-line', 'break-spaces'])
    .default('pre-wrap')
    .describe('As in CSS. Under `normal`, line ends are white space too.'),
  wordBreak: z.enum(['normal', 'keep-all', 'break-all']).default('normal').describe('As in CSS.'),
  hyphens: z
    .enum(['manual', 'none', 'auto'])
    .default('manual')
    .describe("As in CSS. `auto` goes by the `locale`'s patterns."),
  letterSpacing: spacing.default(0).describe('Pixels after each character.'),
  wordSpacing: spacing.default(0).describe('Pixels added to each space.'),
  direction: z
    .enum(['auto', 'ltr', 'rtl'])
    .default('auto')
    .describe("`auto` follows each line's first strong character, and is `ltr` for source code."),
  locale: z
    .string()
    .max(64)
    .regex(/^[a-zA-Z]{2,8}(-[a-zA-Z0-9]{1,8})*$/, 'Give a BCP 47 tag, such as "en" or "zh-Hant"')
    .default('en')
    .describe('A BCP 47 tag. It chooses Han glyph forms, and the rules for line breaks, hyphens and letter case.'),
}

/** What text is shown for the text that was sent. */
const contentOptions = {
  preview: z
    .union(
      [z.enum(['source', 'terminal', 'markdown', 'table', 'notebook', 'auto']), z.boolean()],
      'Give source, terminal, markdown, table, notebook or auto',
    )
    .transform((given) => (given === true ? 'auto' : given || 'source'))
    .default('source')
    .describe('Show the text as its readers see it. `auto`, or `true`, chooses by `language`, `filename` and content.'),
  delimiter: z
    .string()
    .regex(/^[^\r\n"]{1,4}$/, 'Give one to four characters, other than a quote or a line end')
    .optional()
    .describe("What parts a table's cells. By default it is detected."),
  textTransform: z.enum(['none', 'uppercase', 'lowercase', 'capitalize']).default('none').describe('As in CSS.'),
  language: name.optional().describe('A language id or alias from `/v1/languages`. By default plain text.'),
  filename: z.string().max(1024).optional().describe('A file name to infer the language from.'),
}

/** Where measured words go. */
const breakingOptions = {
  width: width.optional().describe('The width of the whole view. Without it nothing wraps.'),
  lineHeight: z
    .union([z.number().min(0.1).max(MAX_LINE_HEIGHT), z.literal('normal')], 'Give a number, or "normal"')
    .optional()
    .describe(
      "Pixels, up to 4 a multiple of the font size, or the font's own. By default 1.5 times the size, rounded.",
    ),
  overflowWrap: z
    .enum(['break-word', 'normal', 'anywhere'])
    .default('break-word')
    .describe('As in CSS. Under `normal`, a word that is too long for a row sticks out.'),
  textWrap: z
    .enum(['wrap', 'balance'])
    .default('wrap')
    .describe('As in CSS. It balances paragraphs of up to six rows.'),
  textIndent: z
    .number()
    .min(-MAX_PIXELS)
    .max(MAX_PIXELS)
    .default(0)
    .describe('Pixels before the first row of each paragraph.'),
  wrapIndent: z
    .enum(['none', 'same', 'indent', 'deep'])
    .default('none')
    .describe("Where continuation rows start: at the edge, at the line's indent, or one or two tab stops past it."),
  tabSize: z.int().min(1).max(256).default(8).describe('The distance between tab stops, in space widths.'),
  tabStops: z.array(tabStop).max(1000).optional().describe('Explicit tab stops. `tabSize` goes on after the last.'),
  align: align.default('start').describe('Where rows lie between the edges.'),
  padding: padding
    .optional()
    .meta({ default: 0, description: 'Pixels around the content: one number, or one for each side.' }),
  lineNumbers: z
    .union(
      [z.boolean(), z.strictObject({ start: index.max(1e12).default(1).describe('The number of the first line.') })],
      'Give true, false or {start}',
    )
    .default(false)
    .describe('Show a gutter with line numbers and fold markers.'),
}

/** Which lines are hidden, by a look at all of the text. */
const foldingOptions = {
  collapse: collapse.optional().describe('Detect folds and collapse some. Entries of `folds` win over detected ones.'),
}

/** Where the view ends, which any edit before that may move. */
const cuttingOptions = {
  maxRows: z.int().min(1).optional().describe('Stop after so many rows, with an ellipsis if text was cut.'),
}

/** Everything, by how much text there is. */
const fittingOptions = {
  fitText: fitText.optional().describe('With `width`: use the largest font size at which all of the text fits.'),
}

/** They name places in the text as it stands, anywhere in it. */
const placeOptions = {
  lines: lineWindow.optional().describe('Show only these lines. Offsets, numbers and colours stay those of the whole.'),
  folds: z.array(fold).optional().describe('Fold state. Folds may nest, and may be sent in any order.'),
  spans: z.array(span).optional().describe('Styled ranges. They may overlap: later ones win, attribute by attribute.'),
}

/** Nothing about where the text lies. */
const paintOptions = {
  theme: name.default('github-light').describe('A theme from `/v1/themes`.'),
  offsetUnit: offsetUnit.default('utf16'),
}

export const OPTION_GROUPS = {
  font: fontOptions,
  measuring: measuringOptions,
  content: contentOptions,
  breaking: breakingOptions,
  folding: foldingOptions,
  cutting: cuttingOptions,
  fitting: fittingOptions,
  places: placeOptions,
  paint: paintOptions,
}

export const viewOptions = z.strictObject({
  ...fontOptions,
  ...measuringOptions,
  ...contentOptions,
  ...breakingOptions,
  ...foldingOptions,
  ...cuttingOptions,
  ...fittingOptions,
  ...placeOptions,
  ...paintOptions,
})

/** What a stored document keeps beside its text. */
export const documentOptions = {
  language: contentOptions.language,
  filename: contentOptions.filename,
  folds: placeOptions.folds,
  spans: placeOptions.spans,
}

export type ViewOptions = z.output<typeof viewOptions>

export type OptionGroup = keyof typeof OPTION_GROUPS

const namesIn = (group: OptionGroup): (keyof ViewOptions)[] =>
  Object.keys(OPTION_GROUPS[group]) as (keyof ViewOptions)[]

/** A function that is equal for two requests exactly if they agree in these groups. */
export function keyBy(...groups: OptionGroup[]): (options: ViewOptions) => string {
  const names = groups.flatMap(namesIn)
  return (options) => JSON.stringify(names.map((each) => options[each]))
}

export function allGroupsBut(...groups: OptionGroup[]): OptionGroup[] {
  return (Object.keys(OPTION_GROUPS) as OptionGroup[]).filter((group) => !groups.includes(group))
}

/** A test for whether a request has no option beyond these groups. */
export function usesOnly(...groups: OptionGroup[]): (options: ViewOptions) => boolean {
  const others = allGroupsBut(...groups).flatMap(namesIn)
  return (options) => others.every((each) => options[each] === undefined)
}
