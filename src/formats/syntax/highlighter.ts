import type { LineState, Tokenizer } from './tokenizer.js'

/** A longer line is left plain, and the line after it starts in the state that it started in. */
export const MAX_HIGHLIGHT_LINE = 2000

/** With more edits than this waiting, what is known beyond them is dropped, which keeps each edit cheap. */
const MAX_SEAMS = 256

export interface LineSource {
  readonly lineCount: number
  /** Without its line end. */
  lineText(line: number): string
}

interface KnownLine {
  before: LineState
  after: LineState
  /** Kept only for lines that were asked for, not for those passed on the way. */
  colors: Uint32Array | undefined
}

/** The colours of a text's lines, worked out as late as possible and kept across edits. */
export class Highlighter {
  private known: (KnownLine | undefined)[] = []
  /** Lines, ascending, that may not start in the state in which the line before ends. All before the first are right. */
  private seams = [0]

  constructor(
    private readonly tokenizer: Tokenizer,
    private readonly lines: LineSource,
  ) {}

  /** Pairs of a start column and a Color (0 for the default), or undefined if the line is too long to colour. */
  colorsOf(line: number): Uint32Array | undefined {
    const { colors, before } = this.settle(line)
    return colors ?? this.tokenize(line, before, true).colors
  }

  /** Later lines keep their colours across an edit if this is the same, by `sameState`, for its last line. */
  stateAfter(line: number): unknown {
    return line < 0 ? undefined : this.settle(line).after
  }

  sameState(a: unknown, b: unknown): boolean {
    return this.tokenizer.sameState(a as LineState, b as LineState)
  }

  /** To be called after each edit: `removed` lines from `from` on gave way to `added` others. */
  linesReplaced(from: number, removed: number, added: number): void {
    const end = from + removed
    if (end >= this.known.length) return this.forgetFrom(from)
    if (removed === added) this.known.fill(undefined, from, end)
    else if (added < 1000) this.known.splice(from, removed, ...new Array<undefined>(added))
    else this.known = this.known.slice(0, from).concat(new Array<undefined>(added), this.known.slice(end))
    const later = this.seams.filter((seam) => seam > end).map((seam) => seam + added - removed)
    this.seams = [...this.seams.filter((seam) => seam < from), from, ...later]
    if (this.seams.length > MAX_SEAMS) this.forgetFrom(this.seams[MAX_SEAMS - 1])
  }

  private forgetFrom(line: number): void {
    if (line >= this.known.length) return
    this.known.length = line
    this.seams = [...this.seams.filter((seam) => seam < line), line]
  }

  /** Pushes each seam up to `target` forward, until the states on its two sides agree or it is past `target`. */
  private settle(target: number): KnownLine {
    const { seams, known } = this
    while (seams[0] <= target) {
      const line = seams[0]
      const before = line > 0 ? known[line - 1]?.after : undefined
      const old = known[line]
      const agrees = old && this.tokenizer.sameState(old.before, before)
      if (!agrees) this.tokenize(line, before, line === target)
      if (agrees || seams[1] === line + 1) seams.shift()
      else seams[0]++
    }
    return known[target]!
  }

  private tokenize(line: number, before: LineState, keepColors: boolean): KnownLine {
    const text = this.lines.lineText(line)
    const result = text.length > MAX_HIGHLIGHT_LINE ? undefined : this.tokenizer.tokenize(text, before)
    const after = result ? result.state : before
    return (this.known[line] = { before, after, colors: keepColors ? result?.colors : undefined })
  }
}
