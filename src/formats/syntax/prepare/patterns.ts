import { defaultJavaScriptRegexConstructor } from 'shiki/engine/javascript'
import type { PatternTable } from '../tables.js'
import { Anchor, MAX_QUOTED_GROUP, ProgramFlag } from '../textmate/bytecode.js'
import type { Assembler, Program } from './assembler.js'
import { ExpressionParser, quoteMark } from './expression.js'

/** A regular expression translated from Oniguruma's syntax, with notes on what JavaScript has to emulate. */
interface Translation extends RegExp {
  rawOptions?: { hiddenCaptures?: number[]; strategy?: string | null; transfers?: [to: number, from: number[]][] }
}

/** The groups of the opening match that an end pattern asks for. */
export function quotedGroupsOf(source: string): number[] {
  const groups = [...new Set(Array.from(source.matchAll(/\\(\d+)/g), (match) => Number(match[1])))]
  if (groups.some((group) => group > MAX_QUOTED_GROUP)) throw new Error(`Too high a group is quoted in ${source}`)
  return groups
}

/** An anchor that cannot match gives way to a character that no text has, as in vscode-textmate. */
function withAnchors(source: string, anchors: number): string {
  return source.replace(/\\[^]/g, (escape) => {
    if (escape === '\\z') return '$(?!\\n)(?<!\\n)'
    const anchor = escape === '\\A' ? Anchor.TextStart : escape === '\\G' ? Anchor.SearchStart : 0
    return anchor & ~anchors ? '\\\uffff' : escape
  })
}

/** Compiles patterns in Oniguruma's syntax, with the meaning that Shiki's JavaScript engine gives them. */
export class PatternCompiler {
  private readonly parser = new ExpressionParser()
  /** Many grammars have the same patterns, and translation is most of the work. */
  private readonly translations = new Map<string, Translation | undefined>()

  /** Only the groups in `read` are captured. An end pattern's references are to the match that opened its rule. */
  compile(assembler: Assembler, source: string, read: number[], isEnd: boolean): PatternTable {
    const marked = isEnd ? source.replace(/\\(\d+)/g, (_, group) => quoteMark(Number(group))) : source
    const variants = new Map<string, number>()
    for (let anchors = 0; anchors <= (Anchor.TextStart | Anchor.SearchStart); anchors++) {
      const variant = withAnchors(marked, anchors)
      variants.set(variant, (variants.get(variant) ?? 0) | (1 << anchors))
    }
    return [...variants].flatMap(([variant, flags]) => {
      const translation = this.translate(variant)
      return translation ? assembler.add(this.programOf(translation, flags, read, marked !== source)) : []
    })
  }

  /** A pattern that JavaScript cannot express never matches. */
  private translate(source: string): Translation | undefined {
    if (!this.translations.has(source)) {
      try {
        // A fixed target, so that every release of Node builds the same tables.
        this.translations.set(
          source,
          defaultJavaScriptRegexConstructor(source, { target: 'ES2024', lazyCompileLength: 0 }),
        )
      } catch {
        this.translations.set(source, undefined)
      }
    }
    return this.translations.get(source)
  }

  private programOf(translation: Translation, flags: number, read: number[], hasQuotes: boolean): Program {
    const { hiddenCaptures: hidden = [], strategy, transfers = [] } = translation.rawOptions ?? {}
    // Groups that only the translation has are numbered after any that the pattern has or that is read.
    const firstHidden = 1 + Math.max(translation.source.split('(').length - hidden.length, ...read)
    const numberOf = (group: number): number =>
      hidden.includes(group)
        ? firstHidden + hidden.indexOf(group)
        : group - hidden.filter((each) => each < group).length
    const copies = transfers
      .flatMap(([to, sources]) => sources.map((from) => [to, from]))
      .sort((a, b) => a[1] - b[1])
      .map(([to, from]): [number, number] => [numberOf(to), numberOf(from)])
      .filter(([to]) => read.includes(to))
    const isRead = (number: number): boolean => read.includes(number) || copies.some(([, from]) => from === number)
    return {
      expression: this.parser.parse(translation.source, translation.ignoreCase, { numberOf, isRead, hasQuotes }),
      flags: flags | (translation.sticky ? ProgramFlag.Sticky : 0) | (strategy ? ProgramFlag.Clipped : 0),
      copies,
    }
  }
}
