// A thumbnail shows only the top of a text, so only an excerpt is opened, however large the file is.
import type { ThumbnailOptions } from '../contract/requests.js'
import { MAX_HIGHLIGHT_LINE } from '../formats/syntax/highlighter.js'
import { splitLines } from '../text/lines.js'
import { OVERHANG } from '../layout/glyph-painter.js'
import type { RootView } from '../view/root-view.js'
import { shownHeightOf } from './thumbnail.js'
import { lineHeightOf } from './view-settings.js'

/** A line cut to this is still too long to colour, as the whole of it is. */
export const FIRST_CUT = 2 * MAX_HIGHLIGHT_LINE

/** Shaping and breaking look ahead, so the last rows before a cut may differ from those of the whole line. */
const UNSURE_ROWS = 2

export interface Excerpt {
  lines: string[]
  /** The lines that were cut short. */
  shortened: number[]
}

/** Whether the thumbnail depends on nothing but the start of each of its first lines. */
export function allowsExcerpt(options: ThumbnailOptions): boolean {
  const { folds, collapse, spans, selections, caret, highlightLines, lines } = options
  return (
    options.fit === 'width' &&
    (folds ?? collapse ?? spans ?? selections ?? caret ?? highlightLines ?? lines) === undefined
  )
}

const reachOf = (options: ThumbnailOptions): number => shownHeightOf(options) + OVERHANG * options.font.size

export function excerptOf(text: string, options: ThumbnailOptions, lineLength: number, maxLines: number): Excerpt {
  const shown = Math.ceil(reachOf(options) / lineHeightOf(options)) + 1
  // The gutter's width depends on how many lines there are.
  const lines = splitLines(text, (options.lineNumbers ? maxLines : Math.min(shown, maxLines)) + 1)
  const shortened: number[] = []
  for (const [index, line] of lines.entries()) {
    if (line.length <= lineLength + 2) continue
    lines[index] = line.slice(0, lineLength) + (index < lines.length - 1 ? '\n' : '')
    shortened.push(index)
  }
  return { lines, shortened }
}

/** Whether every cut lies well outside the picture. */
export function cutsAreHidden({ box }: RootView, { shortened }: Excerpt, options: ThumbnailOptions): boolean {
  const reach = reachOf(options)
  const last = box.sizes.lineAtY(reach)
  return shortened
    .filter((line) => line <= last)
    .every((line) => {
      const { paragraph, y } = box.placed(line)
      const { rows } = paragraph
      if (rows[rows.length - 1].end < paragraph.length - FIRST_CUT / 2) return true
      if (box.wrapWidth === Infinity) return paragraph.maximumSpan('x') > 2 * options.width + reach
      return rows.length > UNSURE_ROWS && y + rows[rows.length - UNSURE_ROWS].top > reach
    })
}
