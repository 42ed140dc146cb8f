import * as hb from 'harfbuzzjs'
import { packColor, type Color } from '../common/color.js'
import type { EmbeddableFont, Outline, PathCommand } from '../layout/graphics.js'
import type { FontFile } from './font-file.js'
import { subsetFont } from './subset.js'

/** How a face differs from its file. */
export interface FaceStyle {
  /** The setting of a variable font's weight axis. */
  weight: number | undefined
  /** Made up, where the family has no such face. */
  emboldened: boolean
  slanted: boolean
}

/** A glyph is one outline in the text's colour, or several in their own. */
export interface GlyphLayer {
  outline: Outline
  color: Color | undefined
}

/** Skia's own amounts, so that made-up styles look as a browser's do. */
const SLANT = 0.25
const BOLD_STROKE = 1 / 28

const faces: Face[] = []
const facesByFile = new Map<FontFile, Map<string, Face>>()

/** A font file in one style, at no particular size. */
export class Face implements EmbeddableFont {
  readonly id = faces.push(this) - 1
  readonly font: hb.Font
  readonly unitsPerEm: number
  readonly hasColor: boolean
  private palette: Color[] | undefined

  private constructor(
    readonly file: FontFile,
    private readonly style: FaceStyle,
  ) {
    this.font = new hb.Font(file.face)
    if (style.weight !== undefined) this.font.setVariations([new hb.Variation('wght', style.weight)])
    this.unitsPerEm = file.face.upem
    this.hasColor = file.face.hasColorLayers()
  }

  static of(file: FontFile, style: FaceStyle): Face {
    const key = `${style.weight} ${style.emboldened} ${style.slanted}`
    const known = facesByFile.get(file) ?? new Map<string, Face>()
    if (!known.has(key)) facesByFile.set(file, known.set(key, new Face(file, style)))
    return known.get(key)!
  }

  static withId(id: number): Face {
    return faces[id]
  }

  /** One integer for this face and one of its glyphs. */
  keyOf(glyph: number): number {
    return (this.id << 16) | glyph
  }

  has(codePoint: number): boolean {
    return Boolean(this.font.nominalGlyph(codePoint))
  }

  layersOf(glyph: number): GlyphLayer[] {
    const layers = this.hasColor ? this.file.face.getGlyphColorLayers(glyph) : []
    if (layers.length === 0) return this.layerOf(glyph, undefined)
    const palette = (this.palette ??= (this.file.face.getColorPalettes().at(0)?.colors ?? []).map(
      ({ red, green, blue, alpha }) => packColor(red, green, blue, alpha),
    ))
    return layers.flatMap((layer) => this.layerOf(layer.glyph, palette[layer.colorIndex ?? -1]))
  }

  subset(codePoints: Iterable<number>): Uint8Array {
    return subsetFont(this.file, this.style.weight, codePoints)
  }

  /** None for a glyph without ink. */
  private layerOf(glyph: number, color: Color | undefined): GlyphLayer[] {
    const commands = (): PathCommand[] => this.commandsOf(glyph)
    const values = commands().flatMap((command) => command.values)
    if (values.length === 0) return []
    const stroke = this.style.emboldened && !this.hasColor ? BOLD_STROKE * this.unitsPerEm : 0
    const [[x, right], [y, bottom]] = [0, 1].map((axis) => {
      const along = values.filter((_, at) => at % 2 === axis)
      return [Math.min(...along) - stroke, Math.max(...along) + stroke]
    })
    const bounds = { x, y, width: right - x, height: bottom - y }
    return [{ outline: { id: this.keyOf(glyph), unitsPerEm: this.unitsPerEm, stroke, bounds, commands }, color }]
  }

  private commandsOf(glyph: number): PathCommand[] {
    const slant = this.style.slanted && !this.hasColor ? SLANT : 0
    return this.font.glyphToJson(glyph).map(({ type, values }) => ({
      type,
      values: values.map((value, at) => (at % 2 === 0 ? value + slant * values[at + 1] : -value)),
    }))
  }
}
