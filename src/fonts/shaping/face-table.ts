import { polygonOutline } from '../../layout/shapes.js'
import type { Face, GlyphLayer } from '../face.js'

/** A face at a share of the font size, which is less than 1 only for small capitals that are made up. */
export interface ScaledFace {
  face: Face
  scale: number
  /** Added to a glyph's number in the face, it gives the glyph's key. */
  firstKey: number
}

/** The key of the box that stands for a character in no font. */
export const MISSING_GLYPH = -1
export const MISSING_ADVANCE = 0.6

const BOX = polygonOutline([80, 0, 80, -700, 520, -700, 520, 0], [135, -55, 465, -55, 465, -645, 135, -645])
const BOX_LAYERS: GlyphLayer[] = [{ outline: BOX, color: undefined }]

export const glyphOfKey = (key: number): number => key & 0xffff

/** Numbers the faces that one font stack has used, so that one integer can stand for a face and a glyph of it. */
export class FaceTable {
  private readonly entries: ScaledFace[] = []
  private readonly whole = new Map<Face, ScaledFace>()
  private readonly small = new Map<Face, ScaledFace>()

  /** A stack has only one scale besides 1. */
  entryOf(face: Face, scale: number): ScaledFace {
    const known = scale === 1 ? this.whole : this.small
    let entry = known.get(face)
    if (!entry) {
      known.set(face, (entry = { face, scale, firstKey: this.entries.length << 16 }))
      this.entries.push(entry)
    }
    return entry
  }

  at(key: number): ScaledFace | undefined {
    return key === MISSING_GLYPH ? undefined : this.entries[key >> 16]
  }

  layersOf(key: number): GlyphLayer[] {
    return this.at(key)?.face.layersOf(glyphOfKey(key)) ?? BOX_LAYERS
  }
}
