import type { Range } from '../../common/geometry.js'
import type { Dialect, Literal } from './dialects.js'
import { LineRuns } from './line-runs.js'
import { LiteralReader, type FoundLiteral } from './literals.js'
import { RANK, type RegionSet } from './regions.js'
import { isLineEnd } from './source.js'

const OPENERS = '([{'
const CLOSERS = ')]}'
/** In the same order: in `f([{` it is the brace that folds. */
const RANKS = [RANK.lowest, RANK.list, RANK.block]
const BRACE = 2

/** By character code: 1 to 3 for an opener, -1 to -3 for a closer. */
const BRACKETS = Int8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code)
  return OPENERS.indexOf(character) - CLOSERS.indexOf(character)
})

interface OpenBracket {
  offset: number
  shape: number
  /** For `${`, the string that goes on after it, and where that began. */
  resumes?: { literal: Literal; start: number }
}

/** Told of each comment that begins a line, and of each literal that spans lines. */
export type LiteralListener = (range: Range, isComment: boolean) => void

/** Finds the brackets, comments, long strings, imports and marked regions in a stretch of source code. */
export class CodeScanner {
  private readonly reader: LiteralReader
  private readonly runs: LineRuns
  private readonly open: OpenBracket[] = []
  private openBraces = 0
  /** The last line end passed. What opened after it has not left its line. */
  private lastBreak = -1

  /** With `onLiteral`, blocks are the caller's to find, and brackets make no folds. */
  constructor(
    private readonly regions: RegionSet,
    private readonly dialect: Dialect,
    private readonly range: Range,
    private readonly onLiteral?: LiteralListener,
  ) {
    this.reader = new LiteralReader(regions.source.text, range.end, dialect)
    this.runs = new LineRuns(regions, dialect.imports)
  }

  scan(): void {
    const { text } = this.regions.source
    let beginsLine = true
    let codeEnd = 0
    for (let at = this.range.start; at < this.range.end;) {
      const code = text.charCodeAt(at)
      if (code <= 0x20) {
        if (isLineEnd(code)) {
          beginsLine = true
          this.lastBreak = at
        }
        at++
        continue
      }
      const found = this.reader.canStartWith(code) ? this.reader.read(at) : undefined
      const isComment = found?.literal.comment
      if (beginsLine && isComment) {
        this.runs.comment(at, found.end, found.literal.close === undefined)
        this.onLiteral?.({ start: at, end: found.end }, true)
      } else if (beginsLine) this.runs.code(at, this.open.length)
      beginsLine = false
      at = found ? this.passLiteral(found, at) : this.passCode(code, at, codeEnd)
      if (!isComment) codeEnd = at
    }
    this.runs.finish()
    const end = this.regions.source.contentEndBefore(this.range.end)
    for (const bracket of this.open) this.addBracket(bracket, end)
  }

  private passLiteral({ literal, end, suspended }: FoundLiteral, start: number): number {
    if (literal.close === undefined) return end
    if (!literal.oneLine) this.lastBreak = end
    if (suspended) this.push({ offset: end - 1, shape: BRACE, resumes: { literal, start } })
    else if (!literal.oneLine) {
      const last = this.regions.source.contentEndBefore(end)
      this.regions.add(start, last, literal.comment ? 'comment' : 'code', RANK.lowest)
      this.onLiteral?.({ start, end }, false)
    }
    return end
  }

  private passCode(code: number, at: number, codeEnd: number): number {
    const bracket = code < 128 ? BRACKETS[code] : 0
    if (bracket > 0) this.push({ offset: at, shape: bracket - 1 })
    else if (bracket < 0) return this.close(-bracket - 1, at)
    else if (code === 0x2f && this.dialect.regexes) return this.reader.regexEnd(at, codeEnd) ?? at + 1
    return at + 1
  }

  private push(bracket: OpenBracket): void {
    this.open.push(bracket)
    if (bracket.shape === BRACE) this.openBraces++
  }

  /** A brace abandons whatever was left open inside it. The other closers never reach past one. */
  private close(shape: number, at: number): number {
    const { open } = this
    if (shape === BRACE && this.openBraces > 0) {
      while (open[open.length - 1].shape !== BRACE) open.pop()
      this.openBraces--
    } else if (open.at(-1)?.shape !== shape) {
      if (open.at(-1)?.shape === BRACE || open.at(-2)?.shape !== shape) return at + 1
      open.pop()
    }
    const bracket = open.pop()!
    this.addBracket(bracket, at)
    const rest = bracket.resumes && this.reader.readBody(bracket.resumes.literal, at + 1)
    return rest ? this.passLiteral(rest, bracket.resumes!.start) : at + 1
  }

  private addBracket({ offset, shape }: OpenBracket, end: number): void {
    if (!this.onLiteral && offset < this.lastBreak) this.regions.add(offset, end, 'code', RANKS[shape])
  }
}
