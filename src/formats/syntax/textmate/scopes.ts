import type { Color } from '../../../common/color.js'
import { INHERIT, type Injection, type Selector, type StyleRule } from '../tables.js'

/** Names can take parts from the text, so there is no end of them. */
const MAX_NAMES = 1024
const MAX_KEPT_NAME_LENGTH = 200

/** An entry among the known names, with its parts. */
const NAME_BYTES = 400

/** The innermost of the scopes around a piece of text, with the style that they give it. */
export class Scope {
  /** The nearest scope around this one that an injection's selector names. */
  readonly selected: Scope | undefined
  /** Once known, the injections that apply: a character for each, whose code is its place in the language's list. */
  injected: string | undefined = undefined

  constructor(
    readonly parent: Scope | undefined,
    readonly name: string,
    readonly color: Color,
    readonly fontStyle: number,
    readonly isSelected: boolean,
  ) {
    this.selected = parent?.isSelected ? parent : parent?.selected
  }
}

/** One of the scopes that a rule's name lists. */
interface Part {
  name: string
  rules: StyleRule[]
  isSelected: boolean
}

const isWithin = (scope: string, prefix: string): boolean =>
  scope.startsWith(prefix) && (scope.length === prefix.length || scope[prefix.length] === '.')

/** Opens scopes, for one theme and one language's injections. */
export class Scopes {
  private readonly names = new Map<string, Part[]>()
  private readonly selectedNames: string[]

  constructor(
    private readonly styles: ReadonlyMap<string, StyleRule[]>,
    private readonly injections: Injection[],
  ) {
    this.selectedNames = [...new Set(injections.flatMap(({ selector }) => namesIn(selector)))]
  }

  get bytes(): number {
    return this.names.size * NAME_BYTES
  }

  root(name: string): Scope {
    return open(undefined, this.partOf(name))
  }

  /** `name` may list several scopes, or none. */
  inside(scope: Scope, name: string): Scope {
    if (name === '') return scope
    for (const part of this.names.get(name) ?? this.partsOf(name)) scope = open(scope, part)
    return scope
  }

  injectedIn(scope: Scope): string {
    if (this.injections.length === 0) return ''
    // A scope that no selector names changes nothing.
    const nearest = scope.isSelected ? scope : (scope.selected ?? scope)
    return (nearest.injected ??= this.select(nearest))
  }

  private select(innermost: Scope): string {
    const names: string[] = []
    for (let scope: Scope | undefined = innermost; scope; scope = scope.selected) names.push(scope.name)
    names.reverse()
    let injected = ''
    this.injections.forEach(({ selector }, index) => {
      if (selects(selector, names)) injected += String.fromCharCode(index)
    })
    return injected
  }

  private partsOf(name: string): Part[] {
    const parts = name.split(' ').map((part) => this.partOf(part))
    if (this.names.size >= MAX_NAMES) this.names.clear()
    if (name.length <= MAX_KEPT_NAME_LENGTH) this.names.set(name, parts)
    return parts
  }

  private partOf(name: string): Part {
    let rules = this.styles.get('')!
    for (let end = 0; end < name.length;) {
      const dot = name.indexOf('.', end + 1)
      end = dot < 0 ? name.length : dot
      const narrower = this.styles.get(name.slice(0, end))
      if (!narrower) break
      rules = narrower
    }
    return { name, rules, isSelected: this.selectedNames.some((selected) => isWithin(name, selected)) }
  }
}

function open(parent: Scope | undefined, { name, rules, isSelected }: Part): Scope {
  let color = parent ? parent.color : 0
  let fontStyle = parent ? parent.fontStyle : 0
  for (const rule of rules) {
    if (!hasParents(parent, rule[0])) continue
    if (rule[1] !== INHERIT) color = rule[1]
    if (rule[2] !== INHERIT) fontStyle = rule[2]
    break
  }
  return new Scope(parent, name, color, fontStyle, isSelected)
}

function hasParents(scope: Scope | undefined, parents: string[]): boolean {
  for (let index = 0; index < parents.length; index++) {
    const isDirect = parents[index] === '>'
    if (isDirect && ++index === parents.length) return false
    while (scope && !isWithin(scope.name, parents[index])) scope = isDirect ? undefined : scope.parent
    if (!scope) return false
    scope = scope.parent
  }
  return true
}

function namesIn(selector: Selector): string[] {
  if (Array.isArray(selector)) return selector
  return 'not' in selector ? namesIn(selector.not) : ('all' in selector ? selector.all : selector.any).flatMap(namesIn)
}

/** `names` are outermost first. */
function selects(selector: Selector, names: string[]): boolean {
  if (Array.isArray(selector)) {
    let found = 0
    for (const name of names) if (isWithin(name, selector[found]) && ++found === selector.length) return true
    return false
  }
  if ('not' in selector) return !selects(selector.not, names)
  const holds = (each: Selector): boolean => selects(each, names)
  return 'all' in selector ? selector.all.every(holds) : selector.any.some(holds)
}
