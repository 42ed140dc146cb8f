import { graphemeEnd, graphemeStart } from '../text/graphemes.js'
import { UNSAFE_TO_CUT } from '../text/unit-flags.js'
import type { UnitTable } from '../text/unit-table.js'
import type { MeasuredText } from './measured-text.js'

/** Shaping is redone this far from a cut at most, which keeps very narrow rows linear. */
const RESHAPE_REACH = 32

/** How much of its neighbours a text is shaped with. */
const CONTEXT = 10

/**
 * A copy of a part of a measured text, which may be changed. A row's ends are shaped again in one, since a cut
 * undoes the kerning and ligatures across it. Its methods take the offsets of the whole text.
 */
export class Excerpt {
  readonly table: UnitTable
  /** The offset of the table's first unit. */
  readonly base: number

  constructor(
    private readonly whole: MeasuredText,
    start: number,
    end: number,
  ) {
    const [from, to] = [Math.max(0, start - CONTEXT), Math.min(whole.text.length, end + CONTEXT)]
    const { advances, flags } = (this.table = whole.settings.context.tables.tableOf(whole.text.slice(from, to)))
    this.base = from
    for (let at = from; at < to; at++) {
      advances[at - from] = whole.advances[at]
      flags[at - from] = whole.flags[at]
    }
  }

  /** Shapes the start of a row that begins at `start`, up to `limit` at most. Returns how much wider it became. */
  cutBefore(start: number, limit: number): number {
    const { flags } = this.whole
    if (!(flags[start] & UNSAFE_TO_CUT)) return 0
    const last = Math.min(limit, this.whole.runAt(start).end, start + RESHAPE_REACH)
    let end = graphemeEnd(flags, start)
    while (end < last && flags[end] & UNSAFE_TO_CUT) end = graphemeEnd(flags, end)
    return this.reshape(start, end, true)
  }

  /** Shapes the end of a row that begins at `rowStart` and is cut at `end`. Returns how much wider it became. */
  cutAfter(rowStart: number, end: number): number {
    const { flags } = this.whole
    if (end <= rowStart || !(flags[end] & UNSAFE_TO_CUT)) return 0
    const first = Math.max(rowStart, this.whole.runAt(end - 1).start, end - RESHAPE_REACH)
    let start = graphemeStart(flags, end - 1)
    while (start > first && flags[start] & UNSAFE_TO_CUT) start = graphemeStart(flags, start - 1)
    return this.reshape(start, end, start === rowStart && start > 0)
  }

  widthOf(start: number, end: number): number {
    let width = 0
    for (let at = start; at < end; at++) width += this.table.advances[at - this.base]
    return width
  }

  private reshape(start: number, end: number, startsRow: boolean): number {
    const { whole, base } = this
    // A grapheme too long to be in the copy stays as it is.
    if (start < base || end > base + this.table.codes.length) return 0
    const before = this.widthOf(start, end)
    whole.measure(this.table, { start: start - base, end: end - base }, whole.runAt(start), startsRow)
    return this.widthOf(start, end) - before
  }
}

/** How much wider the text from `start` on becomes if a row begins there. */
export function growthAfter(text: MeasuredText, start: number): number {
  if (!(text.flags[start] & UNSAFE_TO_CUT)) return 0
  return new Excerpt(text, start, start + RESHAPE_REACH).cutBefore(start, Infinity)
}

/** How much wider the text before `end` becomes if a row ends there. */
export function growthBefore(text: MeasuredText, end: number): number {
  if (!(text.flags[end] & UNSAFE_TO_CUT)) return 0
  return new Excerpt(text, end - RESHAPE_REACH, end).cutAfter(0, end)
}
