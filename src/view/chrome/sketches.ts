// Two ways to tell where a view's ink lies, for a minimap: from its rows, or by counting characters.
import type { Color } from '../../common/color.js'
import { colorOf } from '../../common/css-color.js'
import { clamp, type Point } from '../../common/geometry.js'
import { firstIndex } from '../../common/search.js'
import { rowHeightOf } from '../../layout/row-stack.js'
import type { Position } from '../../presentation/presentation.js'
import { startsRightToLeft } from '../../text/bidi.js'
import { isSpaceOrTab, TAB } from '../../text/characters.js'
import type { LinesView } from '../block/plain-view.js'
import { alignmentOf } from '../inline/paragraph-view.js'
import type { Inks } from '../painting.js'
import type { RootView } from '../root-view.js'

/** Notes ink from `left` on, in pixels of the view. */
export type AddInk = (left: number, width: number, color: Color) => void

/** Its heights count in rows of the view's font, from the top of the text. */
export interface Sketch {
  readonly height: number
  /** With `showsGaps`, there is no ink between rows. */
  inkAt(y: number, showsGaps: boolean, add: AddInk): void
  /** The top of the row that shows a position, and the x in it. */
  placeOf(position: Position): Point
}

/** The share of a row that has ink. */
const INKED = 0.65

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/

const cellsPerUnit = (text: string): number => (text.length > 0 && WIDE.test(text[text.length >> 1]) ? 2 : 1)

/** Nothing is shaped: each character counts as one cell, or two if it is wide, so a line costs little more than its length. */
export class LineSketch implements Sketch {
  readonly height: number
  private readonly cell: number
  private readonly columns: number
  private readonly lines: number[] = []
  /** The row on which each of `lines` starts, and then the row count. */
  private readonly firstRows = [0]

  constructor(
    private readonly root: RootView,
    view: LinesView,
    private readonly inks: Inks,
  ) {
    const { document, settings, textSettings } = root
    const { painter, wrap, letterSpacing } = textSettings
    const { maxRows = Infinity } = settings
    this.cell = Math.max(0, painter.spanOf('the lines') / 9 + letterSpacing) || painter.size / 2
    this.columns = Math.max(1, Math.floor(root.contentWidth / this.cell))

    const { range } = view
    const hidden = view.hiddenIn(range)
    let rows = 0
    for (let line = range.from, next = 0; line <= range.to && rows < maxRows; line++) {
      if (next < hidden.length && line >= hidden[next].from) {
        line = Math.max(line - 1, hidden[next++].to)
        continue
      }
      const text = document.lineText(line)
      rows += wrap === 'none' ? 1 : Math.ceil((text.length * cellsPerUnit(text)) / this.columns) || 1
      this.lines.push(line)
      this.firstRows.push(Math.min(rows, maxRows))
    }
    this.height = this.firstRows[this.lines.length]
  }

  inkAt(y: number, showsGaps: boolean, add: AddInk): void {
    if (showsGaps && y % 1 > INKED) return
    const { origin, textSettings, presentation } = this.root
    const { direction, tabSize } = textSettings
    const index = firstIndex(this.lines.length, (at) => this.firstRows[at + 1] > y)
    const { text, runs, align = textSettings.align } = presentation.paragraph(this.lines[index])
    const cells = cellsPerUnit(text)
    const units = Math.max(1, Math.floor(this.columns / cells))
    const first = (Math.floor(y) - this.firstRows[index]) * units
    const rtl = direction === 'auto' ? startsRightToLeft(text.slice(0, 20)) : direction === 'rtl'
    const spare = units - clamp(text.length - first, 0, units)
    const shift = spare * (alignmentOf(align, rtl) - Number(rtl))
    const step = cells * this.cell
    let run = firstIndex(runs.length - 1, (at) => runs[at].end > first)
    for (let at = first, column = 0; at < text.length && column < units; at++, column++) {
      if (runs[run].end <= at) run++
      const { color, background } = runs[run].style
      const code = text.charCodeAt(at)
      if (code === TAB) column += tabSize - 1 - (column % tabSize)
      if (isSpaceOrTab(code) && !background) continue
      const css = background ?? color
      add(
        origin.x + ((rtl ? units - 1 - column : column) + shift) * step,
        step,
        css ? colorOf(css) : this.inks.palette.text,
      )
    }
  }

  placeOf({ paragraph, column }: Position): Point {
    const index = firstIndex(this.lines.length, (at) => this.lines[at] >= paragraph)
    const [first, next] = [this.firstRows[index], this.firstRows[index + 1]]
    // A line that is not shown takes up no row.
    if (this.lines[index] !== paragraph) return { x: this.root.origin.x, y: first - (column > 0 ? 1 : 0) }
    const row = Math.min(Math.floor(column / this.columns), next - first - 1)
    return { x: this.root.origin.x + Math.min(column - row * this.columns, this.columns) * this.cell, y: first + row }
  }
}

/** For blocks, whose places only laying them out can tell. */
export class RowSketch implements Sketch {
  readonly height: number
  private readonly rowHeight: number

  constructor(
    private readonly root: RootView,
    private readonly inks: Inks,
  ) {
    this.rowHeight = rowHeightOf(root.textSettings)
    this.height = (root.preferredSpan('y') - root.insets('y')) / this.rowHeight
  }

  inkAt(rows: number, showsGaps: boolean, add: AddInk): void {
    const y = this.root.origin.y + rows * this.rowHeight
    this.root.forEachParagraph(y, y, (view, at) => {
      const index = view.rowAt(y - at.y)
      const share = (y - at.y - view.rows[index].top) / view.rows[index].height
      if (share < 0 || share > (showsGaps ? INKED : 1)) return
      for (const { text, x, width, rtl, color } of view.runsOf(
        index,
        { ...this.inks, tokensOf: undefined },
        at.paragraph,
      )) {
        for (const { 0: word, index: start } of text.matchAll(/\S+/g)) {
          const before = rtl ? text.length - start - word.length : start
          add(at.x + x + (width * before) / text.length, (width * word.length) / text.length, color)
        }
      }
    })
  }

  placeOf(position: Position): Point {
    const { x, y } = this.root.modelToView({ ...position, bias: 'forward' })
    return { x, y: (y - this.root.origin.y) / this.rowHeight }
  }
}
