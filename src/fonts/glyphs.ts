// A glyph is known by one integer, which holds its face and its index in that face.
import { polygonOutline } from '../layout/shapes.js'
import { Face, type GlyphLayer } from './face.js'

/** The box that stands for a character in no font. */
export const MISSING_GLYPH = -1
export const MISSING_ADVANCE = 0.6

const BOX = polygonOutline([80, 0, 80, -700, 520, -700, 520, 0], [135, -55, 465, -55, 465, -645, 135, -645])

const MAX_KNOWN = 30_000
const known = new Map<number, GlyphLayer[]>()

export const faceOfGlyph = (key: number): Face | undefined =>
  key === MISSING_GLYPH ? undefined : Face.withId(key >>> 16)

export function layersOfGlyph(key: number): GlyphLayer[] {
  let layers = known.get(key)
  if (!layers) {
    if (known.size >= MAX_KNOWN) known.clear()
    layers = faceOfGlyph(key)?.layersOf(key & 0xffff) ?? [{ outline: BOX, color: undefined }]
    known.set(key, layers)
  }
  return layers
}
