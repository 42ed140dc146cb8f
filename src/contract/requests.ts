import * as z from 'zod'
import { bias, color, edit, highlightedLines, index, offset, offsetUnit, position, range, span } from './fields.js'
import { fonts } from './font.js'
import { frame } from './frame.js'
import { documentOptions, padding, viewOptions, width } from './view-options.js'

const text = z.string().optional().describe('The text. Give this, `document`, or a file as the body.')
const version = z.int().min(1)
const coordinate = z.number().min(-1e12).max(1e12)
const extent = z.number().positive().max(1e12)

/** Which text a request is about. */
const source = {
  text,
  document: z.string().max(64).optional().describe('The id of a stored document.'),
  version: version.optional().describe('Refuse the request unless the stored document is at this version.'),
}

const viewRequest = viewOptions.extend(source)

export const layoutRequest = viewRequest.extend({
  viewport: z
    .strictObject({
      y: coordinate.default(0).describe('The top of the band.'),
      height: extent.optional().describe('Its height. By default to the bottom.'),
    })
    .optional()
    .describe('List only the rows that this band touches. The totals stay those of the whole view.'),
  runs: z
    .union([z.boolean(), z.literal('styled')], 'Give true, false or "styled"')
    .default(false)
    .describe("List each row's runs, left to right. `styled` gives each its text, font and colours too."),
})

export const modelToViewRequest = viewRequest.extend({
  positions: z.array(position).default([]).describe('Offsets, carets or lines and columns to locate.'),
  ranges: z.array(range).default([]).describe('Ranges to find the rectangles of.'),
})

export const viewToModelRequest = viewRequest.extend({
  points: z
    .array(
      z.strictObject({
        x: coordinate.describe('Pixels from the left.'),
        y: coordinate.describe('Pixels from the top.'),
      }),
    )
    .describe('Points to find the nearest caret of, inside the view or not.'),
})

export const navigateRequest = viewRequest.extend({
  moves: z
    .array(
      z.strictObject({
        offset,
        bias: bias.optional(),
        direction: z
          .enum(['left', 'right', 'up', 'down', 'rowStart', 'rowEnd'])
          .describe('Where to move. Left and right are as seen on the screen.'),
        goalX: coordinate
          .optional()
          .describe('The `goalX` of the last reply, which keeps a column through short rows.'),
      }),
    )
    .describe('Caret moves, each on its own.'),
})

const measuredText = z.union(
  [
    z.string(),
    z.strictObject({
      text: z.string().describe('The text.'),
      width: width.optional().describe("Its own width, in place of the request's."),
      spans: z.array(span).optional().describe("Its own styled ranges, in place of the request's."),
    }),
  ],
  'Give a string, or {text, width, spans}',
)

export const measureRequest = viewOptions.extend({
  texts: z.array(measuredText).describe('The texts, each laid out alone with the same options.'),
})

export const foldsRequest = viewRequest

/** An image's own options that name places in the text. */
export const markOptions = {
  selections: z.array(range).optional().describe('Ranges to draw as selected.'),
  caret: position.optional().describe('Where to draw a caret.'),
  highlightLines: z.array(highlightedLines).optional().describe('Lines to draw a band behind.'),
}

const imageOptions = viewOptions.extend({
  format: z.enum(['png', 'svg', 'webp', 'jpeg']).optional().describe('By default from `Accept`, else `png`.'),
  scale: z.number().min(0.01).max(16).default(1).describe('Device pixels per pixel. It never changes the layout.'),
  color: color.optional().describe("The CSS colour of the text. By default the theme's."),
  background: color.optional().describe("A CSS colour, or `transparent`. By default the theme's."),
  selectionColor: color.optional().describe("The CSS colour behind selected text. By default the theme's."),
  selectedTextColor: color.optional().describe('The CSS colour of selected text. By default it keeps its own.'),
  ...markOptions,
  svgText: z
    .enum(['paths', 'text'])
    .default('paths')
    .describe('`paths` writes outlines only. `text` adds selectable text, with its glyphs embedded.'),
})

/** The options of a render without its source, as the GET route of a stored document takes them. */
export const renderOptions = imageOptions.extend({
  viewport: z
    .strictObject({
      x: coordinate.optional().describe('Its left edge. By default 0.'),
      y: coordinate.optional().describe('Its top. By default 0.'),
      width: extent.optional().describe('By default to the right edge of the view.'),
      height: extent.optional().describe('By default to the bottom of the view.'),
    })
    .optional()
    .describe('The part of the view to draw. Past the content it is background.'),
  frame: frame.optional(),
})

export const thumbnailOptions = imageOptions.extend({
  width: width
    .optional()
    .meta({ default: 640, description: 'The width at which the text is laid out, before it is scaled to fit.' }),
  padding: padding.optional().meta({ default: 16, description: 'Pixels around the content, before scaling.' }),
  size: z
    .strictObject({
      width: z.int().min(1).default(320).describe('Pixels across.'),
      height: z.int().min(1).default(240).describe('Pixels down.'),
    })
    .prefault({})
    .describe('The size of the image, which `scale` multiplies.'),
  fit: z.enum(['width', 'all']).default('width').describe('`width` shows the top, and `all` the whole as a minimap.'),
})

export const renderRequest = renderOptions.extend(source)
export const thumbnailRequest = thumbnailOptions.extend(source)

const spanFonts = fonts.optional().describe('Uploaded fonts whose families the spans name. They are not stored.')

export const createDocumentRequest = z.strictObject({
  text,
  ...documentOptions,
  fonts: spanFonts,
  offsetUnit: offsetUnit.default('utf16'),
})

export const readDocumentRequest = z.strictObject({ offsetUnit: offsetUnit.default('utf16') })

export const editDocumentRequest = z.strictObject({
  version: version.describe('The version that this change is made to. A stale one is refused.'),
  edits: z.array(edit).default([]).describe('Replacements, applied one after another, all or none.'),
  folds: documentOptions.folds.describe('Replaces the stored folds, after the edits.'),
  spans: documentOptions.spans.describe('Replaces the stored spans, after the edits.'),
  fonts: spanFonts,
  toggleFolds: z.array(index).default([]).describe('Lastly, collapses or expands the folds that start on these lines.'),
  offsetUnit: offsetUnit.optional().describe("The unit of every offset. By default the view's, else `utf16`."),
  view: viewOptions.optional().describe('View options. With them, the reply says what to redraw.'),
})

export type LayoutRequest = z.output<typeof layoutRequest>
export type MeasureRequest = z.output<typeof measureRequest>
export type ModelToViewRequest = z.output<typeof modelToViewRequest>
export type ViewToModelRequest = z.output<typeof viewToModelRequest>
export type NavigateRequest = z.output<typeof navigateRequest>
export type ImageOptions = z.output<typeof imageOptions>
export type RenderOptions = z.output<typeof renderOptions>
export type ThumbnailOptions = z.output<typeof thumbnailOptions>
export type CreateDocumentRequest = z.output<typeof createDocumentRequest>
export type ReadDocumentRequest = z.output<typeof readDocumentRequest>
export type EditDocumentRequest = z.output<typeof editDocumentRequest>
