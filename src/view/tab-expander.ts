import { firstIndex } from '../common/search.js'
import { TAB } from '../text/characters.js'
import type { MeasuredLine } from './measured-line.js'
import type { TabStop, TextSettings } from './settings.js'

const POINT = 0x2e

/** Sums of advances are rounded, so text that ends on a stop may seem to end just short of it. */
const SLACK = 1e-3

/** Finds tab stops. Distances count from the text's starting edge. */
export class TabExpander {
  private readonly stops: TabStop[]
  private readonly interval: number
  /** As in a browser, a tab narrower than this goes on to the next stop. */
  private readonly narrowest: number

  constructor({ painter, tabSize, tabStops }: TextSettings) {
    const space = painter.spanOf(' ') || painter.size / 2
    this.stops = tabStops
    this.interval = tabSize * space
    this.narrowest = space / 2
  }

  nextTabStop(x: number): TabStop {
    const { stops, interval } = this
    const index = firstIndex(stops.length, (at) => stops[at].position > x + SLACK)
    if (index < stops.length) return stops[index]
    return { position: Math.ceil((x + this.narrowest - SLACK) / interval) * interval, align: 'left' }
  }

  /** The width of the tab at `offset` when it starts at `x`. */
  advanceOf(line: MeasuredLine, offset: number, x: number): number {
    const { position, align } = this.nextTabStop(x)
    if (align === 'left') return position - x
    let end = offset + 1
    for (; end < line.text.length; end++) {
      const code = line.text.charCodeAt(end)
      if (code === TAB || (code === POINT && align === 'decimal')) break
    }
    const following = line.widthOf(offset + 1, end)
    return Math.max(0, position - x - (align === 'center' ? following / 2 : following))
  }
}
