// What a request means by the options that it leaves out, and which of them cannot go together.
import { invalidField } from '../../common/errors.js'
import type { FontField } from '../../contract/font.js'
import type { ViewOptions } from '../../contract/view-options.js'
import type { PreviewName } from '../../formats/preview.js'
import type { Insets } from '../../presentation/blocks.js'

/** A request's options, with a font and a padding whether it gave them or not. */
export interface FilledOptions extends ViewOptions {
  font: FontField
  padding: Insets
}

interface Defaults {
  font: FontField
  padding: number
  lineHeight?: number
  width?: number
  /** Absent where it is as wide as `THUMBNAIL_COLUMNS` characters. */
  thumbnailWidth?: number
}

const fontOf = (size: number, family: string): FontField => ({ family: [family], size, weight: 400, style: 'normal' })

const PAGE: Defaults = { font: fontOf(16, 'sans-serif'), padding: 32, width: 896, thumbnailWidth: 720 }

const DEFAULTS: Record<PreviewName, Defaults> = {
  source: { font: fontOf(14, 'monospace'), padding: 0 },
  terminal: { font: fontOf(14, 'monospace'), padding: 16, lineHeight: 19 / 14 },
  markdown: PAGE,
  notebook: { ...PAGE, padding: 24 },
  table: { font: fontOf(14, 'sans-serif'), padding: 16, thumbnailWidth: 640 },
}

const THUMBNAIL = { width: 640, padding: 16 }
export const THUMBNAIL_COLUMNS = 80

/** A thumbnail's `width` is left out if it is to hold `THUMBNAIL_COLUMNS`, which takes the font to work out. */
export function fillOptions(options: ViewOptions, preview: PreviewName, isThumbnail: boolean): FilledOptions {
  const defaults = DEFAULTS[preview]
  const { font = defaults.font, padding = Math.max(defaults.padding, isThumbnail ? THUMBNAIL.padding : 0) } = options
  const thumbnailWidth = options.preview === 'source' ? THUMBNAIL.width : defaults.thumbnailWidth
  return {
    ...options,
    font,
    padding: typeof padding === 'number' ? { top: padding, right: padding, bottom: padding, left: padding } : padding,
    lineHeight: options.lineHeight ?? (font.lineHeight === undefined ? defaults.lineHeight : undefined),
    width: options.width ?? (isThumbnail ? thumbnailWidth : defaults.width),
  }
}

/** Throws `invalid_request` for options that mean nothing together. */
export function checkOptions(options: ViewOptions, isThumbnail: boolean): void {
  const { whiteSpace, preview, wrap } = options
  if (whiteSpace === 'normal') {
    for (const name of ['folds', 'collapse', 'lines', 'lineNumbers'] as const)
      if (options[name]) throw invalidField(name, 'There are no lines under whiteSpace "normal". Use "pre-line"')
  }
  if (preview !== 'source' && preview !== 'auto') {
    for (const name of ['folds', 'collapse'] as const)
      if (options[name]) throw invalidField(name, `Only source has folds, and preview is "${preview}"`)
  }
  if (options.delimiter !== undefined && preview !== 'table' && preview !== 'auto')
    throw invalidField('delimiter', 'Give it only with preview "table" or "auto"')
  if (options.fitText && options.width === undefined && !isThumbnail)
    throw invalidField('fitText', 'Give width with it')
  if (wrap === 'word') return
  if (options.wordBreak !== 'normal') throw invalidField('wordBreak', `It needs wrap "word", not "${wrap}"`)
  if (options.hyphens === 'auto') throw invalidField('hyphens', `"auto" needs wrap "word", not "${wrap}"`)
  if (options.textWrap === 'balance' && wrap !== 'space')
    throw invalidField('textWrap', `Under wrap "${wrap}" there are no words to balance`)
  if (options.overflowWrap === 'normal' && wrap === 'char')
    throw invalidField('overflowWrap', '"normal" keeps words whole, which wrap "char" does not')
}
