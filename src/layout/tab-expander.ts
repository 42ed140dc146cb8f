import { firstIndex } from '../common/search.js'
import { TAB } from '../text/characters.js'
import type { MeasuredText } from './measured-text.js'
import type { TabStop, TextSettings } from './settings.js'

/** Sums of advances are rounded, so text that ends on a stop may seem to end just short of it. */
const SLACK = 1e-3

function decimalMarkOf(locale: string): string {
  try {
    const parts = new Intl.NumberFormat([locale, 'en'], { numberingSystem: 'latn' }).formatToParts(0.5)
    return parts.find(({ type }) => type === 'decimal')?.value ?? '.'
  } catch {
    // Intl refuses some well-formed tags.
    return '.'
  }
}

/** Finds tab stops. Distances count from the text's starting edge. */
export class TabExpander {
  private readonly stops: TabStop[]
  private readonly interval: number
  /** As in a browser, a tab narrower than this goes on to the next stop. */
  private readonly narrowest: number
  private readonly decimalMarks: string

  constructor({ painter, tabSize, tabStops, letterSpacing, wordSpacing, locale }: TextSettings) {
    const space = painter.spaceWidth || painter.size / 2
    this.stops = tabStops
    this.interval = tabSize * Math.max(SLACK, space + letterSpacing + wordSpacing)
    this.narrowest = space / 2
    // The Arabic mark serves for nothing else, so it counts in any locale.
    this.decimalMarks = tabStops.some(({ align }) => align === 'decimal') ? `${decimalMarkOf(locale)}\u066b` : ''
  }

  nextTabStop(x: number): TabStop {
    const { stops, interval } = this
    const index = firstIndex(stops.length, (at) => stops[at].position > x + SLACK)
    if (index < stops.length) return stops[index]
    return { position: Math.ceil((x + this.narrowest - SLACK) / interval) * interval, align: 'left' }
  }

  /** The width of the unit at `offset` when it starts at `x`, which matters only to a tab. */
  advanceOf(text: MeasuredText, offset: number, x: number): number {
    const { codes } = text
    if (codes[offset] !== TAB) return text.advances[offset]
    const { position, align } = this.nextTabStop(x)
    if (align === 'left') return position - x
    const marks = align === 'decimal' ? this.decimalMarks : ''
    let end = offset + 1
    while (end < codes.length && codes[end] !== TAB && !marks.includes(text.text[end])) end++
    const following = text.widthOf(offset + 1, end)
    return Math.max(0, position - x - (align === 'center' ? following / 2 : following))
  }

  /** The x at which a stretch of text ends if it starts at `x`. It stops early once it is past `limit`. */
  endOf(text: MeasuredText, start: number, end: number, x: number, limit = Infinity): number {
    for (let offset = start; offset < end && x <= limit; offset++) x += this.advanceOf(text, offset, x)
    return x
  }
}
