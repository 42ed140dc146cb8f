import type { ViewOptions } from '../contract/view-options.js'
import type { FontContext } from '../fonts/font-context.js'
import { onGrid } from '../view/row-stack.js'
import type { ViewSettings } from '../view/settings.js'

/** Up to this, a line height is a multiple of the font size. */
const LARGEST_MULTIPLE = 4

export function lineHeightOf({ font, lineHeight }: ViewOptions): number {
  if (lineHeight === undefined) return onGrid(font.lineHeight ?? Math.round(font.size * 1.5))
  return onGrid(lineHeight <= LARGEST_MULTIPLE ? lineHeight * font.size : lineHeight)
}

export function viewSettingsOf(options: ViewOptions, isCode: boolean, fonts: FontContext): ViewSettings {
  const { font, locale, padding, lineNumbers, lines } = options
  return {
    painter: fonts.painterFor({ ...font, italic: font.style === 'italic', locale }),
    lineHeight: lineHeightOf(options),
    wrap: options.wrap,
    wrapIndent: options.wrapIndent,
    tabSize: options.tabSize,
    tabStops: options.tabStops?.toSorted((a, b) => a.position - b.position) ?? [],
    align: options.align,
    direction: options.direction === 'auto' && isCode ? 'ltr' : options.direction,
    locale,
    width: options.width,
    padding: typeof padding === 'number' ? { top: padding, right: padding, bottom: padding, left: padding } : padding,
    firstLineNumber: lineNumbers === false ? undefined : lineNumbers === true ? 1 : lineNumbers.start,
    lines: lines && { from: lines.from ?? 0, to: lines.to ?? Infinity },
    maxRows: options.maxRows,
  }
}

/** Equal for two requests exactly if one view tree can serve both. */
export function viewKeyOf(options: ViewOptions, isCode: boolean): string {
  const {
    font,
    lineHeight,
    wrap,
    wrapIndent,
    tabSize,
    tabStops,
    align,
    direction,
    locale,
    width,
    padding,
    lineNumbers,
  } = options
  return JSON.stringify([
    font,
    lineHeight,
    wrap,
    wrapIndent,
    tabSize,
    tabStops,
    align,
    direction,
    locale,
    width,
    padding,
    lineNumbers,
    isCode,
  ])
}
