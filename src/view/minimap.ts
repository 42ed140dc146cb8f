import { fade } from '../common/color.js'
import { startsRightToLeft } from '../text/bidi.js'
import { isSpaceOrTab, TAB } from '../text/characters.js'
import type { RootView } from './root-view.js'
import type { Painting } from './view.js'

/** How many lines are read for each row of pixels. The rest would only average to the same grey. */
const SAMPLES_PER_PIXEL = 4
const SHADES = 15
/** How dark a solid run of text looks from afar. */
const TEXT_DENSITY = 0.6

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/

/**
 * A whole document too small to read, drawn as the grey of its words. Nothing is shaped: every character counts as one
 * cell, or two if it is wide, so a line costs little more than reading its length.
 */
export class Minimap {
  private readonly cell: number
  private readonly columns: number
  private readonly lines: number[] = []
  /** The row on which each of `lines` starts, and then the row count. */
  private readonly firstRows = [0]

  constructor(private readonly root: RootView) {
    const { document, settings, box } = root
    const { painter, maxRows = Infinity } = settings
    this.cell = painter.spanOf('the lines') / 9 || painter.size / 2
    this.columns = Math.max(1, Math.floor(box.allottedWidth / this.cell))
    const hidden = box.folds.hiddenRanges(box.sizes.lines)
    let rows = 0
    for (let { from: line } = box.sizes.lines, next = 0; line <= box.sizes.lines.to && rows < maxRows; line++) {
      if (next < hidden.length && line >= hidden[next].from) {
        line = Math.max(line - 1, hidden[next++].to)
        continue
      }
      const text = document.lineText(line)
      rows += box.wrapWidth < Infinity ? Math.ceil((text.length * this.cellsPerUnit(text)) / this.columns) || 1 : 1
      this.lines.push(line)
      this.firstRows.push(Math.min(rows, maxRows))
    }
  }

  /** Paints at the graphics' scale across, and squeezes the rows until they fit the clip. */
  paint({ graphics, palette }: Omit<Painting, 'layer'>): void {
    const { clip, scale } = graphics
    const { origin, settings } = this.root
    const rowPixels = settings.lineHeight * scale
    const topPixels = Math.min(origin.y * scale, (clip.height * scale) / 4)
    const rowCount = this.firstRows[this.lines.length]
    const rowsPerPixel = Math.max(1 / rowPixels, rowCount / (clip.height * scale - 2 * topPixels))
    const grey = new Float32Array(Math.ceil(clip.width * scale))
    for (let y = 0, index = 0; y * rowsPerPixel < rowCount; y++) {
      grey.fill(0)
      for (let sample = 0; sample < SAMPLES_PER_PIXEL; sample++) {
        const row = (y + (sample + 0.5) / SAMPLES_PER_PIXEL) * rowsPerPixel
        // Rows that are pixels apart keep the gap between them.
        if (row >= rowCount || (rowsPerPixel < 0.5 && row % 1 > 0.65)) continue
        while (this.firstRows[index + 1] <= row) index++
        this.addRow(grey, index, Math.floor(row) - this.firstRows[index], scale)
      }
      for (let x = 0, end; x < grey.length; x = end) {
        const shade = Math.round(grey[x] * SHADES)
        for (end = x + 1; end < grey.length && Math.round(grey[end] * SHADES) === shade;) end++
        const rect = {
          x: x / scale,
          y: (Math.round(topPixels) + y) / scale,
          width: (end - x) / scale,
          height: 1 / scale,
        }
        if (shade > 0) graphics.fillRect(rect, fade(palette.text, (Math.min(shade, SHADES) / SHADES) * TEXT_DENSITY))
      }
    }
  }

  private cellsPerUnit(text: string): number {
    return text.length > 0 && WIDE.test(text[text.length >> 1]) ? 2 : 1
  }

  private addRow(grey: Float32Array, index: number, row: number, scale: number): void {
    const { document, origin, settings } = this.root
    const text = document.lineText(this.lines[index])
    const cells = this.cellsPerUnit(text)
    const units = Math.max(1, Math.floor(this.columns / cells))
    const rtl = settings.direction === 'auto' ? startsRightToLeft(text.slice(0, 20)) : settings.direction === 'rtl'
    const step = cells * this.cell * scale
    for (let at = row * units, column = 0; at < text.length && column < units; at++, column++) {
      const code = text.charCodeAt(at)
      if (code === TAB) column += settings.tabSize - 1 - (column % settings.tabSize)
      if (isSpaceOrTab(code)) continue
      const left = origin.x * scale + (rtl ? units - 1 - column : column) * step
      for (let x = Math.floor(left); x < left + step && x < grey.length; x++) {
        grey[x] += (Math.min(x + 1, left + step) - Math.max(x, left)) / SAMPLES_PER_PIXEL
      }
    }
  }
}
