import type { TextStyle } from '../model/spans.js'
import { BREAK_OPPORTUNITY, HALF_WIDTH, INSIDE_GRAPHEME } from '../text/unit-flags.js'
import { unitTableOf, type UnitTable } from '../text/unit-table.js'
import {
  OVERHANG,
  type FontDescription,
  type GlyphPainter,
  type NormalExtent,
  type Placement,
  type TextRun,
} from '../layout/glyph-painter.js'
import type { Graphics } from '../layout/graphics.js'
import type { Face } from './face.js'
import { faceOfGlyph, layersOfGlyph } from './glyphs.js'
import type { Typeface } from './typeface.js'
import * as wordCache from './word-cache.js'

const NOT_FROM_SHAPING = INSIDE_GRAPHEME | BREAK_OPPORTUNITY

function extentOf({ font, unitsPerEm }: Face, size: number): NormalExtent {
  const { ascender, descender, lineGap } = font.hExtents()
  const pixels = (units: number): number => Math.round((units * size) / unitsPerEm)
  return { ascent: pixels(ascender), descent: pixels(-descender), lineGap: pixels(lineGap) }
}

/** The GlyphPainter for real fonts. */
export class FontPainter implements GlyphPainter {
  readonly size: number
  readonly normalExtent: NormalExtent
  readonly ascent: number
  readonly descent: number
  private readonly spans = new Map<string, number>()

  constructor(
    private readonly typeface: Typeface,
    readonly description: FontDescription,
    private readonly restyle: (style: TextStyle, size: number) => GlyphPainter,
    readonly withSpacing: (hasLetterSpacing: boolean) => GlyphPainter,
  ) {
    const size = (this.size = description.size)
    this.normalExtent = extentOf(typeface.chain.primary, size)
    this.ascent = this.normalExtent.ascent
    this.descent = this.normalExtent.descent
  }

  get typefaceId(): number {
    return this.typeface.id
  }

  get isMonospaced(): boolean {
    return this.typeface.isMonospaced
  }

  normalExtentOf(table: UnitTable, run: TextRun): NormalExtent {
    const faces = new Set<Face | undefined>([this.typeface.chain.primary])
    this.typeface
      .cutterFor(run.script, run.rtl)
      .forEachPiece(table, run, (entry) => wordCache.forEachGlyph(entry, 0, (key) => faces.add(faceOfGlyph(key))))
    const extents = [...faces].flatMap((face) => (face ? extentOf(face, this.size) : []))
    return {
      ascent: Math.max(...extents.map(({ ascent, lineGap }) => ascent + Math.floor(lineGap / 2))),
      descent: Math.max(...extents.map(({ descent, lineGap }) => descent + Math.ceil(lineGap / 2))),
      lineGap: 0,
    }
  }

  get hyphen(): string {
    return this.typeface.chain.primary.has(0x2010) ? '\u2010' : '-'
  }

  derive(style: TextStyle, size: number): GlyphPainter {
    const isSame = size === this.size && (style.weight ?? style.bold ?? style.italic ?? style.family) === undefined
    return isSame ? this : this.restyle(style, size)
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
    const { typeface, size } = this
    let allUnits = 0
    typeface.cutterFor(run.script, run.rtl).forEachPiece(table, run, (entry, start) => {
      allUnits |= wordCache.copyOut(entry, size, table.advances, table.flags, start, NOT_FROM_SHAPING)
      table.missing ??= wordCache.missingIn(entry) || undefined
    })
    if (allUnits >= 0x2000) typeface.punctuation.kern(table, run, size, startsRow)
  }

  endTrim(code: number): number {
    return this.typeface.punctuation.endTrimOf(code) * this.size
  }

  paint(graphics: Graphics, table: UnitTable, run: TextRun, placement: Placement): void {
    const { typeface, size } = this
    const { clip } = graphics
    const faces = graphics.markText && new Set<Face>()
    const { baseline } = placement
    const slack = 1 / graphics.scale
    const [clipTop, clipBottom] = [clip.y - slack, clip.y + clip.height + slack]
    const paintGlyph = (key: number, cluster: number, right: number, down: number): void => {
      const face = faces && faceOfGlyph(key)
      if (face) faces.add(face)
      // A tall enough stack of marks would otherwise cover any number of rows.
      if (Math.abs(down) > OVERHANG - 1.5) return
      if (table.flags[cluster] & HALF_WIDTH) right += typeface.punctuation.shiftOf(table.codes[cluster])
      const y = baseline + down * size
      const layers = layersOfGlyph(key)
      for (let index = 0; index < layers.length; index++) {
        const { outline, color } = layers[index]
        const scale = size / outline.unitsPerEm
        const top = y + outline.bounds.y * scale
        if (top > clipBottom || top + outline.bounds.height * scale < clipTop) continue
        const x = placement.xOf(cluster) + right * size
        graphics.fillOutline(outline, x, y, size, color ?? placement.colorAt(cluster))
      }
    }
    typeface
      .cutterFor(run.script, run.rtl)
      .forEachPiece(table, run, (entry, start) => wordCache.forEachGlyph(entry, start, paintGlyph))
    if (!faces) return
    const [from, to] = [placement.xOf(run.start), placement.xOf(run.end)]
    const text = table.text.slice(run.start, run.end)
    graphics.markText?.({
      text,
      x: Math.min(from, to),
      y: placement.baseline,
      width: Math.abs(to - from),
      size,
      rtl: run.rtl,
      fonts: [...faces],
    })
  }
}
