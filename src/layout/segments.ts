// A segment is the text from one break opportunity to the next, with the white space at its end. Its record holds all
// that breaking needs to know of it, so that rows can be found at any width by adding up numbers.
import { isHangingSpace, SOFT_HYPHEN, TAB } from '../text/characters.js'
import { BREAK_OPPORTUNITY, HALF_WIDTH, HYPHENATION_POINT, UNSAFE_TO_CUT } from '../text/unit-flags.js'
import { growthAfter, growthBefore } from './excerpt.js'
import type { MeasuredText } from './measured-text.js'
import { ADJUSTED, LARGEST_RECORD, SHORT_RECORD } from './word-table.js'

/** The bits of a segment's traits. */
export const ENDS_IN_SPACE = 1
export const BLANK = 2
export const HAS_TAB = 4
export const SOFT_HYPHENATED = 8
export const AUTO_HYPHENATED = 16

// A record's fields, as 64-bit numbers. The first is two integers: the length and the traits. Only one
// that is `ADJUSTED` has the last three.
const WIDTH = 1
const CONTENT_WIDTH = 2
const END_GROWTH = 3
const START_GROWTH = 4
const TRIM = 5

const STARTS_SEGMENT = BREAK_OPPORTUNITY | HYPHENATION_POINT

/** Records, one after another. Nothing in it is ever overwritten, so whoever holds it may go on reading. */
export class RecordStore {
  readonly ints: Int32Array
  used = 0

  constructor(readonly floats: Float64Array) {
    this.ints = new Int32Array(floats.buffer)
  }

  get room(): number {
    return this.floats.length - this.used
  }

  /** The record after `record`. */
  next(record: number): number {
    return record + (this.ints[2 * record + 1] & ADJUSTED ? LARGEST_RECORD : SHORT_RECORD)
  }
}

/** The start of a segment: its index, its offset in the paragraph, and its x on a row. */
export interface Cursor {
  index: number
  offset: number
  x: number
}

/** A paragraph's segments, by index. */
export class Segments {
  private readonly floats: Float64Array
  private readonly ints: Int32Array

  constructor(
    store: RecordStore,
    /** From `first` on, it lists the records. */
    private readonly order: Int32Array,
    private readonly first: number,
    readonly count: number,
    /** The pixels in one unit of the records' widths. */
    private readonly scale: number,
    /** The width of them all, without tabs. */
    readonly width: number,
    /** That of the widest on a row of its own. */
    readonly widest: number,
  ) {
    this.floats = store.floats
    this.ints = store.ints
  }

  get bytes(): number {
    return this.floats.byteLength + this.order.byteLength
  }

  lengthOf(index: number): number {
    return this.ints[2 * this.order[this.first + index]]
  }

  traitsOf(index: number): number {
    return this.ints[2 * this.order[this.first + index] + 1]
  }

  /** With its spaces, but not its tabs. */
  widthOf(index: number): number {
    return this.field(index, WIDTH)
  }

  /** Without the white space at its end. */
  contentWidthOf(index: number): number {
    return this.field(index, CONTENT_WIDTH)
  }

  /** What its content gains by being cut from what follows, with the hyphen if one is then shown. */
  endGrowthOf(index: number): number {
    return this.traitsOf(index) & ADJUSTED ? this.field(index, END_GROWTH) : 0
  }

  /** What it gains by being cut from what comes before. */
  startGrowthOf(index: number): number {
    return this.traitsOf(index) & ADJUSTED ? this.field(index, START_GROWTH) : 0
  }

  /** What closing punctuation at its end can give up to fit on a row. */
  trimOf(index: number): number {
    return this.traitsOf(index) & ADJUSTED ? this.field(index, TRIM) : 0
  }

  /**
   * Moves the cursor on to the last segment that can end a row as it is, among those that end by `lastEnd` and fit
   * within `limit` with their spaces. It stops at a tab.
   */
  advance(cursor: Cursor, limit: number, lastEnd: number): void {
    const { floats, ints, order, first, count, scale } = this
    let { index, offset, x } = cursor
    for (let at = index, end = offset, endX = x; at < count; at++) {
      const record = order[first + at]
      const traits = ints[2 * record + 1]
      const nextEnd = end + ints[2 * record]
      const nextX = endX + floats[record + WIDTH] * scale
      if (nextX > limit || endX + floats[record + CONTENT_WIDTH] * scale > limit) break
      if (nextEnd > lastEnd || traits & HAS_TAB) break
      if (traits <= ENDS_IN_SPACE) {
        index = at
        offset = end
        x = endX
      }
      end = nextEnd
      endX = nextX
    }
    cursor.index = index
    cursor.offset = offset
    cursor.x = x
  }

  private field(index: number, field: number): number {
    return this.floats[this.order[this.first + index] + field] * this.scale
  }
}

export interface Written {
  count: number
  width: number
  widest: number
}

/** The most room that a text's records can take. */
function roomFor({ codes, flags }: MeasuredText): number {
  let count = 1
  for (let at = 0; at < flags.length; at++) if (flags[at] & STARTS_SEGMENT || codes[at] === TAB) count++
  return count * LARGEST_RECORD
}

/** Appends the records of a text's segments. `convert` gives each width in the store's unit. */
export function writeRecords(text: MeasuredText, store: RecordStore, convert: (pixels: number) => number): Written {
  const { codes, flags, advances } = text
  const { floats, ints } = store
  const written = { count: 0, width: 0, widest: 0 }
  for (let start = 0, end; start < codes.length; start = end) {
    let width = 0
    let content = 0
    let contentEnd = start
    let traits = 0
    end = start
    do {
      width += advances[end]
      if (codes[end] === TAB) traits |= HAS_TAB
      else if (!isHangingSpace(codes[end])) {
        content = width
        contentEnd = end + 1
      }
      // What follows a tab is a segment of its own, so that no content depends on where the row starts.
    } while (++end < codes.length && !(flags[end] & STARTS_SEGMENT) && !(traits && !isHangingSpace(codes[end])))

    if (contentEnd < end) traits |= contentEnd > start ? ENDS_IN_SPACE : ENDS_IN_SPACE | BLANK
    else if (flags[end] & HYPHENATION_POINT) traits |= AUTO_HYPHENATED
    else if (codes[end - 1] === SOFT_HYPHEN && end < codes.length) traits |= SOFT_HYPHENATED
    const hyphen = traits & (SOFT_HYPHENATED | AUTO_HYPHENATED) ? text.hyphenBefore(end) : 0
    const endGrowth = traits & BLANK ? 0 : convert(hyphen + growthBefore(text, contentEnd))
    const mayTrim = contentEnd === end && codes[end - 1] >= 0x2019 && !(flags[end - 1] & HALF_WIDTH)
    const trim = mayTrim ? convert(text.runAt(end - 1).painter.endTrim(codes[end - 1])) : 0
    const startGrowth = flags[start] & UNSAFE_TO_CUT ? convert(growthAfter(text, start)) : 0

    const record = store.used
    if (endGrowth !== 0 || startGrowth !== 0 || trim !== 0) {
      traits |= ADJUSTED
      floats[record + END_GROWTH] = endGrowth
      floats[record + START_GROWTH] = startGrowth
      floats[record + TRIM] = trim
    }
    ints[2 * record] = end - start
    ints[2 * record + 1] = traits
    written.width += floats[record + WIDTH] = convert(width)
    content = floats[record + CONTENT_WIDTH] = convert(content)
    written.widest = Math.max(written.widest, content + (traits & ENDS_IN_SPACE ? 0 : endGrowth))
    written.count++
    store.used = store.next(record)
  }
  return written
}

const SHARED_ROOM = 1 << 13
const inPixels = (pixels: number): number => pixels

/** Finds room for segments. Typed arrays are slow to allocate, so short paragraphs get parts of shared ones. */
export class SegmentAllocator {
  readonly bytes = (8 + 4) * SHARED_ROOM
  private store = new RecordStore(new Float64Array(0))
  private order = new Int32Array(0)
  private listed = 0

  /** The segments of a text, from its table. */
  segmentsOf(text: MeasuredText): Segments {
    const room = roomFor(text)
    if (room <= SHARED_ROOM && room > this.store.room) this.store = new RecordStore(new Float64Array(SHARED_ROOM))
    const store = room > SHARED_ROOM ? new RecordStore(new Float64Array(room)) : this.store
    let record = store.used
    const { count, width, widest } = writeRecords(text, store, inPixels)
    const { order, first } = this.list(count)
    for (let at = first; at < first + count; record = store.next(record)) order[at++] = record
    return new Segments(store, order, first, count, 1, width, widest)
  }

  /** Room for a list of so many records. */
  list(count: number): { order: Int32Array; first: number } {
    if (count > SHARED_ROOM / 4) return { order: new Int32Array(count), first: 0 }
    if (this.listed + count > this.order.length) [this.order, this.listed] = [new Int32Array(SHARED_ROOM), 0]
    this.listed += count
    return { order: this.order, first: this.listed - count }
  }
}
