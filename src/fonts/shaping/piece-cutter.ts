import { isIdeograph, SPACE, TAB } from '../../text/characters.js'
import { graphemeEnd, graphemeStart } from '../../text/graphemes.js'
import { INSIDE_GRAPHEME } from '../../text/unit-flags.js'
import type { Range } from '../../common/geometry.js'
import type { UnitTable } from '../../text/unit-table.js'
import { hashOf, hashStep, type PieceCache } from './piece-cache.js'
import type { Shaper } from './shaper.js'

/** A longer word is cut, and the rest of a longer grapheme is not drawn. This keeps shaping linear. */
const MAX_PIECE = 512
const MAX_PROBE = 24

// Where a space may be cut at. 0 is for not yet known.
const AFTER = 1
const BEFORE = 2
const NOWHERE = 3

const JOINING_SCRIPTS = ['Arab', 'Syrc', 'Nkoo', 'Mong', 'Adlm', 'Mand', 'Rohg', '']

/**
 * Cuts a run into pieces that shape alone as they do together, so that each can come from the cache. A browser shapes
 * whole runs, in which a font may kern or substitute across a space. So before cutting at a space, the cutter shapes
 * the few characters around it and asks HarfBuzz whether that is safe.
 */
export class PieceCutter {
  private readonly id: number
  private readonly joins: boolean
  /** The answer for a space between two ASCII characters, by both. */
  private asciiCuts: Uint8Array | undefined

  constructor(
    readonly shaper: Shaper,
    private readonly cache: PieceCache,
  ) {
    this.id = cache.newShaperId()
    this.joins = JOINING_SCRIPTS.includes(shaper.options.script)
  }

  /** The cache entry of the piece of a run that begins at `start`. */
  pieceAt(table: UnitTable, run: Range, start: number): number {
    const { codes } = table
    const stop = Math.min(run.end, start + MAX_PIECE)
    // Letters need no closer look, so they are hashed on the way past.
    let hash = 0
    let at = start
    for (let code; at < stop && (code = codes[at]) > 0x20 && code < 0x3400; at++) hash = hashStep(hash, code)
    const end = this.pieceEnd(table, run, start, at, stop)
    if (this.joins && (joinsAt(table, start) || joinsAt(table, end))) return this.shape(table, start, end, true)
    return this.entryFor(table, start, end, end >= at ? hashOf(codes, at, end, hash) : hashOf(codes, start, end))
  }

  /** Where the piece after that one begins. */
  startAfter(table: UnitTable, run: Range, start: number, entry: number): number {
    let end = start + this.cache.lengthOf(entry)
    for (; end < run.end && table.flags[end] & INSIDE_GRAPHEME; end++) table.missing ??= table.text.codePointAt(end)
    return end
  }

  private entryFor(table: UnitTable, start: number, end: number, hash: number): number {
    return this.cache.find(this.id, table.codes, start, end, hash) || this.shape(table, start, end, false)
  }

  private shape(table: UnitTable, start: number, end: number, inContext: boolean): number {
    const piece = this.shaper.shape(table, { start, end }, inContext)
    return this.cache.store(inContext ? undefined : this.id, table.codes, start, piece)
  }

  private pieceEnd(table: UnitTable, run: Range, start: number, lettersEnd: number, stop: number): number {
    const { codes, flags } = table
    if (lettersEnd === start && (codes[start] === TAB || isIdeograph(codes[start])))
      return Math.min(stop, graphemeEnd(flags, start))
    for (let at = Math.max(start + 1, lettersEnd); at < stop; at++) {
      const code = codes[at]
      if ((code > SPACE && code < 0x3400) || flags[at] & INSIDE_GRAPHEME) continue
      if (code === TAB || isIdeograph(code)) return at
      if (code !== SPACE) continue
      while (at + 1 < stop && codes[at + 1] === SPACE) at++
      if (at + 1 === stop) break
      const cut = this.cutAtSpace(table, run, at)
      if (cut !== NOWHERE) return cut === AFTER ? at + 1 : at
    }
    if (stop === run.end) return stop
    const whole = graphemeStart(flags, stop, start)
    return whole > start ? whole : stop
  }

  private cutAtSpace(table: UnitTable, run: Range, space: number): number {
    const { codes } = table
    const before = codes[space - 1]
    const after = codes[space + 1]
    const beyond = space + 2 < run.end ? codes[space + 2] : 0
    // A word of one character may change with both its neighbours, as the x of "3 x 4" does in Inter.
    const reachesBack = space - 3 >= run.start && before !== SPACE && codes[space - 2] === SPACE
    const reachesOn = space + 3 < run.end && beyond === SPACE
    if (reachesBack || reachesOn || (before | after | beyond) >= 128) {
      return this.probe(table, run, space, space - (reachesBack ? 3 : 1), space + (reachesOn ? 3 : 1))
    }
    const cuts = (this.asciiCuts ??= new Uint8Array(128 * 128))
    return (cuts[(before << 7) | after] ||= this.probe(table, run, space, space - 1, space + 1))
  }

  /** Shapes the graphemes from that at `first` to that at `last`. */
  private probe(table: UnitTable, run: Range, space: number, first: number, last: number): number {
    const { flags } = table
    const start = graphemeStart(flags, first, Math.max(run.start, space - MAX_PROBE))
    let end = last + 1
    while (end < run.end && end < space + MAX_PROBE && flags[end] & INSIDE_GRAPHEME) end++
    if (flags[start] & INSIDE_GRAPHEME) return flags[space + 1] & INSIDE_GRAPHEME ? BEFORE : AFTER
    const entry = this.entryFor(table, start, end, hashOf(table.codes, start, end))
    const isSafe = (offset: number): boolean => !this.cache.isUnsafeToCut(entry, offset - start)
    return isSafe(space + 1) ? AFTER : isSafe(space) ? BEFORE : NOWHERE
  }
}

const joinsAt = ({ codes }: UnitTable, offset: number): boolean =>
  offset > 0 && offset < codes.length && codes[offset - 1] >= 0x600 && codes[offset] >= 0x600
