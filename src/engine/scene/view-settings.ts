import { keyBy } from '../../contract/view-options.js'
import { Measurer } from '../../layout/measured-paragraph.js'
import { onGrid } from '../../layout/row-stack.js'
import type { TextSettings } from '../../layout/settings.js'
import type { Hyphenator } from '../../text/hyphenation.js'
import { Gutter } from '../../view/chrome/gutter.js'
import type { ViewSettings } from '../../view/view-factory.js'
import type { JobContext } from '../context.js'
import { THUMBNAIL_COLUMNS, type FilledOptions } from './options.js'

/** Up to this, a line height is a multiple of the font size. */
const LARGEST_MULTIPLE = 4

const wordKeyOf = keyBy('measuring')

function lineHeightOf({ font, lineHeight }: FilledOptions): number | 'normal' {
  if (lineHeight === 'normal') return lineHeight
  if (lineHeight !== undefined) return onGrid(lineHeight <= LARGEST_MULTIPLE ? lineHeight * font.size : lineHeight)
  return onGrid(font.lineHeight ?? Math.round(font.size * 1.5))
}

export function measurerFor(
  options: FilledOptions,
  isCode: boolean,
  hyphenator: Hyphenator | undefined,
  context: JobContext,
): Measurer {
  const { font, locale, direction } = options
  return new Measurer({
    context: context.layout,
    painter: context.fonts.painterFor(
      { ...font, italic: font.style === 'italic', locale },
      context.fontScope(options.fonts),
    ),
    lineHeight: lineHeightOf(options),
    direction: direction === 'auto' && isCode ? 'ltr' : direction,
    locale,
    letterSpacing: options.letterSpacing,
    wordSpacing: options.wordSpacing,
    onGrid: false,
    wrap: options.wrap,
    breaksSpaces: options.whiteSpace === 'break-spaces',
    wordBreak: options.wordBreak,
    cutsWords: options.overflowWrap !== 'normal',
    hyphens: options.hyphens === 'none' ? 'none' : (hyphenator ?? 'manual'),
    balances: options.textWrap === 'balance',
    textIndent: options.textIndent,
    wrapIndent: options.wrapIndent,
    tabSize: options.tabSize,
    tabStops: options.tabStops?.toSorted((a, b) => a.position - b.position) ?? [],
    align: options.align,
    wordKey: isCode ? undefined : wordKeyOf(options),
  })
}

export function viewSettingsOf(
  { width, padding, lineNumbers, maxRows }: FilledOptions,
  measurer: Measurer,
): ViewSettings {
  const firstLineNumber = lineNumbers === false ? undefined : lineNumbers === true ? 1 : lineNumbers.start
  return { measurer, width, padding, firstLineNumber, maxRows }
}

/** The width of a view that holds a terminal's usual columns. */
export function widthOfColumns(
  { padding, firstLineNumber }: ViewSettings,
  text: TextSettings,
  lineCount: number,
): number {
  const gutter = firstLineNumber === undefined ? 0 : new Gutter(text, firstLineNumber, lineCount).width
  const column = Math.max(1, text.painter.spanOf('0') + text.letterSpacing)
  return Math.ceil(THUMBNAIL_COLUMNS * column + padding.left + padding.right + gutter)
}
