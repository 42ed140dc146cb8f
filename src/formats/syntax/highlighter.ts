import type { LineState, Tokenizer } from './tokenizer.js'

export { MAX_LINE_LENGTH as MAX_HIGHLIGHT_LINE } from './textmate/bytecode.js'

/** With more edits than this waiting, what is known beyond them is dropped, which keeps each edit cheap. */
const MAX_SEAMS = 256

/** What V8 takes for a slot of an array, a KnownLine, and a typed array apart from its elements. */
const SLOT_BYTES = 8
const LINE_BYTES = 64
const TYPED_ARRAY_BYTES = 200

export interface LineSource {
  readonly lineCount: number
  /** Without its line end. */
  lineText(line: number): string
}

interface KnownLine {
  before: LineState
  after: LineState
  /** Kept only for lines that were asked for, not for those passed on the way. */
  tokens: Uint32Array | undefined
  isSkipped: boolean
  bytes: number
}

/** The colours of a text's lines, worked out as late as possible and kept across edits. */
export class Highlighter {
  private known: (KnownLine | undefined)[] = []
  /** Lines, ascending, that may not start in the state in which the line before ends. All before the first are right. */
  private seams = [0]
  private knownBytes = 0

  constructor(
    private readonly tokenizer: Tokenizer,
    private readonly lines: LineSource,
  ) {}

  /** The memory held for states and tokens. */
  get bytes(): number {
    return this.known.length * SLOT_BYTES + this.knownBytes
  }

  /** As in `TokenizedLine`, or undefined if the line is too long or too costly to colour. */
  tokensOf(line: number): Uint32Array | undefined {
    const known = this.settle(line)
    // Its state stays the same object, which the next line holds too.
    if (!known.tokens && !known.isSkipped)
      this.keep(known, this.tokenizer.tokenize(this.lines.lineText(line), known.before).tokens)
    return known.tokens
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
    this.release(from, end)
    if (removed === added) this.known.fill(undefined, from, end)
    else if (added < 1000) this.known.splice(from, removed, ...new Array<undefined>(added))
    else this.known = this.known.slice(0, from).concat(new Array<undefined>(added), this.known.slice(end))
    const later = this.seams.filter((seam) => seam > end).map((seam) => seam + added - removed)
    this.seams = [...this.seams.filter((seam) => seam < from), from, ...later]
    if (this.seams.length > MAX_SEAMS) this.forgetFrom(this.seams[MAX_SEAMS - 1])
  }

  private forgetFrom(line: number): void {
    if (line >= this.known.length) return
    this.release(line, this.known.length)
    this.known.length = line
    this.seams = [...this.seams.filter((seam) => seam < line), line]
  }

  private release(from: number, to: number): void {
    for (let line = from; line < to; line++) this.knownBytes -= this.known[line]?.bytes ?? 0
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

  private tokenize(line: number, before: LineState, keepsTokens: boolean): void {
    const { tokens, state: after, isSkipped = false } = this.tokenizer.tokenize(this.lines.lineText(line), before)
    const bytes = LINE_BYTES + this.tokenizer.bytesOf(after, before)
    this.release(line, line + 1)
    this.knownBytes += bytes
    const known = (this.known[line] = { before, after, tokens: undefined, isSkipped, bytes })
    if (keepsTokens && !isSkipped) this.keep(known, tokens)
  }

  private keep(known: KnownLine, tokens: Uint32Array): void {
    const bytes = TYPED_ARRAY_BYTES + tokens.byteLength
    known.tokens = tokens
    known.bytes += bytes
    this.knownBytes += bytes
  }
}
