// CSS's `text-wrap: balance`, as Chromium does it: the same number of rows, as nearly equal as they can be.
import type { MeasuredParagraph } from './measured-paragraph.js'
import { FIT_TOLERANCE, type Row } from './row.js'
import { RowBreaker } from './row-breaker.js'
import { AUTO_HYPHENATED, ENDS_IN_SPACE, HAS_TAB, SOFT_HYPHENATED } from './segments.js'
import { hangsSpaces, type Align } from './settings.js'

/** A longer paragraph is left as it is. */
export const MAX_BALANCED_ROWS = 6

/** Scoring takes time in the square of the places on a row. */
const MAX_SCORED_PLACES = 500

/** In square pixels, for leaving one word alone on the last row. */
const ORPHAN_PENALTY = 10_000

/** Somewhere that a row may end. Distances count from the start of the paragraph as one row. */
interface Place {
  offset: number
  /** Where the next row's text starts, and where this row's ends. */
  nextX: number
  endX: number
  penalty: number
  isHyphenated: boolean
}

/** Undefined if the paragraph cannot be told by its segments alone. */
function placesIn({ segments, settings }: MeasuredParagraph, hyphenPenalty: number): Place[] | undefined {
  if (segments.count > MAX_SCORED_PLACES || !hangsSpaces(settings) || settings.wrapIndent !== 'none') return undefined
  const places: Place[] = [{ offset: 0, nextX: 0, endX: 0, penalty: 0, isHyphenated: false }]
  for (let index = 0, offset = 0, x = settings.textIndent; index < segments.count; index++) {
    const traits = segments.traitsOf(index)
    if (traits & HAS_TAB) return undefined
    const isHyphenated = (traits & (SOFT_HYPHENATED | AUTO_HYPHENATED)) !== 0
    const endX = x + segments.contentWidthOf(index) + (traits & ENDS_IN_SPACE ? 0 : segments.endGrowthOf(index))
    x += segments.widthOf(index)
    offset += segments.lengthOf(index)
    places.push({ offset, nextX: x, endX, penalty: isHyphenated ? hyphenPenalty : 0, isHyphenated })
  }
  for (let at = places.length - 2; at > 0 && places.length >= 4; at--) {
    places[at].penalty += ORPHAN_PENALTY
    if (!places[at].isHyphenated) break
  }
  return places
}

/** The ends of the rows whose spare widths have the least sum of squares, penalties included. */
function bestEnds(paragraph: MeasuredParagraph, width: number, align: Align): number[] | undefined {
  const unit = width * paragraph.settings.painter.size
  const [hyphenPenalty, rowPenalty] = align === 'justify' ? [unit / 2, 0] : [2 * unit, 4 * unit]
  const places = placesIn(paragraph, hyphenPenalty)
  if (!places) return undefined
  const best = [{ score: 0, from: 0 }]
  for (const { endX, penalty } of places.slice(1)) {
    const choice = { score: Infinity, from: 0 }
    for (const [from, { score }] of best.entries()) {
      const spare = width + FIT_TOLERANCE - (endX - places[from].nextX)
      if (spare >= 0 && score + spare ** 2 <= choice.score) Object.assign(choice, { score: score + spare ** 2, from })
    }
    best.push({ score: choice.score + penalty + rowPenalty, from: choice.from })
  }
  if (best[places.length - 1].score === Infinity) return undefined
  const ends: number[] = []
  for (let at = places.length - 1; at > 0; at = best[at].from) ends.unshift(places[at].offset)
  return ends
}

/** The ends of the rows at the least width, to a pixel, at which there are no more of them. */
function narrowestEnds(paragraph: MeasuredParagraph, width: number, align: Align, rows: Row[]): number[] {
  const average = rows.reduce((sum, row) => sum + row.indent + row.width, 0) / rows.length
  for (let [low, high] = [0.8 * average, width]; low + 1 < high;) {
    const middle = (low + high) / 2
    const tried = new RowBreaker(paragraph, middle, align).rows(rows.length + 1)
    if (tried.length > rows.length) low = middle
    else [high, rows] = [middle, tried]
  }
  return rows.map((row) => row.end)
}

/** Takes the rows that fill the width, of which there are at most `MAX_BALANCED_ROWS`. */
export function balance(paragraph: MeasuredParagraph, width: number, align: Align, rows: Row[]): Row[] {
  const ends = bestEnds(paragraph, width, align) ?? narrowestEnds(paragraph, width, align, rows)
  return new RowBreaker(paragraph, width, align).rows(Infinity, ends)
}
