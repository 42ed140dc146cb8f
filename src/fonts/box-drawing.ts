// A font draws its lines and blocks for one line height. To join at any other, they are fitted to the row.
import { clamp } from '../common/geometry.js'
import type { Face, GlyphLayer } from './face.js'

const VERTICAL_LINE = 0x2502
const FIRST_BLOCK = 0x2580
const FULL_BLOCK = 0x2588

/** A point this near the top or the bottom, as a share of the height, is the end of a line. */
const END_ZONE = 0.12

export const isBoxDrawing = (code: number): boolean => code >= 0x2500 && code <= 0x259f

const isDiagonal = (code: number): boolean => code >= 0x2571 && code <= 0x2573

/** Blocks, upright dashes and diagonals, which are scaled as a whole. */
const isScaled = (code: number): boolean =>
  code >= FIRST_BLOCK || isDiagonal(code) || '┆┇┊┋╎╏'.includes(String.fromCharCode(code))

/** The top and the bottom of the row that the font drew a character for. */
function designedRow(face: Face, code: number): [top: number, bottom: number] {
  const model = face.glyphOf(isDiagonal(code) ? code : isScaled(code) ? FULL_BLOCK : VERTICAL_LINE)
  const bounds = model === 0 ? undefined : face.layersOf(model).at(0)?.outline.bounds
  const { ascent, descent } = face.extents
  return bounds ? [bounds.y, bounds.y + bounds.height] : [-ascent * face.unitsPerEm, descent * face.unitsPerEm]
}

/**
 * The glyph of `code` for a row from `top` to `bottom`, in the font's units from the baseline. Of a line
 * only the ends move, so that it keeps its thickness.
 */
export function fittedToRow(face: Face, glyph: number, code: number, top: number, bottom: number): GlyphLayer[] {
  return face.movedLayersOf(glyph, `${top} ${bottom}`, () => {
    const [from, to] = designedRow(face, code)
    if (isScaled(code)) return (y) => clamp(top + ((y - from) * (bottom - top)) / (to - from), top, bottom)
    const zone = END_ZONE * (to - from)
    return (y) => (y <= from + zone ? top : y >= to - zone ? bottom : clamp(y, top, bottom))
  })
}
