import * as hb from 'harfbuzzjs'
import type { Range } from '../common/geometry.js'
import { graphemeEnd, graphemeStart } from '../text/graphemes.js'
import { UNSAFE_TO_CUT } from '../text/unit-flags.js'
import type { UnitTable } from '../text/unit-table.js'
import type { Face } from './face.js'
import type { FontChain } from './font-chain.js'
import { MISSING_ADVANCE, MISSING_GLYPH } from './glyphs.js'

/** Lengths are in ems. */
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
  missing: number | undefined
}

const switched = (value: number, ...tags: string[]): hb.Feature[] => tags.map((tag) => new hb.Feature(tag, value))
const NO_LIGATURES = switched(0, 'liga', 'clig', 'calt')
const HALF_WIDTHS = switched(1, 'halt')

/** As much of the text on each side as HarfBuzz looks at. */
const CONTEXT = 10

/** These join or steer their neighbours, and so are shaped with them. */
const GOES_WITH_NEIGHBOUR = /^\p{Default_Ignorable_Code_Point}+$/u

const buffer = new hb.Buffer()
let nextId = 0

/** Turns a short piece of text into glyphs, in one chain of fonts, script and direction. */
export class Shaper {
  readonly id = nextId++

  constructor(
    readonly chain: FontChain,
    readonly script: string,
    readonly rtl: boolean,
    readonly ligatures: boolean,
  ) {}

  /** With `inContext`, letters at its ends take the forms that join them to the text around it. */
  shape(
    { text, flags }: Pick<UnitTable, 'text' | 'flags'>,
    { start, end }: Range,
    inContext: boolean,
    halfWidths = false,
  ): ShapedPiece {
    const zeros = (): number[] => new Array<number>(end - start).fill(0)
    const piece: ShapedPiece = { advances: zeros(), flags: zeros(), glyphs: [], missing: undefined }
    const from = inContext ? Math.max(0, start - CONTEXT) : start
    const source = {
      text: text.slice(from, inContext ? end + CONTEXT : end),
      lead: start - from,
      flags: flags.subarray(start, end),
    }
    for (const segment of this.segmentsOf(text.slice(start, end), source.flags)) {
      if (segment.face) {
        const features = halfWidths ? HALF_WIDTHS : this.ligatures || segment.face.hasColor ? [] : NO_LIGATURES
        this.runHarfBuzz(source.text, source.lead + segment.start, segment.end - segment.start, segment.face, features)
        this.readClusters(piece, source, segment, segment.face)
      } else if (text[start + segment.start] !== '\t') {
        piece.missing ??= text.codePointAt(start + segment.start)
        piece.advances[segment.start] = MISSING_ADVANCE
        piece.glyphs.push({ key: MISSING_GLYPH, cluster: segment.start, x: this.rtl ? -MISSING_ADVANCE : 0, y: 0 })
      }
    }
    return piece
  }

  /** Stretches of one face. A grapheme without one, as a tab is too, stands alone. */
  private segmentsOf(text: string, flags: Uint8Array): (Range & { face: Face | undefined })[] {
    const segments: (Range & { face: Face | undefined })[] = []
    for (let start = 0, end; start < text.length; start = end) {
      end = graphemeEnd(flags, start)
      const grapheme = text.slice(start, end)
      const last = segments.at(-1)
      const follows = last?.face && grapheme > '~' && GOES_WITH_NEIGHBOUR.test(grapheme)
      const face = follows ? last.face : grapheme === '\t' ? undefined : this.chain.faceFor(grapheme)
      if (face && last?.face === face) last.end = end
      else segments.push({ start, end, face })
    }
    return segments
  }

  private runHarfBuzz(text: string, start: number, length: number, face: Face, features: hb.Feature[]): void {
    buffer.clearContents()
    buffer.addText(text, start, length)
    buffer.setDirection(this.rtl ? hb.Direction.RTL : hb.Direction.LTR)
    buffer.setLanguage(this.chain.language)
    if (this.script) buffer.setScript(this.script)
    else buffer.guessSegmentProperties()
    hb.shape(face.font, buffer, features)
  }

  private readClusters(
    piece: ShapedPiece,
    source: { text: string; lead: number; flags: Uint8Array },
    segment: Range,
    face: Face,
  ): void {
    const { flags, lead } = source
    const [infos, positions] = [buffer.getGlyphInfos(), buffer.getGlyphPositions()]
    const em = face.unitsPerEm
    const clusterOf = (glyph: number): number => graphemeStart(flags, infos[glyph].cluster - lead)
    // Glyphs come left to right, so the clusters of a right-to-left run come last first.
    let previousStart = segment.end
    for (let first = 0, past = 0; first < infos.length; first = past) {
      const start = clusterOf(first)
      let width = 0
      for (; past < infos.length && clusterOf(past) === start; past++) width += positions[past].xAdvance
      let pen = this.rtl ? -width : 0
      for (let glyph = first; glyph < past; pen += positions[glyph++].xAdvance) {
        const { codepoint, cluster, flags: glyphFlags } = infos[glyph]
        const { xOffset, yOffset } = positions[glyph]
        if (cluster - lead === start && glyphFlags & hb.GlyphFlag.UNSAFE_TO_BREAK) piece.flags[start] = UNSAFE_TO_CUT
        if (codepoint === 0)
          piece.missing ??= [...source.text.slice(cluster)]
            .map((char) => char.codePointAt(0)!)
            .find((code) => !face.has(code))
        const key = codepoint === 0 ? MISSING_GLYPH : face.keyOf(codepoint)
        piece.glyphs.push({ key, cluster: start, x: (pen + xOffset) / em, y: -yOffset / em })
      }
      const end = this.rtl ? previousStart : past < infos.length ? clusterOf(past) : segment.end
      shareAmongGraphemes(piece, flags, { start, end }, width / em)
      previousStart = start
    }
  }
}

/** A browser puts the carets inside a ligature at equal distances. */
function shareAmongGraphemes(piece: ShapedPiece, flags: Uint8Array, { start, end }: Range, width: number): void {
  const starts: number[] = []
  for (let at = start; at < end; at = graphemeEnd(flags, at)) starts.push(at)
  for (const at of starts) piece.advances[at] = width / starts.length
  piece.flags.fill(UNSAFE_TO_CUT, start + 1, end)
}
