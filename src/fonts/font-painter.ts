import type { FontDescription, GlyphPainter, NormalExtent, Placement, TextRun } from '../layout/glyph-painter.js'
import type { Graphics } from '../layout/graphics.js'
import type { TextStyle } from '../model/spans.js'
import { TAB } from '../text/characters.js'
import { HALF_WIDTH, INSIDE_CLUSTER } from '../text/unit-flags.js'
import { unitTableOf, type UnitTable } from '../text/unit-table.js'
import { fittedToRow, isBoxDrawing } from './box-drawing.js'
import type { Face } from './face.js'
import { glyphOfKey } from './shaping/face-table.js'
import type { FontStack } from './shaping/font-stack.js'
import { GLYPH_CLUSTER, GLYPH_FIELDS, GLYPH_KEY, GLYPH_X, GLYPH_Y } from './shaping/piece-cache.js'

/** Gives the painters that differ from one. */
export interface Restyler {
  derive(style: TextStyle, size: number): GlyphPainter
  withSpacing(hasLetterSpacing: boolean): GlyphPainter
}

function extentOf({ extents: { ascent, descent, lineGap } }: Face, size: number): NormalExtent {
  return { ascent: Math.round(ascent * size), descent: Math.round(descent * size), lineGap: Math.round(lineGap * size) }
}

/** The GlyphPainter for real fonts. */
export class FontPainter implements GlyphPainter {
  readonly size: number
  readonly typefaceId: number
  readonly ascent: number
  readonly descent: number
  readonly hyphen: string
  readonly isMonospaced: boolean
  readonly normalExtent: NormalExtent
  private readonly spans = new Map<string, number>()

  constructor(
    private readonly stack: FontStack,
    readonly description: FontDescription,
    private readonly restyler: Restyler,
  ) {
    this.size = description.size
    this.typefaceId = stack.id
    this.normalExtent = extentOf(stack.chain.primary, this.size)
    this.ascent = this.normalExtent.ascent
    this.descent = this.normalExtent.descent
    this.hyphen = stack.hyphen
    this.isMonospaced = stack.isMonospaced
  }

  get spaceWidth(): number {
    return this.stack.spaceWidth * this.size
  }

  derive(style: TextStyle, size: number): GlyphPainter {
    const isSame = size === this.size && (style.weight ?? style.bold ?? style.italic ?? style.family) === undefined
    return isSame ? this : this.restyler.derive(style, size)
  }

  withSpacing(hasLetterSpacing: boolean): GlyphPainter {
    return this.restyler.withSpacing(hasLetterSpacing)
  }

  spanOf(text: string): number {
    let span = this.spans.get(text)
    if (span === undefined) {
      const table = unitTableOf(text)
      this.measure(table, { start: 0, end: text.length, rtl: false, script: 'Latn' }, true)
      this.spans.set(text, (span = table.advances.reduce((sum, advance) => sum + advance, 0)))
    }
    return span
  }

  measure(table: UnitTable, run: TextRun, startsRow: boolean): void {
    const { stack, size } = this
    const cutter = stack.cutterFor(run.script, run.rtl)
    let allCodes = 0
    for (let start = run.start, entry; start < run.end; start = cutter.startAfter(table, run, start, entry)) {
      entry = cutter.pieceAt(table, run, start)
      allCodes |= stack.cache.copyOut(entry, size, table, start)
    }
    if (allCodes >= 0x2000) stack.punctuation.kern(table, run, size, startsRow)
    if (stack.options.hasLetterSpacing) this.markClusters(table, run)
  }

  normalExtentOf(table: UnitTable, run: TextRun): NormalExtent {
    const united = { ascent: 0, descent: 0, lineGap: 0 }
    for (const face of this.facesOf(table, run).add(this.stack.chain.primary)) {
      const { ascent, descent, lineGap } = extentOf(face, this.size)
      united.ascent = Math.max(united.ascent, ascent + Math.floor(lineGap / 2))
      united.descent = Math.max(united.descent, descent + Math.ceil(lineGap / 2))
    }
    return united
  }

  endTrim(code: number): number {
    return this.stack.punctuation.endTrimOf(code) * this.size
  }

  paint(graphics: Graphics, table: UnitTable, run: TextRun, placement: Placement): void {
    const cutter = this.stack.cutterFor(run.script, run.rtl)
    for (let start = run.start, entry; start < run.end; start = cutter.startAfter(table, run, start, entry)) {
      entry = cutter.pieceAt(table, run, start)
      this.paintPiece(graphics, table, start, entry, placement)
    }
    if (!graphics.markText) return
    const [from, to] = [placement.xOf(run.start), placement.xOf(run.end)]
    graphics.markText({
      text: table.text.slice(run.start, run.end),
      x: Math.min(from, to),
      y: placement.baseline,
      width: Math.abs(to - from),
      size: this.size,
      rtl: run.rtl,
      fonts: [...this.facesOf(table, run)],
    })
  }

  private paintPiece(graphics: Graphics, table: UnitTable, start: number, entry: number, placement: Placement): void {
    const { cache, faces, punctuation } = this.stack
    const { glyphInts, glyphFloats } = cache
    const { clip, scale } = graphics
    const clipTop = clip.y - 1 / scale
    const clipBottom = clip.y + clip.height + 1 / scale
    for (let at = cache.glyphsStart(entry), end = cache.glyphsEnd(entry); at < end; at += GLYPH_FIELDS) {
      const key = glyphInts[at + GLYPH_KEY]
      const cluster = start + glyphInts[at + GLYPH_CLUSTER]
      const code = table.codes[cluster]
      const font = faces.at(key)
      const size = font ? this.size * font.scale : this.size
      let layers = font ? font.face.layersOf(glyphOfKey(key)) : faces.layersOf(key)
      let y = placement.baseline + glyphFloats[at + GLYPH_Y] * this.size
      if (isBoxDrawing(code) && font && placement.rowTop !== undefined && placement.rowBottom !== undefined) {
        // On whole device pixels, or a faint seam would show between two rows.
        const baseline = Math.round(y * scale)
        const units = font.face.unitsPerEm / (size * scale)
        const top = (Math.round(placement.rowTop * scale) - baseline) * units
        const bottom = (Math.round(placement.rowBottom * scale) - baseline) * units
        layers = fittedToRow(font.face, glyphOfKey(key), code, top, bottom)
        y = baseline / scale
      }
      if (layers.length === 0) continue
      const right = glyphFloats[at + GLYPH_X] + (table.flags[cluster] & HALF_WIDTH ? punctuation.shiftOf(code) : 0)
      const x = placement.xOf(cluster) + right * this.size
      for (let index = 0; index < layers.length; index++) {
        const { outline, color } = layers[index]
        const pixels = size / outline.unitsPerEm
        const top = y + outline.bounds.y * pixels
        if (top > clipBottom || top + outline.bounds.height * pixels < clipTop) continue
        graphics.fillOutline(outline, x, y, size, color ?? placement.colorAt(cluster))
      }
    }
  }

  private markClusters(table: UnitTable, run: TextRun): void {
    const { codes, flags } = table
    for (let at = run.start + 1; at < run.end; at++) if (codes[at] !== TAB) flags[at] |= INSIDE_CLUSTER
    this.forEachGlyph(table, run, (_, cluster) => (flags[cluster] &= ~INSIDE_CLUSTER))
  }

  private facesOf(table: UnitTable, run: TextRun): Set<Face> {
    const used = new Set<Face>()
    this.forEachGlyph(table, run, (key) => {
      const font = this.stack.faces.at(key)
      if (font) used.add(font.face)
    })
    return used
  }

  private forEachGlyph(table: UnitTable, run: TextRun, visit: (key: number, cluster: number) => void): void {
    const { cache } = this.stack
    const cutter = this.stack.cutterFor(run.script, run.rtl)
    for (let start = run.start, entry; start < run.end; start = cutter.startAfter(table, run, start, entry)) {
      entry = cutter.pieceAt(table, run, start)
      for (let at = cache.glyphsStart(entry), end = cache.glyphsEnd(entry); at < end; at += GLYPH_FIELDS)
        visit(cache.glyphInts[at + GLYPH_KEY], start + cache.glyphInts[at + GLYPH_CLUSTER])
    }
  }
}
