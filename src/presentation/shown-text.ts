import type { Range } from '../common/geometry.js'
import { firstIndex } from '../common/search.js'
import { PLAIN, plainRuns, type StyledRun, type StyledText, type TextStyle } from '../model/spans.js'

/** A paragraph's text as it is shown, which is all that views see. Offsets into it are called columns. */
export interface ShownText extends StyledText {
  map: OffsetMap
}

/** A stretch of shown text, and the source that it stands for. If the two are equally long, they match unit by unit. */
export interface Piece extends Range {
  source: Range
}

/** Where an offset is shown. If it is not, `column` is the nearest place. */
export interface ShownPlace {
  column: number
  hidden: boolean
}

const lengthOf = ({ start, end }: Range): number => end - start
export const matchesByUnit = (piece: Piece): boolean => lengthOf(piece) === lengthOf(piece.source)

/** Converts between a paragraph's columns and offsets into the text as it was sent. */
export class OffsetMap {
  /** All the source that is shown lies in this. */
  readonly extent: Range
  private inSourceOrder: Piece[] | undefined = undefined

  /** The pieces cover the shown text in order. Their sources may come in any order. An empty text stands at `origin`. */
  constructor(
    readonly pieces: Piece[],
    origin: number,
  ) {
    this.extent = pieces.length > 0 ? { ...pieces[0].source } : { start: origin, end: origin }
    for (const { source } of pieces) {
      this.extent.start = Math.min(this.extent.start, source.start)
      this.extent.end = Math.max(this.extent.end, source.end)
    }
  }

  /** The offset of the character after the column, or with `isAfter` the end of the one before it. */
  toSource(column: number, isAfter: boolean): number {
    const { pieces } = this
    if (pieces.length === 0) return this.extent.start
    const unit = isAfter ? column - 1 : column
    const piece = pieces[firstIndex(pieces.length - 1, (at) => pieces[at].end > unit)]
    if (matchesByUnit(piece)) return piece.source.start + column - piece.start
    return column === piece.start || (column < piece.end && !isAfter) ? piece.source.start : piece.source.end
  }

  toShown(offset: number): ShownPlace {
    const pieces = this.sourced()
    const index = firstIndex(pieces.length, (at) => pieces[at].source.end > offset)
    const [before, piece] = [index > 0 ? pieces[index - 1] : undefined, pieces.at(index)]
    if (piece && piece.source.start <= offset) {
      const into = offset - piece.source.start
      return matchesByUnit(piece)
        ? { column: piece.start + into, hidden: false }
        : { column: 2 * into > lengthOf(piece.source) ? piece.end : piece.start, hidden: into > 0 }
    }
    if (before && (!piece || offset - before.source.end <= piece.source.start - offset))
      return { column: before.end, hidden: offset > before.source.end }
    return piece ? { column: piece.start, hidden: true } : { column: 0, hidden: offset !== this.extent.start }
  }

  /** The stretches of columns that show any of a range of the source, in the order of the source. */
  rangesOf({ start, end }: Range): Range[] {
    const pieces = this.sourced()
    const ranges: Range[] = []
    for (let at = firstIndex(pieces.length, (each) => pieces[each].source.end > start); at < pieces.length; at++) {
      const piece = pieces[at]
      const { source } = piece
      if (source.start >= end) break
      const [lead, trail] = matchesByUnit(piece) ? [start - source.start, source.end - end] : [0, 0]
      ranges.push({ start: piece.start + Math.max(0, lead), end: piece.end - Math.max(0, trail) })
    }
    return ranges
  }

  /** The pieces that show any of a range of columns, cut to it. One that does not match by unit keeps all its source. */
  *piecesIn({ start, end }: Range): Iterable<Piece> {
    const { pieces } = this
    for (let at = firstIndex(pieces.length, (each) => pieces[each].end > start); pieces[at]?.start < end; at++) {
      const piece = pieces[at]
      const [from, to] = [Math.max(start, piece.start), Math.min(end, piece.end)]
      const shift = piece.source.start - piece.start
      yield {
        start: from,
        end: to,
        source: matchesByUnit(piece) ? { start: from + shift, end: to + shift } : piece.source,
      }
    }
  }

  /** The pieces that stand for some source. */
  private sourced(): Piece[] {
    return (this.inSourceOrder ??= this.pieces
      .filter(({ source }) => source.start < source.end)
      .sort((a, b) => a.source.start - b.source.start))
  }
}

/** Puts a shown text together from left to right. Runs of one and the same style object are joined. */
export class ShownTextBuilder {
  private text = ''
  private readonly runs: StyledRun[] = []
  private readonly pieces: Piece[] = []

  /** `origin` is the offset at which the text stands if it stays empty. */
  constructor(private readonly origin: number) {}

  get length(): number {
    return this.text.length
  }

  /** Shows the source from `start` on as it is, or as another text of the same length. */
  copy(start: number, text: string, style: TextStyle = PLAIN): this {
    return this.replace({ start, end: start + text.length }, text, style)
  }

  /** Shows `text` in the place of a range of the source. If the range is empty, the text is generated. */
  replace({ start, end }: Range, text: string, style: TextStyle = PLAIN): this {
    if (text === '') return this
    const piece = { start: this.length, end: this.length + text.length, source: { start, end } }
    const [lastPiece, lastRun] = [this.pieces.at(-1), this.runs.at(-1)]
    if (lastPiece?.source.end === start && matchesByUnit(lastPiece) && matchesByUnit(piece)) {
      lastPiece.end = piece.end
      lastPiece.source.end = end
    } else this.pieces.push(piece)
    if (lastRun?.style === style) lastRun.end = piece.end
    else this.runs.push({ start: piece.start, end: piece.end, style })
    this.text += text
    return this
  }

  build(): ShownText {
    const runs = this.runs.length > 0 ? this.runs : plainRuns(0)
    return { text: this.text, runs, map: new OffsetMap(this.pieces, this.origin) }
  }
}
