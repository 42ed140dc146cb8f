import type { Range } from '../../common/geometry.js'
import { OVERHANG } from '../../layout/glyph-painter.js'
import { graphemeEnd, graphemeStart } from '../../text/graphemes.js'
import { UNSAFE_TO_CUT } from '../../text/unit-flags.js'
import type { UnitTable } from '../../text/unit-table.js'
import type { Face } from '../face.js'
import type { PlacedGlyph, ShapeSettings, TagValues } from '../harfbuzz/font.js'
import type { FallbackChain } from '../matching/fallback.js'
import { MISSING_ADVANCE, MISSING_GLYPH, type FaceTable, type ScaledFace } from './face-table.js'

/** Lengths are in ems, with y pointing down. */
interface ShapedGlyph {
  key: number
  /** The start of its grapheme or ligature in the piece. */
  cluster: number
  /** From the edge at which that starts. */
  x: number
  y: number
}

export interface ShapedPiece {
  advances: number[]
  flags: number[]
  glyphs: ShapedGlyph[]
  /** The first character that could not be drawn. */
  missing: number | undefined
}

export interface ShaperOptions {
  script: string
  rtl: boolean
  ligatures: boolean
  features: TagValues
  /** Present for small capitals: their size in a font that has none, as a share of the font size. */
  smallCapsScale?: number
}

/** A stretch of a piece in one face. A grapheme without one, as a tab is too, stands alone. */
interface Segment extends Range {
  font: ScaledFace | undefined
}

/** A piece with its context. Segments and flags count from the piece's start, which is `lead` units into the text. */
interface Source {
  text: string
  lead: number
  flags: Uint8Array
}

const NO_LIGATURES: TagValues = ['liga', 'clig', 'calt'].map((tag) => [tag, 0])

/** As much of the text on each side as HarfBuzz looks at. */
const CONTEXT = 10
const MAX_CHOICES = 1024
/** In ems. A glyph that is moved no further than this from the baseline is always drawn. */
const NEAR = 1.5
const FURTHEST_INK = OVERHANG - 0.5

/** These join or steer their neighbours, and so are shaped with them. */
const GOES_WITH_NEIGHBOUR = /^\p{Default_Ignorable_Code_Point}+$/u
const BLANK = /[\p{Z}\p{Cc}\p{Cf}\p{Default_Ignorable_Code_Point}\u2800\ufffc]/u

/** Turns a short piece of text into glyphs, in one chain of fonts, script and direction. */
export class Shaper {
  private readonly settings: ShapeSettings
  /** A colour font makes its sequences by ligatures, which must stay on. */
  private readonly colorSettings: ShapeSettings
  /** By the code of a grapheme of one unit. */
  private readonly choices = new Map<number, ScaledFace | undefined>()

  constructor(
    private readonly chain: FallbackChain,
    readonly faces: FaceTable,
    readonly options: ShaperOptions,
  ) {
    const { script, rtl, ligatures, smallCapsScale } = options
    const features: TagValues = smallCapsScale ? [['smcp', 1], ...options.features] : options.features
    this.colorSettings = { script, rtl, language: chain.language, features }
    this.settings = ligatures ? this.colorSettings : { ...this.colorSettings, features: [...NO_LIGATURES, ...features] }
  }

  /** With `inContext`, letters at its ends take the forms that join them to the text around it. */
  shape({ text, flags }: Pick<UnitTable, 'text' | 'flags'>, { start, end }: Range, inContext: boolean): ShapedPiece {
    const piece: ShapedPiece = { advances: [], flags: [], glyphs: [], missing: undefined }
    for (let at = start; at < end; at++) {
      piece.advances.push(0)
      piece.flags.push(0)
    }
    const from = inContext ? Math.max(0, start - CONTEXT) : start
    const source = {
      text: text.slice(from, inContext ? end + CONTEXT : end),
      lead: start - from,
      flags: flags.subarray(start, end),
    }
    for (const segment of this.segmentsOf(source)) {
      if (segment.font) {
        const { face, scale } = segment.font
        const glyphs =
          scale === 1 ? this.glyphsOf(source, segment, face, piece) : this.capitalsOf(source, segment, face)
        this.readClusters(piece, source, segment, glyphs)
      } else if (text[start + segment.start] !== '\t') {
        piece.missing ??= text.codePointAt(start + segment.start)
        piece.advances[segment.start] = MISSING_ADVANCE
        const x = this.options.rtl ? -MISSING_ADVANCE : 0
        piece.glyphs.push({ key: MISSING_GLYPH, cluster: segment.start, x, y: 0 })
      }
    }
    return piece
  }

  /** A character of one unit, with no text around it. */
  shapeAlone(char: string): ShapedPiece {
    return this.shape({ text: char, flags: new Uint8Array(1) }, { start: 0, end: 1 }, false)
  }

  private segmentsOf({ text, lead, flags }: Source): Segment[] {
    const segments: Segment[] = []
    let last: Segment | undefined
    for (let start = 0, end; start < flags.length; start = end) {
      end = graphemeEnd(flags, start)
      const grapheme = text.slice(lead + start, lead + end)
      const follows = last?.font && grapheme > '~' && GOES_WITH_NEIGHBOUR.test(grapheme)
      const font = follows ? last!.font : this.fontFor(grapheme)
      if (font && last?.font === font) last.end = end
      else segments.push((last = { start, end, font }))
    }
    return segments
  }

  private fontFor(grapheme: string): ScaledFace | undefined {
    if (grapheme.length > 1) return this.choose(grapheme)
    const { choices } = this
    const code = grapheme.charCodeAt(0)
    let font = choices.get(code)
    if (font || choices.has(code)) return font
    if (choices.size >= MAX_CHOICES) choices.clear()
    choices.set(code, (font = grapheme === '\t' ? undefined : this.choose(grapheme)))
    return font
  }

  private choose(grapheme: string): ScaledFace | undefined {
    const { script, smallCapsScale } = this.options
    const face = this.chain.faceFor(grapheme, script)
    const capital = smallCapsScale ? this.capitalOf(grapheme) : grapheme
    if (capital === grapheme || face?.hasFeature('GSUB', 'smcp', script)) return face && this.faces.entryOf(face, 1)
    const capitalFace = this.chain.faceFor(capital, script)
    return capitalFace && this.faces.entryOf(capitalFace, smallCapsScale!)
  }

  private capitalOf(grapheme: string): string {
    return grapheme.toLocaleUpperCase(this.chain.language)
  }

  /**
   * A browser shapes all the text in one font before it gives to the next what that lacks. So a letter kerns with its
   * neighbour even if the neighbour's marks then take it to another font.
   */
  private glyphsOf(
    { text, lead, flags }: Source,
    { start, end }: Range,
    face: Face,
    piece: ShapedPiece,
  ): PlacedGlyph[] {
    const shape = (from: number, to: number): PlacedGlyph[] =>
      face.shape(text, { start: lead + from, end: lead + to }, face.hasColor ? this.colorSettings : this.settings)
    const hasBase = (at: number): boolean => {
      const grapheme = text.slice(lead + at, lead + graphemeEnd(flags, at))
      if (grapheme.length === 1 || !face.has(grapheme.codePointAt(0)!)) return false
      return this.chain.placeOf(face) < this.chain.placeOf(this.fontFor(grapheme)?.face)
    }
    const before = graphemeStart(flags, start - 1)
    const from = start > 0 && hasBase(before) ? before : start
    const to = end < flags.length && hasBase(end) ? graphemeEnd(flags, end) : end
    const glyphs = shape(from, to)
    if (from === start && to === end) return glyphs
    const [first, next] = [start, end].map((edge) => glyphs.find(({ cluster }) => cluster === lead + edge))
    // A ligature across an edge cannot be shared between two fonts.
    if (!first || (to > end && !next)) return shape(start, end)
    if (next?.isTied) piece.flags[end] = UNSAFE_TO_CUT
    return glyphs.filter(({ cluster }) => cluster >= lead + start && cluster < lead + end)
  }

  /** A capital may be longer than its letter, as `SS` is than `ß`. */
  private capitalsOf({ text, lead, flags }: Source, segment: Range, face: Face): PlacedGlyph[] {
    let capitals = ''
    const origins: number[] = []
    for (let start = segment.start, end; start < segment.end; start = end) {
      end = graphemeEnd(flags, start)
      capitals += this.capitalOf(text.slice(lead + start, lead + end))
      while (origins.length < capitals.length) origins.push(lead + start)
    }
    const glyphs = face.shape(capitals, { start: 0, end: capitals.length }, this.settings)
    for (const glyph of glyphs) glyph.cluster = origins[glyph.cluster]
    return glyphs
  }

  private readClusters(piece: ShapedPiece, source: Source, segment: Segment, glyphs: PlacedGlyph[]): void {
    const { flags, lead, text } = source
    const { face, scale, firstKey } = segment.font!
    const { rtl } = this.options
    const em = face.unitsPerEm / scale
    const clusterOf = (index: number): number => graphemeStart(flags, glyphs[index].cluster - lead)
    // Glyphs come left to right, so the clusters of a right-to-left run come last first.
    let previousStart = segment.end
    for (let first = 0, past = 0; first < glyphs.length; first = past) {
      const start = clusterOf(first)
      let width = 0
      for (; past < glyphs.length && clusterOf(past) === start; past++) width += glyphs[past].advance
      const end = rtl ? previousStart : past < glyphs.length ? clusterOf(past) : segment.end
      let pen = rtl ? -width : 0
      for (let index = first; index < past; pen += glyphs[index++].advance) {
        const { glyph, cluster, isTied, x, y } = glyphs[index]
        if (isTied && cluster - lead === start) piece.flags[start] = UNSAFE_TO_CUT
        const isDrawn = glyph !== 0 && (face.file.isBundled || !isLost(face, glyph, text.codePointAt(cluster)!))
        if (!isDrawn) piece.missing ??= firstLacking(face, text.slice(cluster, lead + end))
        // A tall enough stack of marks would otherwise cover any number of rows.
        if (Math.abs(y) > NEAR * em && reachOf(face, glyph, y) > FURTHEST_INK * em)
          piece.missing ??= [...text.slice(cluster, lead + end)].at(-1)?.codePointAt(0)
        else
          piece.glyphs.push({
            key: isDrawn ? firstKey + glyph : MISSING_GLYPH,
            cluster: start,
            x: (pen + x) / em,
            y: -y / em,
          })
      }
      shareAmongGraphemes(piece, flags, start, end, width / em)
      previousStart = start
    }
  }
}

/** Whether a visible character got a glyph with nothing to draw. Ligatures leave blank glyphs behind on purpose. */
function isLost(face: Face, glyph: number, codePoint: number): boolean {
  if (face.hasInk(glyph) || BLANK.test(String.fromCodePoint(codePoint))) return false
  return face.glyphOf(codePoint) === glyph || (face.hasPictures && glyph !== face.glyphOf(0x20))
}

function firstLacking(face: Face, text: string): number | undefined {
  const visible = [...text].filter((char) => !GOES_WITH_NEIGHBOUR.test(char)).map((char) => char.codePointAt(0)!)
  return visible.find((code) => !face.has(code)) ?? visible.at(0)
}

/** How far from the baseline the ink of a glyph lies when it is raised by `rise`. */
function reachOf(face: Face, glyph: number, rise: number): number {
  return face
    .layersOf(glyph)
    .reduce((most, { outline: { bounds } }) => Math.max(most, rise - bounds.y, bounds.y + bounds.height - rise), 0)
}

/** A browser puts the carets inside a ligature at equal distances. */
function shareAmongGraphemes(piece: ShapedPiece, flags: Uint8Array, start: number, end: number, width: number): void {
  let count = 0
  for (let at = start; at < end; at = graphemeEnd(flags, at)) count++
  for (let at = start; at < end; at = graphemeEnd(flags, at)) piece.advances[at] = width / count
  for (let at = start + 1; at < end; at++) piece.flags[at] = UNSAFE_TO_CUT
}
