// Fonts from before OpenType kern by a `kern` table. A browser's HarfBuzz applies it, but ours is built without it.
import { firstIndex } from '../../common/search.js'
import type { HarfBuzzFont, PlacedGlyph } from './font.js'

const PAIR_BYTES = 6
const MAX_SUBTABLES = 32

/** The sorted lists of pairs that kern along a row, in Microsoft's form of the table or in Apple's. */
function pairListsOf(table: Buffer): Buffer[] {
  const lists: Buffer[] = []
  if (table.length < 8) return lists
  const isApple = table.readUInt16BE(0) === 1
  const header = isApple ? 8 : 6
  let left = Math.min(MAX_SUBTABLES, table.readUInt16BE(isApple ? 6 : 2))
  for (let at = isApple ? 8 : 4; left > 0 && at + header + 8 <= table.length; left--) {
    const coverage = table.readUInt16BE(at + 4)
    const start = at + header + 8
    // The count is trusted over the subtable's length, which overflows in fonts with many pairs.
    const count = Math.min(table.readUInt16BE(at + header), Math.floor((table.length - start) / PAIR_BYTES))
    if (isApple ? (coverage & 0xe0ff) === 0 : (coverage & 0xff05) === 1)
      lists.push(table.subarray(start, start + PAIR_BYTES * count))
    at += isApple ? table.readUInt32BE(at) : table.readUInt16BE(at + 2)
  }
  return lists
}

function kerningIn(pairs: Buffer, left: number, right: number): number {
  const wanted = left * 0x10000 + right
  const at =
    PAIR_BYTES * firstIndex(pairs.length / PAIR_BYTES, (pair) => pairs.readUInt32BE(PAIR_BYTES * pair) >= wanted)
  return at < pairs.length && pairs.readUInt32BE(at) === wanted ? pairs.readInt16BE(at + 4) : 0
}

/** As HarfBuzz does, it looks past marks and invisible glyphs, and shares each amount between the two of the pair. */
export function applyLegacyKerning(font: HarfBuzzFont, glyphs: PlacedGlyph[], rtl: boolean): void {
  const bases = glyphs.flatMap(({ glyph, advance }, index) => (advance === 0 || font.isMark(glyph) ? [] : index))
  const lists = pairListsOf(font.table('kern'))
  for (let pair = 1; pair < bases.length; pair++) {
    const [left, right] = [glyphs[bases[pair - 1]], glyphs[bases[pair]]]
    for (const pairs of lists) {
      const kerning = kerningIn(pairs, left.glyph, right.glyph)
      if (kerning === 0) continue
      const half = kerning >> 1
      left.advance += half
      right.advance += kerning - half
      right.x += kerning - half
      for (let between = bases[pair - 1] + 1; between < bases[pair]; between++) glyphs[between].x -= half
      const firstCluster = (rtl ? right : left).cluster
      for (let tied = bases[pair - 1]; tied <= bases[pair]; tied++)
        glyphs[tied].isTied ||= glyphs[tied].cluster !== firstCluster
    }
  }
}
