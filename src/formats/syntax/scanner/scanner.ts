import type { IOnigLib, IOnigMatch, OnigScanner } from 'shiki/textmate'
import { patternFor, type Pattern, type Subject } from './pattern.js'
import { BEYOND_ASCII, END_OF_TEXT, SLOT_COUNT, isBlank } from './prefix.js'

let nextBase = 0

/** The regex engine that vscode-textmate runs on. */
export const regexEngine: IOnigLib = {
  createOnigScanner: (sources) => new Scanner(sources.map((source) => patternFor(String(source)))),
  createOnigString(content): Subject {
    const base = nextBase
    nextBase += content.length + 1
    return { content, base, isAscii: !/[\x80-\uffff]/.test(content) }
  },
}

function slotAt(text: string, column: number): number {
  return column < text.length ? Math.min(text.charCodeAt(column), BEYOND_ASCII) : END_OF_TEXT
}

function skipBlanks(text: string, column: number): number {
  while (column < text.length && isBlank(text.charCodeAt(column))) column++
  return column
}

/**
 * Finds the earliest match among a rule's patterns; of two at one place, that of the first pattern. Rather than search
 * the line with each, it walks the line and tries only those that can begin with the characters ahead.
 */
class Scanner implements OnigScanner {
  /** The indices of the patterns to try, by the first slot of the prefix, and again for where blanks come before it. */
  private readonly candidates = new Array<number[] | undefined>(2 * SLOT_COUNT).fill(undefined)
  private readonly selfSearching: number[]
  /** The last walk found nothing from one place up to another. Injected rules would otherwise repeat it for each token. */
  private barrenFrom = -1
  private barrenTo = -1

  constructor(private readonly patterns: Pattern[]) {
    this.selfSearching = [...patterns.keys()].filter((index) => patterns[index].searchesItself)
  }

  findNextMatchSync(subject: Subject, start: number): IOnigMatch | null {
    let best: IOnigMatch | null = null
    for (const index of this.selfSearching) {
      const captureIndices = this.patterns[index].search(subject, start)
      if (captureIndices && (!best || captureIndices[0].start < best.captureIndices[0].start)) {
        best = { index, captureIndices }
      }
    }
    const limit = best ? best.captureIndices[0].start : subject.content.length
    const walked = this.walk(subject, start, limit)
    return walked && (!best || walked.captureIndices[0].start < limit || walked.index < best.index) ? walked : best
  }

  private walk(subject: Subject, start: number, limit: number): IOnigMatch | null {
    const { content, base } = subject
    if (base + start < this.barrenFrom || base + start > this.barrenTo) this.barrenFrom = this.barrenTo = base + start
    let [firstAt, first, second, third] = [-1, 0, 0, 0]
    for (let column = this.barrenTo - base; column <= limit; column++, this.barrenTo++) {
      if (column > firstAt) {
        firstAt = skipBlanks(content, column)
        const secondAt = skipBlanks(content, firstAt + 1)
        first = slotAt(content, firstAt)
        // After a character that may be two units long, nothing is ruled out.
        second = first === BEYOND_ASCII ? first : slotAt(content, secondAt)
        third = second === BEYOND_ASCII ? second : slotAt(content, skipBlanks(content, secondAt + 1))
      }
      if (first === BEYOND_ASCII && column > start && content.codePointAt(column - 1)! > 0xffff) continue
      const key = column < firstAt ? SLOT_COUNT + first : first
      for (const index of this.candidates[key] ?? this.listCandidates(key)) {
        const pattern = this.patterns[index]
        if (!(pattern.prefixes[second] & 2 && pattern.prefixes[third] & 4)) continue
        const captureIndices = pattern.matchAt(subject, column)
        if (captureIndices) return { index, captureIndices }
      }
    }
    return null
  }

  private listCandidates(key: number): number[] {
    const { patterns } = this
    const fits = ({ searchesItself, prefixes, canStartBlank }: Pattern): boolean =>
      !searchesItself && (prefixes[key % SLOT_COUNT] & 1) === 1 && (key < SLOT_COUNT || canStartBlank)
    return (this.candidates[key] = [...patterns.keys()].filter((index) => fits(patterns[index])))
  }
}
