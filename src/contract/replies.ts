import * as z from 'zod'
import { bias, offset, span } from './fields.js'

const int = (description: string): z.ZodInt => z.int().describe(description)
const px = (description: string): z.ZodNumber => z.number().describe(description)

const warning = z.object({
  code: z.string().describe('A stable name to branch on, such as `missing_glyph`.'),
  detail: z.string().describe('What was not quite as asked, and the mend.'),
})
const warnings = z.array(warning).describe('What was served but not quite as asked.')
const anyWarnings = warnings.optional().describe('What was served but not quite as asked. Absent if nothing was.')

const fontSize = px('The font size that `fitText` chose.').optional()

const foldLines = z.object({ startLine: int("The fold's first line."), endLine: int('Its last line.') })

const rect = z.object({
  x: px('The left edge.'),
  y: px('The top.'),
  width: px('The width.'),
  height: px('The height.'),
})

const ifStyled = <Schema extends z.ZodType>(schema: Schema, description: string): z.ZodOptional<Schema> =>
  schema.optional().describe(`If styled: ${description}`)

const runFont = z.object({
  family: z.string().describe('The first family that is tried.'),
  size: px('In pixels.'),
  weight: z.number().describe('1 to 1000.'),
  style: z.enum(['normal', 'italic']).describe('Upright or slanted.'),
})

const run = z.object({
  start: int('Its first offset.'),
  end: int('The offset after its last.'),
  x: px('Its left edge.'),
  width: px('Its width.'),
  direction: z.enum(['ltr', 'rtl']).describe('The direction in which it reads.'),
  text: ifStyled(z.string(), 'its text as it is shown.'),
  font: ifStyled(runFont, 'its font.'),
  color: ifStyled(z.string(), 'its colour, as `#rrggbb` or `#rrggbbaa`.'),
  background: ifStyled(z.string(), 'the colour behind it, if any.'),
  underline: ifStyled(z.boolean(), 'present if it is underlined.'),
  strike: ifStyled(z.boolean(), 'present if it is struck through.'),
  link: ifStyled(z.string(), 'what it links to, if anything.'),
  baseline: ifStyled(z.number(), "the y of its baseline, if that is not its row's."),
  letterSpacing: ifStyled(z.number(), 'pixels after each character, if any.'),
  wordSpacing: ifStyled(z.number(), 'pixels added to each space, by `wordSpacing` or to justify, if any.'),
  generated: ifStyled(z.boolean(), 'present for a bullet, number, hyphen or ellipsis that is not in the text.'),
})

const row = z.object({
  index: int('Its place among all rows, from 0.'),
  line: int('The line that it is a piece of.'),
  start: int('Its first offset.'),
  end: int('The offset after its last, with hanging white space and without the line end.'),
  x: px('Its left edge.'),
  y: px('Its top.'),
  width: px('Its width, without white space that hangs at a soft wrap.'),
  height: px('Its height.'),
  baseline: px('The y of its baseline.'),
  break: z.enum(['soft', 'hard', 'end']).describe('Whether it ends at a wrap, at a line end, or with the text.'),
  fold: foldLines.optional().describe('The collapsed fold whose placeholder is on this row.'),
  cell: z
    .object({ row: int('From 0, which is the header.'), column: int('From 0.') })
    .optional()
    .describe('The cell of a table that it lies in.'),
  runs: z.array(run).optional().describe('Its runs of one style and direction, left to right, if asked for.'),
})

export const layoutReply = z.object({
  width: px('The width of the view.'),
  height: px('The height of the view.'),
  naturalWidth: px('The width of the view if nothing wrapped.'),
  minWidth: px('The least width of the view that splits no word.'),
  lineCount: int('How many lines the text has, hidden ones too.'),
  rowCount: int('How many rows the view has.'),
  truncated: z.boolean().describe('Whether `maxRows` cut text off.'),
  fontSize,
  rows: z.array(row).describe("The rows, top to bottom. A table's come cell after cell."),
  warnings,
})

const size = z.object({
  width: px('The width of its widest row, with the padding.'),
  height: px('The height of its view.'),
  rowCount: int('How many rows it has.'),
  truncated: z.boolean().describe('Whether text was cut off.'),
  fontSize,
})

export const measureReply = z.object({ sizes: z.array(size).describe('One for each text, in order.'), warnings })

const place = {
  offset,
  bias,
  line: int('Its line.'),
  column: int('Its offset into that line.'),
  row: int('The row on which it is shown.'),
}

const caret = z.object({
  ...place,
  x: px('Where the caret stands.'),
  y: px('The top of its row.'),
  height: px('The height of its row.'),
  hidden: z.boolean().describe('Whether the position asked for is not shown, so that this is the nearest that is.'),
})

export const modelToViewReply = z.object({
  positions: z.array(caret).describe('One caret for each position, in the order asked.'),
  ranges: z
    .array(
      z.object({
        rects: z.array(rect).describe('One rectangle for each visually unbroken piece of each row.'),
        bounds: rect.nullable().describe('The rectangle around them, or null if the whole range is hidden.'),
      }),
    )
    .describe('One entry for each range, in the order asked.'),
  fontSize,
  warnings: anyWarnings,
})

const hit = z.object({
  ...place,
  target: z.enum(['text', 'placeholder', 'gutter', 'blank']).describe('What lies under the point.'),
  fold: foldLines
    .extend({ collapsed: z.boolean().describe('Whether it is collapsed now.') })
    .optional()
    .describe('The fold whose placeholder, or whose first line in the gutter, was hit.'),
  tooltip: z.string().optional().describe('The tooltip of the span under the point.'),
  link: z.string().optional().describe('The link under the point.'),
})

export const viewToModelReply = z.object({
  hits: z.array(hit).describe('The nearest caret to each point, in the order asked.'),
  fontSize,
  warnings: anyWarnings,
})

export const navigateReply = z.object({
  positions: z
    .array(caret.extend({ goalX: px('Send this with the next move up or down.') }))
    .describe('Where each move ends, in the order asked.'),
  fontSize,
  warnings: anyWarnings,
})

const listedFold = foldLines.extend({
  start: int('An offset on its first line.'),
  end: int('An offset on its last line.'),
  kind: z.string().describe("`code`, `comment`, `imports`, `region` or the client's own."),
  collapsed: z.boolean().describe('Whether it is collapsed.'),
  collapsedText: z.string().optional().describe('Its placeholder, if one was sent.'),
  depth: int('How many folds it lies in.'),
  parent: z.int().nullable().describe('The index of the fold that it lies in.'),
  lineCount: int('How many lines it hides when collapsed.'),
  collapsedLineCount: int('How many lines are hidden under it now.'),
})

const folds = z.array(listedFold).describe('The folds, sorted by start.')
const language = z.string().describe('The id of the language, or `text`.')

export const foldsReply = z.object({ language, folds, warnings: anyWarnings })

export const documentReply = z.object({
  id: z.string().describe('Send this as `document`.'),
  version: int('Starts at 1, and grows by 1 with each change.'),
  expiresAt: z.iso.datetime().describe('The document is kept at least until then. Each use extends it.'),
  length: int('The length of the text, in `offsetUnit`.'),
  lineCount: int('How many lines it has.'),
  warnings: anyWarnings,
})

export const readDocumentReply = documentReply.extend({
  language,
  text: z.string().describe('The text as it now stands.'),
  folds,
  spans: z.array(span).describe('The spans as they now stand.'),
})

export const editDocumentReply = documentReply.extend({
  width: px('The width of the view, if `view` was sent.').optional(),
  height: px('The height of the view, if `view` was sent.').optional(),
  damage: z
    .object({ y: px('The top of the band.'), height: px('Its height, which is 0 if nothing changed.') })
    .optional()
    .describe('The band outside which no pixel changed, if `view` was sent.'),
  fontSize,
})

const id = z.string().describe('The name to send.')
const title = z.string().describe('The name to show.')
const aliases = z.array(z.string()).describe('Other names that may be sent.')

const fontFamily = z.object({
  family: id,
  aliases,
  source: z.enum(['bundled', 'custom']).describe('Whether it comes with Galley or from `GALLEY_FONTS_DIR`.'),
  weights: z.array(z.number()).describe('The weights that it has faces for.'),
  italic: z.boolean().describe('Whether it has an italic face. Without one, the upright is slanted.'),
})

export const fontsReply = z.object({ fonts: z.array(fontFamily).describe('Every family.') })

export const languagesReply = z.object({
  languages: z.array(z.object({ id, name: title, aliases })).describe('Every language that can be highlighted.'),
})

export const themesReply = z.object({
  themes: z
    .array(z.object({ id, name: title, type: z.enum(['light', 'dark']).describe('Light or dark.') }))
    .describe('Every theme.'),
})

export type Warning = z.output<typeof warning>
export type Row = z.output<typeof row>
export type Run = z.output<typeof run>
export type MeasureReply = z.output<typeof measureReply>
export type CaretReply = z.output<typeof caret>
export type ListedFold = z.output<typeof listedFold>
export type LayoutReply = z.output<typeof layoutReply>
export type ModelToViewReply = z.output<typeof modelToViewReply>
export type ViewToModelReply = z.output<typeof viewToModelReply>
export type NavigateReply = z.output<typeof navigateReply>
export type FontsReply = z.output<typeof fontsReply>
export type LanguagesReply = z.output<typeof languagesReply>
export type ThemesReply = z.output<typeof themesReply>
export type FoldsReply = z.output<typeof foldsReply>
export type DocumentReply = z.output<typeof documentReply>
export type ReadDocumentReply = z.output<typeof readDocumentReply>
export type EditDocumentReply = z.output<typeof editDocumentReply>
