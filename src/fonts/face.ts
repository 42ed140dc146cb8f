import { LRUCache } from 'lru-cache'
import type { Color } from '../common/color.js'
import type { Range, Rect } from '../common/geometry.js'
import type { EmbeddableFont, Outline, PathCommand } from '../layout/graphics.js'
import { IDENTITY, type ColorLayer } from './harfbuzz/drawing.js'
import type { HarfBuzzFont, PlacedGlyph, ShapeSettings, TagValues } from './harfbuzz/font.js'
import { applyLegacyKerning } from './harfbuzz/legacy-kerning.js'
import type { FontFile } from './sources/font-file.js'

/** Which font of a file a face is, and how it differs from that. */
export interface FaceStyle {
  index: number
  variations: TagValues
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

/** In ems. It keeps a damaged font from making a row of any height. */
const MAX_EXTENT = 8

const MAX_FACES = 1024
const MAX_OUTLINES = 20_000
/** Roughly what one takes on the heap. */
const [FACE_BYTES, OUTLINE_BYTES] = [1000, 500]

const EMOJI_SETTINGS: ShapeSettings = { script: '', rtl: false, language: 'en', features: [] }

/** A box round all the points of a path and a margin. Undefined if it has none. */
function boundsOf(commands: PathCommand[], margin: number): Rect | undefined {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity]
  for (const { values } of commands) {
    for (let at = 0; at < values.length; at += 2) {
      left = Math.min(left, values[at] - margin)
      right = Math.max(right, values[at] + margin)
      top = Math.min(top, values[at + 1] - margin)
      bottom = Math.max(bottom, values[at + 1] + margin)
    }
  }
  const bounds = { x: left, y: top, width: right - left, height: bottom - top }
  return Number.isFinite(bounds.width + bounds.height) ? bounds : undefined
}

/** The faces of a context, and the budget for the outlines that they keep. */
export class Faces {
  private readonly faces = new LRUCache<string, Face>({ max: MAX_FACES })
  private readonly filled = new Set<Face>()
  private outlineCount = 0
  private lastOutlineId = 0

  get bytes(): number {
    return FACE_BYTES * this.faces.size + OUTLINE_BYTES * this.outlineCount
  }

  of(file: FontFile, style: FaceStyle): Face {
    const key = `${file.key}\0${JSON.stringify(style)}`
    let face = this.faces.get(key)
    if (!face) this.faces.set(key, (face = new Face(file, style, this)))
    return face
  }

  nextOutlineId(): number {
    return this.lastOutlineId++
  }

  /** Counts outlines that a face is about to keep. Every face forgets its own when together they hold too many. */
  makeRoom(face: Face, count: number): void {
    if (this.outlineCount > MAX_OUTLINES) {
      for (const full of this.filled) full.forgetOutlines()
      this.filled.clear()
      this.outlineCount = 0
    }
    this.outlineCount += count
    this.filled.add(face)
  }
}

/** A font in one style, at no particular size. It holds nothing of HarfBuzz's, and so outlives its file's eviction. */
export class Face implements EmbeddableFont {
  readonly unitsPerEm: number
  readonly hasColor: boolean
  /** Whether some glyphs may be bitmaps or SVG, which cannot be drawn. */
  readonly hasPictures: boolean
  /** In ems. */
  readonly extents: { ascent: number; descent: number; lineGap: number }
  private readonly fontKey: string
  private readonly hasKernTable: boolean
  private readonly features = new Map<string, boolean>()
  /** By glyph. */
  private layers: (GlyphLayer[] | undefined)[] = []
  private readonly movedLayers = new Map<string, GlyphLayer[]>()
  /** A bit for each glyph that has been found to have ink. */
  private inked: Uint8Array | undefined

  constructor(
    readonly file: FontFile,
    private readonly style: FaceStyle,
    private readonly owner: Faces,
  ) {
    this.fontKey = [style.index, ...style.variations].join(' ')
    const hasTable = (tag: string): boolean => this.use((font) => font.table(tag).length > 0)
    this.unitsPerEm = this.use((font) => font.unitsPerEm)
    this.hasColor = hasTable('COLR')
    this.hasPictures = ['SVG ', 'CBDT', 'sbix'].some(hasTable)
    this.hasKernTable = hasTable('kern')
    const { ascent, descent, lineGap } = this.use((font) => font.extents)
    const ems = (units: number): number => Math.max(0, Math.min(MAX_EXTENT, units / this.unitsPerEm))
    this.extents = { ascent: ems(ascent), descent: ems(descent), lineGap: ems(lineGap) }
  }

  get isMonospaced(): boolean {
    return this.use((font) => {
      const [narrow, wide] = [font.glyphOf(0x69), font.glyphOf(0x57)]
      return narrow !== 0 && wide !== 0 && font.advanceOf(narrow) === font.advanceOf(wide)
    })
  }

  /** 0 if it has none. */
  glyphOf(codePoint: number): number {
    return this.use((font) => font.glyphOf(codePoint))
  }

  has(codePoint: number): boolean {
    return this.glyphOf(codePoint) !== 0
  }

  hasFeature(table: 'GSUB' | 'GPOS', feature: string, script: string): boolean {
    const key = feature + script
    if (!this.features.has(key))
      this.features.set(
        key,
        this.use((font) => font.hasFeature(table, feature, script)),
      )
    return this.features.get(key)!
  }

  /** The glyphs of a range from left to right. The text around it is context. */
  shape(text: string, range: Range, settings: ShapeSettings): PlacedGlyph[] {
    const kernsByTable =
      this.hasKernTable &&
      settings.features.findLast(([tag]) => tag === 'kern')?.[1] !== 0 &&
      !this.hasFeature('GPOS', 'kern', settings.script)
    return this.use((font) => {
      const glyphs = font.shape(text, range, settings)
      if (kernsByTable) applyLegacyKerning(font, glyphs, settings.rtl)
      return glyphs
    })
  }

  /** Whether a sequence of emoji becomes a single picture. */
  drawsAsOne(sequence: string): boolean {
    const glyphs = this.shape(sequence, { start: 0, end: sequence.length }, EMOJI_SETTINGS)
    return glyphs.filter(({ advance }) => advance > 0).length === 1
  }

  hasInk(glyph: number): boolean {
    const inked = (this.inked ??= new Uint8Array(0x10000 / 8))
    const bit = 1 << (glyph & 7)
    if (inked[glyph >> 3] & bit) return true
    const isPlain = !this.hasColor && !this.hasPictures
    if (isPlain ? !this.use((font) => font.hasInk(glyph)) : this.layersOf(glyph).length === 0) return false
    inked[glyph >> 3] |= bit
    return true
  }

  /** None for a glyph without ink. */
  layersOf(glyph: number): GlyphLayer[] {
    return this.layers[glyph] ?? this.keepLayers(glyph)
  }

  /** The glyph with each point moved up or down. `variant` is the same for the same moves. */
  movedLayersOf(glyph: number, variant: string, makeMove: () => (y: number) => number): GlyphLayer[] {
    const key = `${glyph} ${variant}`
    let layers = this.movedLayers.get(key)
    if (layers) return layers
    layers = this.draw(glyph, makeMove())
    this.owner.makeRoom(this, layers.length + 1)
    this.movedLayers.set(key, layers)
    return layers
  }

  forgetOutlines(): void {
    this.layers = []
    this.movedLayers.clear()
  }

  subset(codePoints: Iterable<number>): Uint8Array {
    return this.use((font) => font.subset(codePoints))
  }

  private use<Result>(work: (font: HarfBuzzFont) => Result): Result {
    return this.file.use((file) => work(file.font(this.fontKey, this.style.index, this.style.variations)))
  }

  private keepLayers(glyph: number): GlyphLayer[] {
    const layers = this.draw(glyph)
    const slots = Math.max(0, glyph + 1 - this.layers.length)
    this.owner.makeRoom(this, layers.length + 1 + Math.floor((8 * slots) / OUTLINE_BYTES))
    // V8 turns an array with a large gap into a hash table.
    while (this.layers.length < glyph) this.layers.push(undefined)
    return (this.layers[glyph] = layers)
  }

  private draw(glyph: number, move?: (y: number) => number): GlyphLayer[] {
    const { unitsPerEm, hasColor } = this
    const inColor = hasColor ? this.use((font) => font.colorLayersOf(glyph)) : []
    const stroke = this.style.emboldened && !hasColor ? BOLD_STROKE * unitsPerEm : 0
    return (inColor.length > 0 ? inColor : [{ glyph, matrix: IDENTITY, color: undefined }]).flatMap((layer) => {
      const commands = (): PathCommand[] => this.commandsOf(layer, move)
      const bounds = boundsOf(commands(), stroke)
      if (!bounds) return []
      return { outline: { id: this.owner.nextOutlineId(), unitsPerEm, stroke, bounds, commands }, color: layer.color }
    })
  }

  private commandsOf({ glyph, matrix: [a, b, c, d, e, f] }: ColorLayer, move?: (y: number) => number): PathCommand[] {
    const slant = this.style.slanted && !this.hasColor ? SLANT : 0
    const commands = this.use((font) => font.pathOf(glyph))
    for (const { values } of commands) {
      for (let at = 0; at < values.length; at += 2) {
        const y = b * values[at] + d * values[at + 1] + f
        values[at] = a * values[at] + c * values[at + 1] + e + slant * y
        values[at + 1] = move ? move(-y) : -y
      }
    }
    return commands
  }
}
