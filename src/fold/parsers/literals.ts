import type { Dialect, Literal } from './dialects.js'
import { isLineEnd } from './source.js'

const BACKSLASH = 0x5c

/** What can come before a regular expression, but not before a division. `<` is left out for JSX's `</tag>`. */
const REGEX_FOLLOWS =
  /(?<=^|[(,=:[!&|?{};*%^~]|=>|[^+]\+|[^-]-|(?<![\w$.])(?:return|typeof|case|in|of|void|delete|throw|else|do|yield|await))/y

export interface FoundLiteral {
  literal: Literal
  end: number
  /** Whether it broke off after `${`, to go on after the matching brace. */
  suspended: boolean
}

/** Finds where the comments, strings and regular expressions of one text end. */
export class LiteralReader {
  private readonly byFirstCode: (Literal[] | undefined)[] = new Array<undefined>(128).fill(undefined)
  /** For each kind, the end of the last line on which one did not close. Trying again there could take quadratic time. */
  private readonly unclosedUntil = new Map<Literal | 'regex', number>()

  constructor(
    private readonly text: string,
    private readonly limit: number,
    dialect: Dialect,
  ) {
    for (const literal of dialect.literals) (this.byFirstCode[literal.open.charCodeAt(0)] ??= []).push(literal)
  }

  canStartWith(code: number): boolean {
    return code < 128 && this.byFirstCode[code] !== undefined
  }

  /** The literal that opens at `start`, if any. */
  read(start: number): FoundLiteral | undefined {
    for (const literal of this.byFirstCode[this.text.charCodeAt(start)] ?? []) {
      if (!this.text.startsWith(literal.open, start)) continue
      if (literal.oneLine && start < (this.unclosedUntil.get(literal) ?? 0)) continue
      let { close } = literal
      let bodyStart = start + literal.open.length
      if (literal.opening) {
        literal.opening.lastIndex = start
        const match = literal.opening.exec(this.text)
        if (!match) continue
        if (match.length > 1) close = close?.replace('$1', () => match[1])
        bodyStart = literal.opening.lastIndex
      }
      const found = this.readBody(literal, bodyStart, close)
      if (found) return found
    }
    return undefined
  }

  /** The rest of a literal from `at` on. One that may span lines and never closes runs to the end. */
  readBody(literal: Literal, at: number, close = literal.close): FoundLiteral | undefined {
    const { text, limit } = this
    const closeCode = close?.charCodeAt(0)
    const endsWithLine = close === undefined || literal.oneLine
    for (let depth = 1; at < limit; at++) {
      const code = text.charCodeAt(at)
      if (endsWithLine && isLineEnd(code)) break
      if (code === BACKSLASH && literal.escapes) at += text.startsWith('\r\n', at + 1) ? 2 : 1
      else if (code === closeCode && text.startsWith(close!, at)) {
        at += close!.length - 1
        if (--depth === 0) return { literal, end: at + 1, suspended: false }
      } else if (literal.nests && text.startsWith(literal.open, at)) {
        at += literal.open.length - 1
        depth++
      } else if (literal.interpolates && text.startsWith('${', at)) return { literal, end: at + 2, suspended: true }
    }
    if (!literal.oneLine) return { literal, end: Math.min(at, limit), suspended: false }
    this.unclosedUntil.set(literal, at)
    return undefined
  }

  /** The end of the regular expression that the slash at `start` opens, if it does. The code before it ends at `codeEnd`. */
  regexEnd(start: number, codeEnd: number): number | undefined {
    const { text } = this
    REGEX_FOLLOWS.lastIndex = codeEnd
    const closesJsxTag = text[start + 1] === '>' && text[codeEnd - 1] === '}'
    if (closesJsxTag || start < (this.unclosedUntil.get('regex') ?? 0) || !REGEX_FOLLOWS.test(text)) return undefined
    let at = start + 1
    for (let inClass = false; at < this.limit && !isLineEnd(text.charCodeAt(at)); at++) {
      const character = text[at]
      if (character === '\\' && !isLineEnd(text.charCodeAt(at + 1))) at++
      else if (character === '[' || character === ']') inClass = character === '['
      else if (character === '/' && !inClass) return at + 1
    }
    this.unclosedUntil.set('regex', at)
    return undefined
  }
}
