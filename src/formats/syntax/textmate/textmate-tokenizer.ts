// TextMate's way through a line, with the choices that vscode-textmate makes where TextMate leaves them open.
import type { CaptureTable, StyleRule } from '../tables.js'
import type { LineState, TokenizedLine, Tokenizer } from '../tokenizer.js'
import { Anchor, MAX_LINE_LENGTH, OUT_OF_STEPS } from './bytecode.js'
import { areAlike, bytesBeyond, Frame } from './frame.js'
import type { Language, Rule, Scanner } from './grammars.js'
import type { Matcher } from './matcher.js'
import { Scopes, type Scope } from './scopes.js'

/** A token costs time in proportion to its depth, so a deeper state is not handed on. */
const MAX_STATE_DEPTH = 400

const GROUP_IN_NAME = /\$(\d+)|\$\{(\d+):\/(downcase|upcase)\}/g

export class TextMateTokenizer implements Tokenizer {
  private readonly scopes: Scopes
  private readonly top: Frame

  constructor(
    private readonly language: Language,
    styles: ReadonlyMap<string, StyleRule[]>,
  ) {
    this.scopes = new Scopes(styles, language.injections)
    this.top = new Frame(undefined, language.top, this.scopes.root(language.top.name), false, -1, -1)
  }

  get bytes(): number {
    return this.scopes.bytes
  }

  tokenize(text: string, state: LineState): TokenizedLine {
    if (text.length <= MAX_LINE_LENGTH) {
      this.language.grammars.trim()
      const line = new Line(this.language, this.scopes, text)
      const after = line.read((state as Frame | undefined) ?? this.top, state === undefined)
      if (after) return { tokens: line.tokens(), state: after.depth > MAX_STATE_DEPTH ? state : after }
    }
    return { tokens: new Uint32Array(3), state, isSkipped: true }
  }

  sameState(a: LineState, b: LineState): boolean {
    return areAlike(a as Frame | undefined, b as Frame | undefined)
  }

  bytesOf(state: LineState, before: LineState): number {
    return bytesBeyond(state as Frame | undefined, before as Frame | undefined)
  }
}

/** One line while it is tokenized. Positions count code points, and the line ends with a line feed. */
class Line {
  private readonly matcher: Matcher
  private readonly length: number
  private readonly triples: number[] = []
  /** How far the tokens reach. */
  private covered = 0
  private isOutOfSteps = false

  constructor(
    private readonly language: Language,
    private readonly scopes: Scopes,
    private readonly text: string,
  ) {
    this.matcher = language.grammars.matcher
    this.length = this.matcher.setLine(text)
  }

  /** Gives the innermost rule that is open at the end, or undefined if the line took too many steps. */
  read(innermost: Frame, isTextStart: boolean): Frame | undefined {
    let at = 0
    let anchor = innermost.tookLineEnd ? 0 : -1
    for (const frame of whileFrames(innermost)) {
      const anchors = at === anchor ? Anchor.SearchStart : 0
      if (this.search(this.language.whileScanner(frame.rule), frame, at, this.length, anchors) < 0) {
        innermost = frame.parent!
        break
      }
      at = anchor = this.matcher.groups[1]
      this.cover(frame.contentScope, this.matcher.groups[0])
      this.coverMatch(frame, frame.contentScope, frame.rule.endCaptures, false)
    }
    const after = this.scan(innermost, at, this.length, anchor, isTextStart)
    for (let frame: Frame | undefined = after; frame && frame.openedAt >= 0; frame = frame.parent) {
      frame.openedAt = frame.outerAnchor = -1
    }
    return this.isOutOfSteps ? undefined : after
  }

  tokens(): Uint32Array {
    const { triples, text } = this
    if (this.length <= text.length) {
      // Some characters take two units.
      for (let index = 0, at = 0, column = 0; index < triples.length; index += 3) {
        for (; at < triples[index]; at++) column += text.codePointAt(column)! > 0xffff ? 2 : 1
        triples[index] = column
      }
    }
    return new Uint32Array(triples)
  }

  /** Gives the text up to `end` this scope's style, as far as it has none. */
  private cover({ color, fontStyle }: Scope, end: number): void {
    const { triples, covered } = this
    if (covered >= end) return
    this.covered = end
    const count = triples.length
    const continues = count > 0 && triples[count - 2] === color && triples[count - 1] === fontStyle
    if (count === 0 || (!continues && covered < this.length - 1)) triples.push(covered, color, fontStyle)
  }

  private search(scanner: Scanner, { rule, quotes }: Frame, at: number, end: number, anchors: number): number {
    if (quotes)
      for (let index = 0; index < quotes.length; index++) this.matcher.setQuote(rule.quoted![index], quotes[index])
    const found = this.matcher.search(scanner.blocks, at, end, anchors)
    if (found === OUT_OF_STEPS) this.isOutOfSteps = true
    return found
  }

  /** Opens and closes rules from `at` to `end`. It stops early where a grammar would go round without advancing. */
  private scan(frame: Frame, at: number, end: number, anchor: number, isTextStart: boolean): Frame {
    const { matcher, language, scopes } = this
    while (!this.isOutOfSteps) {
      const scanner = language.scanner(frame.rule, scopes.injectedIn(frame.contentScope))
      const anchors = (isTextStart ? Anchor.TextStart : 0) | (at === anchor ? Anchor.SearchStart : 0)
      const found = this.search(scanner, frame, at, end, anchors)
      if (found < 0) break
      const rule = scanner.rules[found]
      const matchEnd = matcher.groups[1]
      const isStuck = matchEnd <= at
      this.cover(frame.contentScope, matcher.groups[0])
      if (!rule) {
        this.coverMatch(frame, frame.scope, frame.rule.endCaptures, isTextStart)
        if (isStuck && frame.openedAt === at) {
          frame.contentScope = frame.scope
          break
        }
        anchor = frame.outerAnchor
        frame = frame.parent!
      } else {
        const opened = this.open(rule, frame, at, anchor, matchEnd === end, isTextStart)
        if (rule.rules) {
          if (isStuck && isOpenAt(frame, rule, at)) break
          frame = opened
          anchor = matchEnd
        } else if (isStuck) {
          frame = frame.parent ?? frame
          break
        }
      }
      if (!isStuck) {
        at = matchEnd
        isTextStart = false
      }
    }
    this.cover(frame.contentScope, end)
    return frame
  }

  /** Opens the rule that has just matched. */
  private open(rule: Rule, parent: Frame, at: number, anchor: number, isAtEnd: boolean, isTextStart: boolean): Frame {
    const { matcher, scopes } = this
    const { groups } = matcher
    const scope = scopes.inside(parent.contentScope, this.nameOf(rule.name, groups))
    const frame = new Frame(parent, rule, scope, isAtEnd, at, anchor)
    frame.contentScope = scopes.inside(scope, this.nameOf(rule.contentName, groups))
    frame.quotes = rule.quoted?.map((group) => matcher.textOf(groups[2 * group], groups[2 * group + 1]))
    this.coverMatch(frame, scope, rule.captures, isTextStart)
    return frame
  }

  private nameOf(template: string, groups: Int32Array): string {
    if (!template.includes('$')) return template
    return template.replace(GROUP_IN_NAME, (_, plain?: string, cased?: string, change?: string) => {
      const group = Number(plain ?? cased)
      const text = this.matcher.textOf(groups[2 * group], groups[2 * group + 1]).replace(/^\.+/, '')
      return change === 'downcase' ? text.toLowerCase() : change === 'upcase' ? text.toUpperCase() : text
    })
  }

  /** Covers the last match with `scope`, and its groups with theirs. */
  private coverMatch(frame: Frame, scope: Scope, captures: CaptureTable[] | undefined, isTextStart: boolean): void {
    const matchEnd = this.matcher.groups[1]
    if (captures) this.coverGroups(frame, scope, captures, isTextStart)
    this.cover(scope, matchEnd)
  }

  private coverGroups(frame: Frame, outer: Scope, captures: CaptureTable[], isTextStart: boolean): void {
    const { matcher, scopes } = this
    let { groups } = matcher
    const matchEnd = groups[1]
    const open: Scope[] = []
    const ends: number[] = []
    for (const capture of captures) {
      const start = groups[2 * capture[0]]
      const end = groups[2 * capture[0] + 1]
      if (start === end) continue
      if (start > matchEnd) break
      while (ends.length > 0 && ends[ends.length - 1] <= start) this.cover(open.pop()!, ends.pop()!)
      const around = open.length > 0 ? open[open.length - 1] : outer
      this.cover(around, start)
      const name = this.nameOf(capture[1], groups)
      if (capture.length > 2) {
        const rule = this.language.grammars.rule(capture[3]!)
        // The searches inside overwrite the matcher's own.
        if (groups === matcher.groups) groups = groups.slice(0, 2 * captures[captures.length - 1][0] + 2)
        const inner = new Frame(frame, rule, scopes.inside(outer, name), false, start, -1)
        inner.contentScope = scopes.inside(inner.scope, this.nameOf(capture[2]!, groups))
        this.scan(inner, start, end, -1, isTextStart && start === 0)
      } else if (name !== '') {
        open.push(scopes.inside(around, name))
        ends.push(end)
      }
    }
    while (ends.length > 0) this.cover(open.pop()!, ends.pop()!)
  }
}

/** Those that have a `while` pattern, outermost first. */
function whileFrames(innermost: Frame): Frame[] {
  const frames: Frame[] = []
  for (let frame: Frame | undefined = innermost; frame?.hasWhile; frame = frame.parent) {
    if (frame.rule.while) frames.push(frame)
  }
  return frames.reverse()
}

function isOpenAt(innermost: Frame, rule: Rule, at: number): boolean {
  for (let frame: Frame | undefined = innermost; frame?.openedAt === at; frame = frame.parent) {
    if (frame.rule === rule) return true
  }
  return false
}
