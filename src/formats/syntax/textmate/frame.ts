import type { Rule } from './grammars.js'
import type { Scope } from './scopes.js'

// What V8 takes for each of these, and for a string apart from its characters.
const FRAME_BYTES = 96
const SCOPE_BYTES = 96
const QUOTES_BYTES = 64
const STRING_BYTES = 32

/** A rule that is open. The innermost at the end of a line is the state that the next line starts in. */
export class Frame {
  readonly depth: number
  /** Whether this or any frame around it lasts only as long as a `while` pattern matches. */
  readonly hasWhile: boolean
  /** That of the text between its `begin` and its `end`. */
  contentScope: Scope
  /** The text of each group that the rule's end quotes. */
  quotes: string[] | undefined = undefined

  constructor(
    readonly parent: Frame | undefined,
    readonly rule: Rule,
    readonly scope: Scope,
    /** Whether its `begin` took the line feed, so that `\G` matches at the start of later lines. */
    readonly tookLineEnd: boolean,
    /** Where the search that found it started. This and `outerAnchor` are -1 once its line is done. */
    public openedAt: number,
    /** Where `\G` matched before it opened. */
    public outerAnchor: number,
  ) {
    this.depth = parent ? parent.depth + 1 : 1
    this.hasWhile = rule.while !== undefined || (parent !== undefined && parent.hasWhile)
    this.contentScope = scope
  }
}

/** Whether every text is coloured alike after each. */
export function areAlike(a: Frame | undefined, b: Frame | undefined): boolean {
  let [first, second] = [a?.contentScope, b?.contentScope]
  for (; a !== b; a = a.parent, b = b.parent) {
    if (!a || !b || a.rule !== b.rule || a.tookLineEnd !== b.tookLineEnd) return false
    const { quotes } = b
    if (a.quotes?.some((quote, index) => quote !== quotes?.[index])) return false
  }
  for (; first !== second; first = first.parent, second = second.parent) {
    if (!first || !second || first.name !== second.name) return false
  }
  return true
}

const stringBytes = (text: string): number => STRING_BYTES + 2 * text.length

/** The memory that `state` holds and does not share with `before`. */
export function bytesBeyond(state: Frame | undefined, before: Frame | undefined): number {
  let bytes = 0
  for (let frame = state; frame; frame = frame.parent) {
    while (before && before.depth > frame.depth) before = before.parent
    if (frame === before) break
    const { rule, parent, quotes, contentScope } = frame
    bytes += quotes?.reduce((sum, quote) => sum + stringBytes(quote), FRAME_BYTES + QUOTES_BYTES) ?? FRAME_BYTES
    // Other names belong to the grammar.
    const ownsNames = rule.name.includes('$') || rule.contentName.includes('$')
    for (let scope: Scope | undefined = contentScope; scope && scope !== parent?.contentScope; scope = scope.parent) {
      bytes += SCOPE_BYTES + (ownsNames ? stringBytes(scope.name) : 0)
    }
  }
  return bytes
}
