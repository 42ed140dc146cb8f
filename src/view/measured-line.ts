import { firstIndex } from '../common/search.js'
import type { LineElement } from '../model/document.js'
import type { StyledRun, TextStyle } from '../model/spans.js'
import { embeddingLevels, startsRightToLeft } from '../text/bidi.js'
import { isSimpleLatin, withVisibleControls } from '../text/characters.js'
import { graphemeStart, markGraphemes } from '../text/graphemes.js'
import { markLineBreaks, markSpaceBreaks } from '../text/line-breaks.js'
import { scriptRuns, type ScriptRun } from '../text/scripts.js'
import { INSIDE_GRAPHEME } from '../text/unit-flags.js'
import { unitTableOf, type UnitTable } from '../text/unit-table.js'
import type { GlyphPainter, TextRun } from '../layout/glyph-painter.js'
import type { TextSettings } from './settings.js'

/** Text that is shaped as one. A change of colour alone does not end it, so ligatures and joining go on. */
export interface ShapingRun extends TextRun {
  painter: GlyphPainter
  /** The bidi embedding level. */
  level: number
  /** How far its baseline is above the row's. */
  rise: number
}

/** Chromium's `font-size: smaller`. */
const SCRIPT_SCALE = 1 / 1.2

function fontOf(style: TextStyle, base: GlyphPainter): { painter: GlyphPainter; rise: number } {
  const size = style.size ?? base.size
  if (!style.script) return { painter: base.derive(style, size), rise: 0 }
  const rise = style.script === 'super' ? size / 3 + 1 : -(size / 5 + 1)
  return { painter: base.derive(style, size * SCRIPT_SCALE), rise: Math.trunc(rise * 64) / 64 }
}

/** A line, analysed and measured once. Rows, carets, hits and paint all read this one table. */
export class MeasuredLine implements UnitTable {
  readonly text: string
  readonly codes: Uint16Array
  readonly advances: Float64Array
  readonly flags: Uint8Array
  readonly rtl: boolean
  readonly hasTabs: boolean
  readonly styles: StyledRun[]
  readonly runs: ShapingRun[]
  missing: number | undefined = undefined

  constructor(element: LineElement, { painter, direction, wrap, locale }: TextSettings) {
    const isSimple = isSimpleLatin(element.text)
    const text = (this.text = isSimple ? element.text : withVisibleControls(element.text))
    const table = unitTableOf(text)
    this.codes = table.codes
    this.advances = table.advances
    this.flags = table.flags
    if (!isSimple) markGraphemes(text, this.flags)
    if (wrap === 'space') markSpaceBreaks(table)
    else markLineBreaks(table, locale)
    this.hasTabs = text.includes('\t')
    this.rtl = direction === 'auto' ? !isSimple && startsRightToLeft(text) : direction === 'rtl'
    this.styles = element.runs.length > 1 ? this.onGraphemes(element.runs) : element.runs
    const levels = isSimple && !this.rtl ? undefined : embeddingLevels(text, this.rtl)
    this.runs = this.itemize(painter, levels, isSimple ? [{ end: text.length, script: 'Latn' }] : scriptRuns(text))
    for (const run of this.runs) run.painter.measure(this, run, false)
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

  widthOf(start: number, end: number): number {
    let width = 0
    for (let offset = start; offset < end; offset++) width += this.advances[offset]
    return width
  }

  /** Shapes a part of one run afresh, as text that a row cuts off from its neighbour must be. */
  reshape(start: number, end: number, startsRow: boolean): void {
    const { painter, rtl, script } = this.runAt(start)
    painter.measure(this, { start, end, rtl, script }, startsRow)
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

  private itemize(base: GlyphPainter, levels: Uint8Array | undefined, scripts: ScriptRun[]): ShapingRun[] {
    const { flags } = this
    const runs: ShapingRun[] = []
    let scriptIndex = 0
    for (const styled of this.styles) {
      const { painter, rise } = fontOf(styled.style, base)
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
        if (last?.painter === painter && last.rise === rise && last.level === level && last.script === script)
          last.end = end
        else runs.push({ start, end, rtl: level % 2 === 1, script, painter, level, rise })
        start = end
      } while (start < styled.end)
    }
    return runs
  }
}
