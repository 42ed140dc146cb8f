import { contentEndOf, isHangingSpace, isSpaceOrTab, SOFT_HYPHEN, TAB } from '../text/characters.js'
import { graphemeEnd } from '../text/graphemes.js'
import { BREAK_OPPORTUNITY, INSIDE_GRAPHEME, UNSAFE_TO_CUT } from '../text/unit-flags.js'
import { Excerpt, growthAfter } from './excerpt.js'
import type { MeasuredParagraph } from './measured-paragraph.js'
import { FIT_TOLERANCE, Row, type Ending } from './row.js'
import { AUTO_HYPHENATED, BLANK, ENDS_IN_SPACE, HAS_TAB, SOFT_HYPHENATED } from './segments.js'
import { hangsSpaces, type Align } from './settings.js'
import { ADJUSTED } from './word-table.js'

const STOPS_PAST_INDENT = { same: 0, indent: 1, deep: 2 }
const HYPHENATED = SOFT_HYPHENATED | AUTO_HYPHENATED

/** One pass over a measured paragraph at one width. It fills each row with segments, and cuts one only if it must. */
export class RowBreaker {
  private readonly limit: number
  private readonly hangs: boolean
  /** A browser keeps a row's last letter kerned with the space that hangs after it, unless it aligns the row by its end. */
  private readonly reshapesAtSpace: boolean
  /** The next row starts at `start`, in the segment `index`, which starts `consumed` pixels earlier at `segmentStart`. */
  private start = 0
  private index = 0
  private segmentStart = 0
  private consumed = 0

  constructor(
    private readonly paragraph: MeasuredParagraph,
    private readonly width: number,
    align: Align,
  ) {
    this.limit = width + FIT_TOLERANCE
    this.hangs = hangsSpaces(paragraph.settings)
    this.reshapesAtSpace = this.hangs && align !== 'start' && align !== (paragraph.rtl ? 'right' : 'left')
  }

  /** With `ends`, no row goes past the end that is given for it. */
  rows(maxRows = Infinity, ends?: number[]): Row[] {
    const { length, settings, naturalWidth } = this.paragraph
    const { textIndent } = settings
    if (length === 0) return [new Row(0, 0, 0, textIndent, 0, 'plain')]
    if (naturalWidth <= this.width && !ends) return [this.rowUpTo(length, textIndent, naturalWidth, naturalWidth)]
    const rows = [this.nextRow(textIndent, ends?.[0] ?? length)]
    const indent = this.start < length ? this.continuationIndent() : 0
    while (this.start < length && rows.length < maxRows) rows.push(this.nextRow(indent, ends?.[rows.length] ?? length))
    return rows
  }

  private nextRow(indent: number, lastEnd: number): Row {
    const row = (this.paragraph.settings.wrap === 'char' ? undefined : this.fill(indent, lastEnd)) ?? this.cut(indent)
    this.start = row.end
    return row
  }

  /** The row that ends with the last segment that fits, if any does. */
  private fill(indent: number, lastEnd: number): Row | undefined {
    const { paragraph, limit, hangs } = this
    const { segments, length, settings } = paragraph
    const isInSegment = this.start > this.segmentStart
    const growth = isInSegment ? growthAfter(paragraph.text, this.start) : segments.startGrowthOf(this.index)
    // Only the segments near the end of the row call for any judgement.
    const near = { index: this.index, offset: this.segmentStart, x: indent + growth - this.consumed }
    segments.advance(near, limit, lastEnd)
    let { x, offset: end } = near
    let contentX = indent
    let bestIndex = -1
    let bestEnd = 0
    let bestX = 0
    let bestEnding: Ending = 'plain'
    for (let { index } = near; end < lastEnd; index++) {
      const traits = segments.traitsOf(index)
      const start = end
      end += segments.lengthOf(index)
      const spacesX = x + segments.contentWidthOf(index)
      x = traits & HAS_TAB ? this.pastWhiteSpace(start, end, spacesX, indent) : x + segments.widthOf(index)
      if (!hangs) contentX = x
      else if (!(traits & BLANK)) contentX = spacesX

      let rowX = contentX
      let ending: Ending = 'plain'
      let isFull = contentX > limit
      if (isFull && settings.wrap === 'word' && contentX - segments.trimOf(index) <= limit) {
        rowX -= segments.trimOf(index)
        ending = 'trimmed'
      } else if (settings.wrap === 'space' && x > limit) {
        // Swing lets only the first space that does not fit hang.
        isFull = true
      } else if (traits & (ADJUSTED | HYPHENATED) && (this.reshapesAtSpace || !(traits & ENDS_IN_SPACE))) {
        if (traits & AUTO_HYPHENATED && !isFull && this.isInLastWord(index)) continue
        rowX += segments.endGrowthOf(index)
        ending = traits & HYPHENATED ? 'hyphen' : 'reshaped'
      }
      if (Math.max(rowX, ending === 'trimmed' ? 0 : contentX) <= limit || (bestIndex < 0 && !settings.cutsWords)) {
        bestIndex = index
        bestEnd = end
        bestX = rowX
        bestEnding = ending
      }
      if (isFull) break
    }
    if (bestIndex < 0) return undefined
    this.index = bestIndex + 1
    this.segmentStart = bestEnd
    this.consumed = 0
    return this.rowUpTo(bestEnd, indent, bestX, bestEnd === length && bestEnding !== 'trimmed' ? x : bestX, bestEnding)
  }

  /** The x at which a segment ends, given that of its white space, or the row's if that starts later. */
  private pastWhiteSpace(start: number, end: number, spacesX: number, indent: number): number {
    const { text, tabs } = this.paragraph
    if (start < this.start && isHangingSpace(text.codes[this.start]))
      return tabs.endOf(text, this.start, end, indent, this.hangs ? Infinity : this.limit)
    return tabs.endOf(text, contentEndOf(text.text, start, end), end, spacesX)
  }

  /** Chromium leaves a paragraph's last word whole, unless it starts its row. */
  private isInLastWord(index: number): boolean {
    const { segments } = this.paragraph
    let [first, last] = [index, index]
    while (first > this.index && segments.traitsOf(first - 1) & AUTO_HYPHENATED) first--
    while (segments.traitsOf(last) & AUTO_HYPHENATED) last++
    return first > this.index && last === segments.count - 1
  }

  /** The row that ends with the last grapheme that fits, or else with the first. */
  private cut(indent: number): Row {
    const { start, limit } = this
    const { text, tabs, length, settings } = this.paragraph
    const { flags, codes } = text
    const isWordWrap = settings.wrap === 'word'
    // Shaping may draw more onto the row than the table's advances would.
    let reach = start
    for (let x = indent; reach < length && x <= limit + 2 * settings.painter.size; reach++)
      x += tabs.advanceOf(text, reach, x)
    reach = Math.min(length, graphemeEnd(flags, Math.max(start, reach - 1)))
    const head = flags[start] & UNSAFE_TO_CUT ? new Excerpt(text, start, reach) : undefined
    head?.cutBefore(start, reach)

    const xs = [indent]
    for (let at = start; at < reach; at++) {
      const x = xs[at - start]
      const advance = head && codes[at] !== TAB ? head.widthOf(at, at + 1) : tabs.advanceOf(text, at, x)
      if (x + advance > limit && (advance > 0 || !isWordWrap)) break
      xs.push(x + advance)
    }

    let room = limit
    for (let end = start + xs.length - 1; end > start; end--) {
      if (flags[end] & INSIDE_GRAPHEME) continue
      const isHyphenated = isWordWrap && codes[end - 1] === SOFT_HYPHEN && (flags[end] & BREAK_OPPORTUNITY) !== 0
      const hyphen = isHyphenated ? text.hyphenBefore(end) : 0
      const x = (flags[end] & UNSAFE_TO_CUT ? this.xIfCutAt(end, indent) : xs[end - start]) + hyphen
      if (x <= room) return this.cutRow(end, indent, x, isHyphenated ? 'hyphen' : 'reshaped')
      // Like Chromium, it tries again with room left for the hyphen, which then starts no row alone.
      room -= hyphen
    }

    // Not even one grapheme fits. The row takes one all the same, with the spaces that would hang after it.
    const first = graphemeEnd(flags, start)
    let end = first
    while (isWordWrap && this.hangs && end < length && isHangingSpace(codes[end])) end = graphemeEnd(flags, end)
    const isSpaced = first < length && isHangingSpace(codes[first])
    const x = this.xIfCutAt(first, indent, !isSpaced)
    return this.cutRow(end, indent, x, isSpaced ? 'plain' : 'reshaped', tabs.endOf(text, first, end, x))
  }

  private xIfCutAt(end: number, indent: number, reshapesEnd = true): number {
    const { start } = this
    const { text, tabs } = this.paragraph
    const excerpt = new Excerpt(text, start, end)
    const growth = excerpt.cutBefore(start, end) + (reshapesEnd ? excerpt.cutAfter(start, end) : 0)
    return tabs.endOf(text, start, end, indent) + growth
  }

  private cutRow(end: number, indent: number, x: number, ending: Ending, endX = x): Row {
    const { segments, text, tabs } = this.paragraph
    let from = this.start
    while (this.index < segments.count && this.segmentStart + segments.lengthOf(this.index) <= end) {
      from = this.segmentStart += segments.lengthOf(this.index++)
      this.consumed = 0
    }
    this.consumed += text.widthOf(from, end)
    const isBlank = this.hangs && contentEndOf(text.text, this.start, end) === this.start
    return this.rowUpTo(
      end,
      indent,
      isBlank ? indent : x,
      isBlank ? tabs.endOf(text, this.start, end, indent) : endX,
      ending,
    )
  }

  /** `contentX` and `endX` are where the row ends without and with its white space. */
  private rowUpTo(end: number, indent: number, contentX: number, endX: number, ending: Ending = 'plain'): Row {
    const { start, paragraph } = this
    const contentEnd = this.hangs ? contentEndOf(paragraph.content.text, start, end) : end
    if (end < paragraph.length) return new Row(start, end, contentEnd, indent, Math.max(0, contentX - indent), ending)
    // At the end of a paragraph, white space takes up what room there is, and only the rest hangs.
    const width = Math.max(0, Math.max(contentX, Math.min(endX, this.width)) - indent)
    return new Row(start, end, contentEnd, indent, width, ending === 'trimmed' ? ending : 'plain')
  }

  private continuationIndent(): number {
    const { wrapIndent, painter } = this.paragraph.settings
    if (wrapIndent === 'none') return 0
    const { text, tabs } = this.paragraph
    let leading = 0
    while (isSpaceOrTab(text.codes[leading])) leading++
    let indent = tabs.endOf(text, 0, leading, 0)
    for (let stops = STOPS_PAST_INDENT[wrapIndent]; stops > 0; stops--) indent = tabs.nextTabStop(indent).position
    const widest = text.advances.reduce((most, advance) => Math.max(most, advance), painter.spanOf('0'))
    return indent + widest <= this.limit ? indent : 0
  }
}
