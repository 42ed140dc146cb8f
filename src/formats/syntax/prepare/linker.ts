import { BASE_RULE, RULES_PER_GRAMMAR, type Injection, type RuleId } from '../tables.js'
import { parseSelectors } from './selectors.js'

type Repository = Record<string, SourceRule | undefined>
type SourceCaptures = Record<string, SourceRule | null>

/** A rule as a TextMate grammar has it. */
export interface SourceRule {
  include?: string
  name?: string
  contentName?: string
  match?: string
  begin?: string
  end?: string
  while?: string
  captures?: SourceCaptures
  beginCaptures?: SourceCaptures
  endCaptures?: SourceCaptures
  whileCaptures?: SourceCaptures
  applyEndPatternLast?: boolean
  patterns?: SourceRule[]
  repository?: Repository
}

export interface SourceGrammar extends SourceRule {
  name: string
  scopeName: string
  injections?: Record<string, SourceRule>
  injectionSelector?: string
  injectTo?: string[]
}

export interface LinkedCapture {
  group: number
  source: SourceRule
  rule: RuleId | undefined
}

/** A rule with every `include` in it resolved. */
export interface LinkedRule {
  source: SourceRule
  captures: LinkedCapture[]
  endCaptures: LinkedCapture[]
  rules: RuleId[]
  /** All that it includes is missing, so nothing lists it, as in vscode-textmate. */
  isHollow: boolean
}

/** The grammar that a rule is in, and the names that it can see. */
interface Surroundings {
  grammar: number
  repository: Repository
}

/** Numbers the rules of all grammars at once, so that any of them can include any other. */
export class Linker {
  /** By grammar. */
  readonly rules: LinkedRule[][]
  private readonly ids = new Map<SourceRule, RuleId>()
  private readonly tops: SourceRule[]

  constructor(private readonly grammars: SourceGrammar[]) {
    this.tops = grammars.map(({ scopeName, patterns }) => ({ name: scopeName, patterns }))
    // The first place is kept for the top rule.
    this.rules = grammars.map(() => new Array<LinkedRule>(1))
    grammars.forEach((_, grammar) => this.link(this.tops[grammar], this.surroundingsOf(grammar)))
  }

  /** The grammar's own, and those of its companions that inject themselves into it. */
  injectionsOf(grammar: SourceGrammar, companions: SourceGrammar[]): Injection[] {
    const { scopeName, injections = {} } = grammar
    const injectors = companions.filter(({ injectTo = [] }) =>
      injectTo.some((target) => `${scopeName}.`.startsWith(`${target}.`)),
    )
    return [
      ...Object.entries(injections).map(([selector, rule]) => ({ selector, rule, owner: grammar })),
      ...injectors.map((owner) => ({ selector: owner.injectionSelector ?? '', rule: owner, owner })),
    ]
      .flatMap(({ selector, rule, owner }) => {
        const id = this.link(rule, this.surroundingsOf(this.grammars.indexOf(owner)))
        return parseSelectors(selector).map((parsed) => ({ ...parsed, rule: id }))
      })
      .sort((a, b) => a.priority - b.priority)
      .map(({ selector, rule, priority }) => ({ selector, rule, isFirst: priority < 0 }))
  }

  private surroundingsOf(grammar: number): Surroundings {
    return { grammar, repository: this.grammars[grammar].repository ?? {} }
  }

  private link(source: SourceRule, around: Surroundings): RuleId {
    const known = this.ids.get(source)
    if (known !== undefined) return known
    const { grammar } = around
    const rules = this.rules[grammar]
    const index = source === this.tops[grammar] ? 0 : rules.length
    const id = grammar * RULES_PER_GRAMMAR + index
    const rule: LinkedRule = { source, captures: [], endCaptures: [], rules: [], isHollow: false }
    rules[index] = rule
    this.ids.set(source, id)

    let patterns = source.patterns ?? []
    if (source.match) {
      rule.captures = this.linkCaptures(source.captures, around)
      return id
    } else if (source.begin !== undefined) {
      const endCaptures = source.while ? source.whileCaptures : source.endCaptures
      rule.captures = this.linkCaptures(source.beginCaptures ?? source.captures, around)
      rule.endCaptures = this.linkCaptures(endCaptures ?? source.captures, around)
    } else {
      if (source.repository) around = { grammar, repository: { ...around.repository, ...source.repository } }
      if (!source.patterns && source.include) patterns = [{ include: source.include }]
    }
    rule.rules = patterns
      .map((pattern) => (pattern.include ? this.resolve(pattern.include, around) : this.link(pattern, around)))
      .filter((each): each is RuleId => each !== undefined && !this.isHollow(each))
    rule.isHollow = patterns.length > 0 && rule.rules.length === 0
    return id
  }

  private isHollow(id: RuleId): boolean {
    return id !== BASE_RULE && this.rules[Math.floor(id / RULES_PER_GRAMMAR)][id % RULES_PER_GRAMMAR].isHollow
  }

  private resolve(include: string, around: Surroundings): RuleId | undefined {
    if (include === '$base') return BASE_RULE
    if (include === '$self') return this.link(this.tops[around.grammar], this.surroundingsOf(around.grammar))
    const [, scope, name] = /^([^#]*)#?(.*)$/s.exec(include)!
    if (scope) {
      const grammar = this.grammars.findIndex(({ scopeName }) => scopeName === scope)
      return grammar < 0 ? undefined : this.resolve(name ? `#${name}` : '$self', this.surroundingsOf(grammar))
    }
    const source = around.repository[name]
    return source && this.link(source, around)
  }

  private linkCaptures(captures: SourceCaptures | undefined, around: Surroundings): LinkedCapture[] {
    const byGroup = new Map(Object.entries(captures ?? {}).map(([key, source]) => [parseInt(key, 10), source ?? {}]))
    return [...byGroup]
      .filter(([group]) => group >= 0)
      .sort((a, b) => a[0] - b[0])
      .map(([group, source]) => ({ group, source, rule: source.patterns && this.link(source, around) }))
  }
}
