import { LENGTHS, SumTree } from './sum-tree.js'

/** The text from `start` to `end` gave way to `inserted` units. */
export interface Replacement {
  start: number
  end: number
  inserted: number
}

/**
 * Offsets that stick to their text, in ascending order and known by their rank, which no edit changes.
 * Only the gaps between them are stored, so an edit moves all the later ones at once.
 */
export class Positions {
  private readonly gaps: SumTree

  /** `side` is the side of new text on which a position lands when it is inserted at, or its own text is replaced. */
  constructor(
    offsets: ArrayLike<number>,
    private readonly side: 'before' | 'after',
  ) {
    this.gaps = new SumTree(
      LENGTHS,
      Array.from(offsets, (offset, rank) => offset - (rank > 0 ? offsets[rank - 1] : 0)),
    )
  }

  get length(): number {
    return this.gaps.length
  }

  offsetOf(rank: number): number {
    return this.gaps.sumBefore(rank + 1, 0)
  }

  /** How many positions lie at or before `offset`. */
  countUpTo(offset: number): number {
    return offset < 0 ? 0 : this.gaps.find(0, offset)
  }

  follow({ start, end, inserted }: Replacement): void {
    const pushesStart = start === end && this.side === 'after'
    const first = this.countUpTo(pushesStart ? start - 1 : start)
    const firstPast = Math.max(first, this.countUpTo(end - 1))
    let previous = this.gaps.sumBefore(first, 0)
    const gaps = new Array<number>(firstPast - first).fill(0)
    if (gaps.length > 0) {
      const landing = this.side === 'after' ? start + inserted : start
      gaps[0] = landing - previous
      previous = landing
    }
    if (firstPast < this.length) gaps.push(this.offsetOf(firstPast) + inserted - (end - start) - previous)
    if (gaps.length > 0) this.gaps.splice(first, gaps.length, gaps)
  }
}
