import type { Range } from '../common/geometry.js'
import { firstIndex } from '../common/search.js'
import { Positions, type Replacement } from './positions.js'

export interface TextStyle {
  bold?: boolean
  italic?: boolean
  underline?: boolean
  strike?: boolean
  script?: 'sub' | 'super'
  color?: string
  background?: string
  family?: string | string[]
  size?: number
  tooltip?: string
  /** It wins over `bold`. */
  weight?: number
  letterSpacing?: number
  link?: string
  /** Of each paragraph that starts in it. */
  align?: 'start' | 'end' | 'left' | 'right' | 'center' | 'justify'
  box?: InlineBox
  /** Whether the background has round corners, as that of code in Markdown has. No span can ask for it. */
  isRounded?: boolean
}

/** An empty box in the place of a text. `baseline` counts from its top, and is by default its height. */
export interface InlineBox {
  width: number
  height: number
  baseline?: number
}

export type Span = Range & TextStyle

/** A stretch of one style. Unlike spans, runs do not overlap. */
export interface StyledRun extends Range {
  style: TextStyle
}

/** A paragraph's text. Its runs cover it exactly, and there is always one. */
export interface StyledText {
  text: string
  runs: StyledRun[]
}

const ATTRIBUTES = [
  'bold',
  'italic',
  'underline',
  'strike',
  'script',
  'color',
  'background',
  'family',
  'size',
  'tooltip',
  'weight',
  'letterSpacing',
  'link',
  'align',
  'box',
] as const

/** The style of text that no span covers. */
export const PLAIN: TextStyle = Object.freeze({})

export const plainRuns = (length: number): StyledRun[] => [{ start: 0, end: length, style: PLAIN }]

function sameStyle(a: TextStyle, b: TextStyle): boolean {
  return (
    a === b ||
    ATTRIBUTES.every((name) => a[name] === b[name] || (name === 'family' && String(a[name]) === String(b[name])))
  )
}

/** The style of each piece between two boundaries. Spans give their ends as ranks of boundaries. */
function flatten(spans: Span[], pieces: number): TextStyle[] {
  const styles = new Array<TextStyle>(pieces).fill(PLAIN)
  for (const name of ATTRIBUTES) {
    // Later spans win, so they go first, and `skip` leads past the pieces already decided.
    let skip: Int32Array | undefined
    for (const span of spans.toReversed()) {
      if (span[name] === undefined) continue
      skip ??= Int32Array.from({ length: pieces + 1 }, (_, piece) => piece)
      for (let piece = span.start; piece < span.end;) {
        if (skip[piece] === piece) {
          styles[piece] = { ...styles[piece], [name]: span[name] }
          skip[piece] = piece + 1
        }
        piece = skip[piece] = skip[skip[piece]]
      }
    }
  }
  return styles
}

/** A document's spans, which may overlap and stick to their text. Text typed at a boundary takes the style before it. */
export class Spans {
  /** The largest font size that any of them asks for, or 0. */
  readonly largestSize: number
  readonly hasBoxes: boolean
  private readonly boundaries: Positions
  private readonly ranked: Span[]
  private readonly styles: TextStyle[]

  constructor(spans: Span[]) {
    const offsets = Uint32Array.from(new Set(spans.flatMap(({ start, end }) => [start, end]))).sort()
    const rankOf = (offset: number): number => firstIndex(offsets.length, (rank) => offsets[rank] >= offset)
    this.boundaries = new Positions(offsets, 'after')
    this.ranked = spans.map((span) => ({ ...span, start: rankOf(span.start), end: rankOf(span.end) }))
    this.styles = flatten(this.ranked, offsets.length)
    this.largestSize = spans.reduce((largest, { size = 0 }) => Math.max(largest, size), 0)
    this.hasBoxes = spans.some(({ box }) => box !== undefined)
  }

  get count(): number {
    return this.ranked.length
  }

  get isEmpty(): boolean {
    return this.ranked.length === 0
  }

  /** The spans as they now stand, without those whose text is gone. */
  list(): Span[] {
    const { boundaries } = this
    return this.ranked
      .map((span) => ({ ...span, start: boundaries.offsetOf(span.start), end: boundaries.offsetOf(span.end) }))
      .filter(({ start, end }) => start < end)
  }

  styleAt(offset: number): TextStyle {
    return this.isEmpty ? PLAIN : (this.styles[this.boundaries.countUpTo(offset) - 1] ?? PLAIN)
  }

  /** Runs that cover `start` to `end` exactly, with offsets counted from `start`. There is always one. */
  runsIn(start: number, end: number): StyledRun[] {
    const { boundaries } = this
    if (this.isEmpty || start === end) return plainRuns(end - start)
    const runs: StyledRun[] = []
    for (let at = start; at < end;) {
      const next = boundaries.countUpTo(at)
      const stop = next < boundaries.length ? Math.min(end, boundaries.offsetOf(next)) : end
      const style = next > 0 ? this.styles[next - 1] : PLAIN
      const last = runs.at(-1)
      if (last && sameStyle(last.style, style)) last.end = stop - start
      else runs.push({ start: at - start, end: stop - start, style })
      at = stop
    }
    return runs
  }

  /** Where the two style a text of this length differently. */
  differencesFrom(other: Spans, length: number): Range[] {
    const [ours, theirs] = [this.runsIn(0, length), other.runsIn(0, length)]
    const differences: Range[] = []
    for (let start = 0, our = 0, their = 0; start < length;) {
      const end = Math.min(ours[our].end, theirs[their].end)
      if (!sameStyle(ours[our].style, theirs[their].style)) differences.push({ start, end })
      if (ours[our].end === end) our++
      if (theirs[their].end === end) their++
      start = end
    }
    return differences
  }

  follow(replacement: Replacement): void {
    this.boundaries.follow(replacement)
  }
}

export const NO_SPANS = new Spans([])
