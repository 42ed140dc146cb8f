import type { GlyphPainter } from '../layout/glyph-painter.js'
import type { MeasuredLine } from './measured-line.js'
import type { RowBreak } from './row-breaker.js'
import type { StackedRow } from './row-view.js'
import type { TextSettings } from './settings.js'

/** Sums of heights on this grid are exact, so a position does not depend on the order in which they were added. */
export const onGrid = (pixels: number): number => Math.round(pixels * 2 ** 20) / 2 ** 20

/** How far the baseline lies below the top of a row: half the leading, rounded down as in a browser, and the ascent. */
export function ascentIn(height: number, { ascent, descent }: GlyphPainter): number {
  return Math.floor((height - ascent - descent) / 2) + ascent
}

/** Gives each row its place and height. All of its runs share one baseline. */
export function stackRows(breaks: RowBreak[], line: MeasuredLine, { painter, lineHeight }: TextSettings): StackedRow[] {
  const baseAscent = ascentIn(lineHeight, painter)
  const isUniform = line.runs.every((run) => run.painter === painter && run.rise === 0)
  let top = 0
  return breaks.map(({ start, end, contentEnd, indent, width, hasEllipsis, gap = 0 }) => {
    let ascent = baseAscent
    let descent = lineHeight - baseAscent
    for (let index = isUniform ? Infinity : line.runIndexAt(start); index < line.runs.length; index++) {
      const run = line.runs[index]
      if (run.start >= end) break
      const height = (lineHeight * run.painter.size) / painter.size
      const above = ascentIn(height, run.painter) + run.rise
      ascent = Math.max(ascent, above)
      descent = Math.max(descent, height - above)
    }
    const row = {
      start,
      end,
      contentEnd,
      indent,
      width,
      hasEllipsis,
      gap,
      top,
      height: onGrid(ascent + descent),
      ascent,
    }
    top += row.height
    return row
  })
}
