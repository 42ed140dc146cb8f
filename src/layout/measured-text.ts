import type { Range } from '../common/geometry.js'
import { firstIndex } from '../common/search.js'
import type { InlineBox, StyledRun, StyledText, TextStyle } from '../model/spans.js'
import { embeddingLevels } from '../text/bidi.js'
import { cellWidthOf } from '../text/cell-width.js'
import {
  isHangingSpace,
  isSimpleLatin,
  NO_BREAK_SPACE,
  SOFT_HYPHEN,
  SPACE,
  TAB,
  withVisibleControls,
} from '../text/characters.js'
import { graphemeEnd, graphemeStart, markGraphemes } from '../text/graphemes.js'
import { markSpaceBreaks } from '../text/line-breaks.js'
import { scriptRuns, type ScriptRun } from '../text/scripts.js'
import { BREAK_OPPORTUNITY, HALF_WIDTH, INSIDE_CLUSTER, INSIDE_GRAPHEME, UNSAFE_TO_CUT } from '../text/unit-flags.js'
import type { UnitTable } from '../text/unit-table.js'
import { breakAll, keepAll } from '../text/word-break.js'
import type { GlyphPainter, TextRun } from './glyph-painter.js'
import type { TextSettings } from './settings.js'

interface RunFont {
  painter: GlyphPainter
  /** How far its baseline is above the row's. */
  rise: number
  letterSpacing: number
  /** Present if the run is an empty box rather than text. */
  box: InlineBox | undefined
}

/** Text that is shaped as one. A change of colour alone does not end it, so ligatures and joining go on. */
export interface ShapingRun extends TextRun, RunFont {
  /** The bidi embedding level. */
  level: number
}

/** Chromium's `font-size: smaller`. */
const SCRIPT_SCALE = 1 / 1.2

/** Spacing would tear their letters apart. */
const CURSIVE_SCRIPTS = ['Arab', 'Syrc', 'Nkoo', 'Mong', 'Mand', 'Phag', 'Rohg']

const INVISIBLE = /[\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]/

/** What a run adds after each of its letters. */
export const letterSpacingOf = ({ script, letterSpacing }: ShapingRun): number =>
  letterSpacing !== 0 && CURSIVE_SCRIPTS.includes(script) ? 0 : letterSpacing

export const changesFont = (style: TextStyle): boolean =>
  (style.bold ??
    style.italic ??
    style.weight ??
    style.family ??
    style.size ??
    style.script ??
    style.letterSpacing ??
    style.box) !== undefined

function fontOf(style: TextStyle, settings: TextSettings): RunFont {
  const { letterSpacing = settings.letterSpacing, size = settings.painter.size, script, box } = style
  const painter = settings.painter.derive(style, script ? size * SCRIPT_SCALE : size).withSpacing(letterSpacing !== 0)
  const rise = !script ? 0 : script === 'super' ? size / 3 + 1 : -(size / 5 + 1)
  return { painter, rise: Math.trunc(rise * 64) / 64, letterSpacing, box }
}

const isSameFont = (a: RunFont, b: RunFont): boolean =>
  a.painter === b.painter && a.rise === b.rise && a.letterSpacing === b.letterSpacing && a.box === b.box

/** A paragraph as one endless row, unit by unit: where it may be broken, and how wide each grapheme is. Never changed. */
export class MeasuredText implements UnitTable {
  readonly text: string
  readonly codes: Uint16Array
  readonly advances: Float64Array
  readonly flags: Uint8Array
  readonly styles: StyledRun[]
  readonly runs: ShapingRun[]
  missing: number | undefined = undefined

  constructor(
    content: StyledText,
    readonly rtl: boolean,
    readonly settings: TextSettings,
  ) {
    const isSimple = isSimpleLatin(content.text)
    const text = (this.text = isSimple ? content.text : withVisibleControls(content.text))
    const table = settings.context.tables.tableOf(text)
    this.codes = table.codes
    this.advances = table.advances
    this.flags = table.flags
    if (!isSimple) markGraphemes(text, this.flags)
    this.markBreaks(table)
    for (const run of content.runs) if (run.style.box) this.setApart(run)

    this.styles = content.runs.length > 1 ? this.onGraphemes(content.runs) : content.runs
    const levels = isSimple && !rtl ? undefined : embeddingLevels(text, rtl)
    this.runs = this.itemize(levels, isSimple ? [{ end: text.length, script: 'Latn' }] : scriptRuns(text))
    for (const run of this.runs) this.measure(this, run, run, false)
    if (typeof settings.hyphens === 'object') settings.hyphens.mark(this)
  }

  /** The index of the run that holds `offset`, or of the last. */
  runIndexAt(offset: number): number {
    const { runs } = this
    return runs.length === 1 ? 0 : firstIndex(runs.length - 1, (index) => runs[index].end > offset)
  }

  runAt(offset: number): ShapingRun {
    return this.runs[this.runIndexAt(offset)]
  }

  styleIndexAt(offset: number): number {
    const { styles } = this
    return styles.length === 1 ? 0 : firstIndex(styles.length - 1, (index) => styles[index].end > offset)
  }

  styleAt(offset: number): TextStyle {
    return this.styles[this.styleIndexAt(offset)].style
  }

  widthOf(start: number, end: number): number {
    let width = 0
    for (let offset = start; offset < end; offset++) width += this.advances[offset]
    return width
  }

  /** The width of the hyphen that is shown if a row ends at `end`, inside a word. */
  hyphenBefore(end: number): number {
    const { painter } = this.runAt(end - 1)
    return painter.spanOf(painter.hyphen)
  }

  /** Writes the advances of text in the font of `run` to a range of a table, which may be a copy of a part of this. */
  measure(table: UnitTable, { start, end }: Range, run: ShapingRun, startsRow: boolean): void {
    const { painter, rtl, script, box } = run
    if (box) return void (table.advances[start] = box.width)
    painter.measure(table, { start, end, rtl, script }, startsRow)
    if (this.settings.onGrid) this.putOnGrid(table, start, end)
    if (run.letterSpacing !== 0 || this.settings.wordSpacing !== 0) this.addSpacing(table, start, end, run)
  }

  private putOnGrid({ text, codes, advances, flags }: UnitTable, start: number, end: number): void {
    const cell = this.settings.painter.spanOf('0')
    for (let at = start, next; at < end; at = next) {
      next = graphemeEnd(flags, at)
      const cells = codes[at] === TAB ? 0 : codes[at] < 0x7f ? 1 : cellWidthOf(text.slice(at, next))
      advances[at] = cells * cell
      flags[at] &= ~(UNSAFE_TO_CUT | HALF_WIDTH)
    }
  }

  private addSpacing({ text, codes, advances, flags }: UnitTable, start: number, end: number, run: ShapingRun): void {
    const betweenLetters = letterSpacingOf(run)
    for (let first = start, past; first < end; first = past) {
      // A ligature is spaced as one letter, and its graphemes share that as they do its width.
      let count = 1
      for (past = graphemeEnd(flags, first); past < end && flags[past] & INSIDE_CLUSTER; count++)
        past = graphemeEnd(flags, past)
      for (let at = first; at < past; at = graphemeEnd(flags, at)) {
        const code = codes[at]
        if (code === SPACE || code === NO_BREAK_SPACE) advances[at] += run.letterSpacing + this.settings.wordSpacing
        else if (code !== TAB && !(code >= SOFT_HYPHEN && INVISIBLE.test(text[at])))
          advances[at] += betweenLetters / count
      }
    }
  }

  private markBreaks(table: UnitTable): void {
    const { text, flags } = table
    const { wrap, breaksSpaces, wordBreak, hyphens, locale, context } = this.settings
    if (wrap !== 'space') context.lineBreaks.mark(table, locale)
    if (wrap === 'space' || breaksSpaces) markSpaceBreaks(table)
    if (wordBreak === 'break-all') breakAll(table)
    else if (wordBreak === 'keep-all') keepAll(table)
    if (hyphens === 'none') for (const { index } of text.matchAll(/\xad(?=.)/g)) flags[index + 1] &= ~BREAK_OPPORTUNITY
  }

  /** A row may break on either side of a box. */
  private setApart({ start, end }: Range): void {
    const { codes, flags } = this
    for (const edge of [start, end]) {
      if (edge > 0 && edge < codes.length) flags[edge] = isHangingSpace(codes[edge]) ? 0 : BREAK_OPPORTUNITY
    }
  }

  /** Moves each boundary that lies inside a grapheme to its start. */
  private onGraphemes(runs: StyledRun[]): StyledRun[] {
    const moved: StyledRun[] = []
    let start = 0
    let searched = 0
    for (const run of runs) {
      // Looking back no further than the last boundary keeps many spans in one huge grapheme linear.
      const found = graphemeStart(this.flags, run.end, searched)
      const end = found > searched ? found : start
      if (end > start) moved.push({ start, end, style: run.style })
      start = end
      searched = run.end
    }
    return moved
  }

  private itemize(levels: Uint8Array | undefined, scripts: ScriptRun[]): ShapingRun[] {
    const { flags } = this
    const runs: ShapingRun[] = []
    let scriptIndex = 0
    for (const styled of this.styles) {
      const font = fontOf(styled.style, this.settings)
      const { painter, rise, letterSpacing, box } = font
      let start = styled.start
      do {
        while (scriptIndex < scripts.length - 1 && scripts[scriptIndex].end <= start) scriptIndex++
        const { script, end: scriptEnd } = scripts[scriptIndex]
        const level = levels?.[start] ?? Number(this.rtl)
        const limit = Math.min(styled.end, scriptEnd)
        let end = levels ? start : limit
        while (end < limit && levels?.[end] === level) end++
        while (end < styled.end && flags[end] & INSIDE_GRAPHEME) end++
        const last = runs.at(-1)
        if (last && !box && isSameFont(last, font) && last.level === level && last.script === script) last.end = end
        else runs.push({ start, end, rtl: level % 2 === 1, script, level, painter, rise, letterSpacing, box })
        start = end
      } while (start < styled.end)
    }
    return runs
  }
}
