import { isDeepStrictEqual } from 'node:util'
import { unitTableOf } from '../text/unit-table.js'
import type { ShapedPiece, Shaper } from './shaper.js'

/**
 * Shapes ASCII one character at a time, for a monospaced font without ligatures. The words of source code seldom
 * repeat, and this spares most of them HarfBuzz, which has only to confirm each pair of neighbours once.
 */
export class Speller {
  private readonly letters: (ShapedPiece | undefined)[] = new Array<undefined>(128).fill(undefined)
  /** By `before << 7 | after`: 1 if the two shape together as they do apart, 2 if not, 0 if not yet known. */
  private readonly pairs = new Uint8Array(128 * 128)

  constructor(private readonly shaper: Shaper) {}

  /** Undefined if the text needs real shaping. */
  spell(codes: Uint16Array, start: number, end: number): ShapedPiece | undefined {
    for (let at = start; at < end; at++) {
      if (codes[at] > 0x7f) return undefined
      if (at === start) continue
      const pair = (codes[at - 1] << 7) | codes[at]
      if ((this.pairs[pair] ||= this.isPlainPair(codes.subarray(at - 1, at + 1)) ? 1 : 2) === 2) return undefined
    }
    return this.join(codes, start, end)
  }

  private isPlainPair(pair: Uint16Array): boolean {
    return isDeepStrictEqual(this.shape(...pair), this.join(pair, 0, 2))
  }

  private join(codes: Uint16Array, start: number, end: number): ShapedPiece {
    const piece: ShapedPiece = { advances: [], flags: [], glyphs: [], missing: undefined }
    for (let at = start; at < end; at++) {
      const letter = (this.letters[codes[at]] ??= this.shape(codes[at]))
      piece.advances.push(letter.advances[0])
      piece.flags.push(letter.flags[0])
      for (const { key, x, y } of letter.glyphs) piece.glyphs.push({ key, cluster: at - start, x, y })
      piece.missing ??= letter.missing
    }
    return piece
  }

  private shape(...codes: number[]): ShapedPiece {
    return this.shaper.shape(unitTableOf(String.fromCharCode(...codes)), { start: 0, end: codes.length }, false)
  }
}
