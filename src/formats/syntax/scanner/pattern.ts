import { LRUCache } from 'lru-cache'
import { defaultJavaScriptRegexConstructor } from 'shiki/engine/javascript'
import type { IOnigCaptureIndex } from 'shiki/textmate'
import { asciiSourceOf, prefixOf } from './analysis.js'
import { prefixTable } from './prefix.js'

/** A line being scanned. */
export interface Subject {
  content: string
  isAscii: boolean
  /** Added to a column, it gives a number that no column of any other subject has. */
  base: number
}

/** A regular expression translated from Oniguruma's syntax, with notes on what its own `exec` has to emulate. */
interface Translation extends RegExp {
  rawOptions?: { hiddenCaptures?: number[]; strategy?: string | null; transfers?: unknown[] }
}

/** How vscode-textmate expects a group that took no part. */
const ABSENT: IOnigCaptureIndex = { start: 0xffffffff, end: 0xffffffff, length: 0 }

const span = (start: number, end: number): IOnigCaptureIndex => ({ start, end, length: end - start })

/** One pattern of a grammar. It is compiled only when a line comes that it might match. */
export class Pattern {
  /** Whether it must be run with `search`, as it depends on where the search starts or needs emulation. */
  readonly searchesItself: boolean
  readonly prefixes: Uint8Array
  readonly canStartBlank: boolean
  private readonly hasGroups: boolean
  private readonly hiddenGroups: number[]
  private forAscii: RegExp | undefined
  private forUnicode: RegExp | undefined
  /** Rules that open without consuming anything try the same patterns again at the same place. */
  private lastMiss = -1

  constructor(private readonly translation: Translation) {
    const { hiddenCaptures = [], strategy, transfers = [] } = translation.rawOptions ?? {}
    const prefix = prefixOf(translation)
    this.searchesItself = translation.sticky || Boolean(strategy) || transfers.length > 0
    this.prefixes = prefixTable(prefix)
    this.canStartBlank = prefix.canStartBlank
    this.hasGroups = /\((?!\?[:=!]|\?<[=!])/.test(translation.source.replace(/\\./gs, '_'))
    this.hiddenGroups = hiddenCaptures
  }

  /** The groups of a match that starts exactly at `column`. */
  matchAt(subject: Subject, column: number): IOnigCaptureIndex[] | undefined {
    if (this.lastMiss === subject.base + column) return undefined
    const regex = subject.isAscii
      ? (this.forAscii ??= this.compile(asciiSourceOf(this.translation), ''))
      : (this.forUnicode ??= this.compile(this.translation.source, 'v'))
    regex.lastIndex = column
    if (this.hasGroups) {
      const match = regex.exec(subject.content)
      if (match) return groupsOf(match, this.hiddenGroups)
    } else if (regex.test(subject.content)) return [span(column, regex.lastIndex)]
    this.lastMiss = subject.base + column
    return undefined
  }

  /** The groups of the first match from `column` on. */
  search(subject: Subject, column: number): IOnigCaptureIndex[] | undefined {
    this.translation.lastIndex = column
    const match = this.translation.exec(subject.content)
    return match ? groupsOf(match, []) : undefined
  }

  private compile(source: string, flags: string): RegExp {
    return new RegExp(source, `y${flags}${this.hasGroups ? 'd' : ''}${this.translation.ignoreCase ? 'i' : ''}`)
  }
}

function groupsOf(match: RegExpExecArray, hidden: number[]): IOnigCaptureIndex[] {
  const indices = match.indices!
  const groups: IOnigCaptureIndex[] = []
  for (let group = 0; group < indices.length; group++) {
    if (hidden.length > 0 && hidden.includes(group)) continue
    const range = indices[group]
    groups.push(range ? span(range[0], range[1]) : ABSENT)
  }
  return groups
}

/** Bounded, because an end pattern can quote the text, as a here-document's does. */
const patterns = new LRUCache<string, Pattern>({
  max: 8192,
  maxSize: 4_000_000,
  sizeCalculation: (_, key) => key.length + 1,
})

/** Shared by all grammars and themes. A pattern that JavaScript cannot express never matches. */
export function patternFor(source: string): Pattern {
  let pattern = patterns.get(source)
  if (!pattern) patterns.set(source, (pattern = translate(source)))
  return pattern
}

function translate(source: string): Pattern {
  try {
    // A fixed target, so that every release of Node gives the same colours.
    return new Pattern(defaultJavaScriptRegexConstructor(source, { target: 'ES2024', lazyCompileLength: 0 }))
  } catch {
    return new Pattern(/[^\s\S]/dg)
  }
}
