import { isHangingSpace, isSpaceOrTab, SOFT_HYPHEN, TAB } from '../text/characters.js'
import { graphemeEnd, graphemeStart } from '../text/graphemes.js'
import { BREAK_OPPORTUNITY, HALF_WIDTH, INSIDE_GRAPHEME, UNSAFE_TO_CUT } from '../text/unit-flags.js'
import type { MeasuredLine } from './measured-line.js'
import type { TextSettings } from './settings.js'
import type { TabExpander } from './tab-expander.js'

export interface RowBreak {
  start: number
  end: number
  /** Where the white space that hangs past the row begins. */
  contentEnd: number
  indent: number
  /** Of the text up to `contentEnd`, and of the ellipsis. */
  width: number
  hasEllipsis: boolean
  /** What justification added to each of its gaps. */
  gap?: number
}

/** `excellent` is a break opportunity, `good` any other boundary of graphemes, and `bad` a place inside one. */
type BreakWeight = 'bad' | 'good' | 'excellent'

/** Chromium lays out in 64ths of a pixel, and lets a row be one of them too long. */
export const FIT_TOLERANCE = 1 / 64

/** Shaping is redone this far from a cut at most, which keeps very narrow rows linear. */
const RESHAPE_REACH = 32

const ANY_BREAK: BreakWeight[] = ['good']
const BEST_BREAK_FIRST: BreakWeight[] = ['excellent', 'good']

const STOPS_PAST_INDENT = { same: 0, indent: 1, deep: 2 }

/** Cuts a measured line into rows, by arithmetic on its table. It settles the advances of tabs and of text at the cuts. */
export class RowBreaker {
  constructor(
    private readonly line: MeasuredLine,
    private readonly settings: TextSettings,
    private readonly tabs: TabExpander,
  ) {}

  /** The width of the line as one row, and that of its widest word. Call this before `breakRows`. */
  intrinsicWidths(): { natural: number; minimum: number } {
    const { line } = this
    const { codes, advances, flags, hasTabs } = line
    const opportunity = BREAK_OPPORTUNITY
    let x = 0
    let wordX = 0
    let wordStart = 0
    let minimum = 0
    for (let offset = 0; offset < codes.length; offset++) {
      if (flags[offset] & opportunity) {
        if (x - wordX > minimum || flags[offset] & UNSAFE_TO_CUT)
          minimum = Math.max(minimum, this.wordWidth(wordStart, offset, minimum))
        wordX = x
        wordStart = offset
      }
      if (hasTabs && codes[offset] === TAB) advances[offset] = this.tabs.advanceOf(line, offset, x)
      x += advances[offset]
    }
    return { natural: x, minimum: Math.max(minimum, this.wordWidth(wordStart, codes.length, minimum)) }
  }

  breakRows(width: number, maxRows: number, natural: number): RowBreak[] {
    const { length } = this.line.codes
    if (natural <= width) return [this.rowUpTo(0, length, 0, width, natural)]
    const rows = [this.nextRow(0, 0, width)]
    const indent = rows[0].end < length ? this.continuationIndent(width) : 0
    for (let start = rows[0].end; start < length && rows.length < maxRows; start = rows[rows.length - 1].end) {
      if (this.line.flags[start] & UNSAFE_TO_CUT) this.reshapeStart(start)
      rows.push(this.nextRow(start, indent, width))
    }
    return rows
  }

  /** Shortens a row until it and an ellipsis fit in `width`. */
  endInEllipsis(row: RowBreak, width: number): void {
    const { line } = this
    const ellipsis = this.settings.painter.spanOf('…')
    let end = this.withoutHangingSpace(row.start, row.end)
    let x = line.widthOf(row.start, end)
    while (end > row.start && row.indent + x + ellipsis > width + FIT_TOLERANCE) {
      const shorter = this.withoutHangingSpace(row.start, graphemeStart(line.flags, end - 1))
      x -= line.widthOf(shorter, end)
      end = shorter
    }
    Object.assign(row, { end, contentEnd: end, width: x + ellipsis, hasEllipsis: true })
  }

  private breakWeight(offset: number): BreakWeight {
    const flags = this.line.flags[offset]
    return flags & BREAK_OPPORTUNITY ? 'excellent' : flags & INSIDE_GRAPHEME ? 'bad' : 'good'
  }

  private nextRow(start: number, indent: number, width: number): RowBreak {
    const { line } = this
    const { codes, advances, hasTabs } = line
    const { wrap } = this.settings
    const limit = width + FIT_TOLERANCE
    let x = indent
    for (let offset = start; offset < codes.length; offset++) {
      if (hasTabs && codes[offset] === TAB) advances[offset] = this.tabs.advanceOf(line, offset, x)
      x += advances[offset]
      if (x <= limit) continue
      const code = codes[offset]
      if (wrap === 'word' && (isHangingSpace(code) || this.trimsToFit(offset, x - limit))) {
        if (!isHangingSpace(code)) return this.rowUpTo(start, offset + 1, indent, width)
      } else if (wrap === 'space' && isSpaceOrTab(code)) {
        return this.rowUpTo(start, graphemeEnd(line.flags, offset), indent, width)
      } else if (advances[offset] > 0 || wrap !== 'word' || this.breakWeight(offset) === 'excellent') {
        return this.rowBefore(start, offset, indent, width, x - advances[offset] - indent)
      }
    }
    return this.rowUpTo(start, codes.length, indent, width, x - indent)
  }

  /** The row that ends at the best break at or before `overflow`, up to which the text is `span` wide. */
  private rowBefore(start: number, overflow: number, indent: number, width: number, span: number): RowBreak {
    const { line } = this
    const { wrap } = this.settings
    const room = width + FIT_TOLERANCE - indent
    for (const wanted of wrap === 'char' ? ANY_BREAK : BEST_BREAK_FIRST) {
      for (let end = overflow, x = span; end > start; x -= line.advances[--end]) {
        const weight = this.breakWeight(end)
        if (weight === 'bad' || (wanted === 'excellent' && weight === 'good')) continue
        const before = line.codes[end - 1]
        if (wrap !== 'char' && isHangingSpace(before)) {
          const growth = this.growthBeforeSpace(start, end, room - x)
          if (growth === undefined) continue
          return this.rowUpTo(start, end, indent, width, x + growth)
        }
        const { painter } = line.runAt(end - 1)
        const hyphen = before === SOFT_HYPHEN && wanted === 'excellent' ? painter.spanOf(painter.hyphen) : 0
        const growth = this.growthAtCut(start, end, room - x - hyphen)
        if (x + growth + hyphen > room) continue
        // A soft hyphen with an advance is one that is shown.
        line.advances[end - 1] += hyphen
        return { start, end, contentEnd: end, indent, width: x + growth + hyphen, hasEllipsis: false }
      }
    }
    // Not even one grapheme fits. The row takes one all the same, with the spaces that would hang after it.
    let end = graphemeEnd(line.flags, start)
    if (end < line.codes.length) this.growthAtCut(start, end, isHangingSpace(line.codes[end]) ? -Infinity : Infinity)
    while (wrap === 'word' && end < line.codes.length && isHangingSpace(line.codes[end]))
      end = graphemeEnd(line.flags, end)
    return this.rowUpTo(start, end, indent, width)
  }

  private rowUpTo(
    start: number,
    end: number,
    indent: number,
    width: number,
    span = this.line.widthOf(start, end),
  ): RowBreak {
    const { line } = this
    const contentEnd = this.settings.wrap === 'char' ? end : this.withoutHangingSpace(start, end)
    const content = Math.max(0, span - line.widthOf(contentEnd, end))
    // At the end of a line, white space takes up what room there is, and only the rest hangs.
    const counted = end < line.codes.length ? content : Math.max(content, Math.min(span, width - indent))
    return { start, end, contentEnd, indent, width: counted, hasEllipsis: false }
  }

  private withoutHangingSpace(start: number, end: number): number {
    const { codes, flags } = this.line
    while (end > start && isHangingSpace(codes[end - 1]) && !(flags[end - 1] & INSIDE_GRAPHEME)) end--
    return end
  }

  /** The width of a word on a row of its own. It is exact only if it may be more than `widest`. */
  private wordWidth(start: number, end: number, widest: number): number {
    const { line } = this
    const contentEnd = this.withoutHangingSpace(start, end)
    const width = line.widthOf(start, contentEnd)
    const { painter } = this.settings
    if (contentEnd < end || end === line.codes.length || width + painter.size < widest) return width
    const hyphen = line.codes[end - 1] === SOFT_HYPHEN ? painter.spanOf(painter.hyphen) : 0
    return width + hyphen + this.growthAtCut(start, end, -Infinity)
  }

  /** Closing CJK punctuation gives up its empty half if that lets it end the row. */
  private trimsToFit(offset: number, excess: number): boolean {
    const { codes, advances, flags } = this.line
    const code = codes[offset]
    if (code < 0x2019 || flags[offset] & HALF_WIDTH) return false
    if (offset + 1 < codes.length && this.breakWeight(offset + 1) !== 'excellent') return false
    const trim = this.line.runAt(offset).painter.endTrim(code)
    if (trim < excess) return false
    advances[offset] -= trim
    flags[offset] |= HALF_WIDTH
    return true
  }

  /**
   * A browser keeps a row's last letter kerned with the space that hangs after it, unless the row is aligned by its end.
   * Undefined if the row then no longer fits in the `spare` width that it had with its spaces.
   */
  private growthBeforeSpace(start: number, end: number, spare: number): number | undefined {
    const { line } = this
    const { align } = this.settings
    const contentEnd = this.withoutHangingSpace(start, end)
    if (align === 'start' || align === (line.rtl ? 'right' : 'left') || contentEnd === start) return 0
    const allowed = spare + line.widthOf(contentEnd, end)
    const growth = this.growthAtCut(start, contentEnd, allowed)
    return growth > allowed ? undefined : growth
  }

  private reshapeStart(start: number): void {
    const { line } = this
    const limit = Math.min(line.runAt(start).end, start + RESHAPE_REACH)
    let end = graphemeEnd(line.flags, start)
    while (end < limit && line.flags[end] & UNSAFE_TO_CUT) end = graphemeEnd(line.flags, end)
    line.reshape(start, end, true)
  }

  /** How much wider the text before `end` becomes when cut there. The table keeps the change if it is within `allowed`. */
  private growthAtCut(rowStart: number, end: number, allowed: number): number {
    const { line } = this
    if (!(line.flags[end] & UNSAFE_TO_CUT)) return 0
    const limit = Math.max(rowStart, line.runAt(end - 1).start, end - RESHAPE_REACH)
    let start = graphemeStart(line.flags, end - 1)
    while (start > limit && line.flags[start] & UNSAFE_TO_CUT) start = graphemeStart(line.flags, start - 1)
    const [advances, flags] = [line.advances.slice(start, end), line.flags.slice(start, end)]
    const before = line.widthOf(start, end)
    line.reshape(start, end, start === rowStart)
    const growth = line.widthOf(start, end) - before
    if (growth > allowed) {
      line.advances.set(advances, start)
      line.flags.set(flags, start)
    }
    return growth
  }

  private continuationIndent(width: number): number {
    const { line } = this
    const { wrapIndent, painter } = this.settings
    if (wrapIndent === 'none') return 0
    let indent = 0
    for (let offset = 0; offset < line.codes.length && isSpaceOrTab(line.codes[offset]); offset++) {
      indent += line.codes[offset] === TAB ? this.tabs.advanceOf(line, offset, indent) : line.advances[offset]
    }
    for (let stops = STOPS_PAST_INDENT[wrapIndent]; stops > 0; stops--) indent = this.tabs.nextTabStop(indent).position
    let widest = painter.spanOf('0')
    for (let offset = 0; offset < line.codes.length; offset++) {
      if (line.codes[offset] !== TAB) widest = Math.max(widest, line.advances[offset])
    }
    return indent + widest <= width + FIT_TOLERANCE ? indent : 0
  }
}
