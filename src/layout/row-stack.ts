import type { GlyphPainter, NormalExtent } from './glyph-painter.js'
import type { MeasuredParagraph } from './measured-paragraph.js'
import type { ShapingRun } from './measured-text.js'
import type { Row } from './row.js'
import type { TextSettings } from './settings.js'

/** Sums of heights on this grid are exact, so a position does not depend on the order in which they were added. */
export const onGrid = (pixels: number): number => Math.round(pixels * 2 ** 20) / 2 ** 20

/** How far something reaches above and below the baseline. */
interface Extent {
  above: number
  below: number
}

/** Half the leading goes above, rounded down as in a browser. */
function extentIn(height: number, { ascent, descent }: Pick<GlyphPainter, 'ascent' | 'descent'>): Extent {
  const above = Math.floor((height - ascent - descent) / 2) + ascent
  return { above, below: height - above }
}

const normal = (extent: NormalExtent): Extent => extentIn(extent.ascent + extent.descent + extent.lineGap, extent)

/** That of a row without text, which every row has at least. */
export function strutOf({ lineHeight, painter }: TextSettings): Extent {
  return lineHeight === 'normal' ? normal(painter.normalExtent) : extentIn(lineHeight, painter)
}

export function rowHeightOf(settings: TextSettings): number {
  const { above, below } = strutOf(settings)
  return onGrid(above + below)
}

function extentOf(run: ShapingRun, row: Row, { settings, text }: MeasuredParagraph): Extent {
  const { box, painter } = run
  if (box) return { above: box.baseline ?? box.height, below: box.height - (box.baseline ?? box.height) }
  if (settings.lineHeight !== 'normal')
    return extentIn((settings.lineHeight * painter.size) / settings.painter.size, painter)
  const part = { ...run, start: Math.max(run.start, row.start), end: Math.min(run.end, row.end) }
  return normal(painter.normalExtentOf(text, part))
}

/** Gives each row its top and height. All of its runs share one baseline. */
export function stackRows(rows: Row[], paragraph: MeasuredParagraph): void {
  const strut = strutOf(paragraph.settings)
  let top = 0
  for (const row of rows) {
    let { above, below } = strut
    if (!paragraph.isUniform) {
      const { runs } = paragraph.text
      for (let at = paragraph.text.runIndexAt(row.start); at < runs.length && runs[at].start < row.end; at++) {
        const extent = extentOf(runs[at], row, paragraph)
        above = Math.max(above, extent.above + runs[at].rise)
        below = Math.max(below, extent.below - runs[at].rise)
      }
    }
    row.top = top
    row.ascent = above
    top += row.height = onGrid(above + below)
  }
}
