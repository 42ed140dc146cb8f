import { RegExpParser, visitRegExpAST, type AST } from '@eslint-community/regexpp'
import { BEYOND_ASCII, EDGE, MAX_QUOTED_GROUP } from '../textmate/bytecode.js'

/** A bit for each slot. */
export type Slots = bigint

export const slotBit = (slot: number): Slots => 1n << BigInt(slot)
export const EVERY_SLOT = slotBit(EDGE + 1) - 1n
const EVERY_CHARACTER = slotBit(EDGE) - 1n

export interface CharacterSet {
  type: 'set'
  /** Those that it has some character of. */
  slots: Slots
  /** Those that it has every character of. */
  wholeSlots: Slots
  source: string
  flags: string
}

/** A regular expression as a tree. A sequence is in the order that it is read, which is leftward in a lookbehind. */
export type Expression =
  | CharacterSet
  | { type: 'sequence' | 'choice'; items: Expression[] }
  | { type: 'repeat'; body: Expression; min: number; max: number; isLazy: boolean; groups: number[] }
  | { type: 'group'; body: Expression; group: number }
  | { type: 'atomic'; body: Expression }
  | { type: 'look'; body: Expression; isBehind: boolean; isNegated: boolean }
  | { type: 'boundary'; isNegated: boolean; ignoresCase: boolean }
  | { type: 'reference' | 'quote'; group: number; ignoresCase: boolean }

export const ANY_CHARACTER: CharacterSet = {
  type: 'set',
  slots: EVERY_CHARACTER,
  wholeSlots: EVERY_CHARACTER,
  source: '[^]',
  flags: 'v',
}

// A Deseret capital stands for each quoted group during translation. Being a letter, it shows whether case is ignored.
const FIRST_QUOTE_MARK = 0x10400
export const quoteMark = (group: number): string => String.fromCodePoint(FIRST_QUOTE_MARK + group)

/** How the groups of a translated expression become those of the tree. */
export interface Numbering {
  /** The number for the translation's nth group. */
  numberOf(group: number): number
  /** Whether anything outside the expression reads the group that has this number. */
  isRead(number: number): boolean
  hasQuotes: boolean
}

const ASCII = String.fromCharCode(...Array(BEYOND_ASCII).keys())
const MAY_LEAVE_ASCII = /[^\0-\x7f]|\\[DPSWpsux]|\[\^|^\.$/

/** Parses the sources of JavaScript regular expressions that have the `v` flag. */
export class ExpressionParser {
  private readonly parser = new RegExpParser({ ecmaVersion: 2024 })
  private readonly sets = new Map<string, CharacterSet>()

  parse(source: string, ignoresCase: boolean, numbering: Numbering): Expression {
    const pattern = this.parser.parsePattern(source, 0, source.length, { unicodeSets: true })
    const numbers = new Map<AST.Node, number>()
    if (/\((?!\?[:=!])/.test(source)) {
      visitRegExpAST(pattern, {
        onCapturingGroupEnter: (group) => numbers.set(group, numbering.numberOf(numbers.size + 1)),
      })
    }
    const kept: number[] = []

    const choice = (alternatives: AST.Alternative[], isBehind: boolean): Expression =>
      choiceOf(alternatives.map(({ elements }) => terms(elements, isBehind)))

    const terms = (elements: AST.Element[], isBehind: boolean): Expression[] => {
      const inner = isBehind ? undefined : atomicGroupIn(elements)
      if (inner && !numbering.isRead(numbers.get(inner)!)) {
        return [{ type: 'atomic', body: choice(inner.alternatives, false) }]
      }
      const items = elements.map((element) => term(element, isBehind))
      return (isBehind ? items.reverse() : items).flatMap((item) => (item.type === 'sequence' ? item.items : item))
    }

    const term = (node: AST.Element, isBehind: boolean): Expression => {
      switch (node.type) {
        case 'Group':
          return choice(node.alternatives, isBehind)
        case 'CapturingGroup': {
          const [group, body] = [numbers.get(node)!, choice(node.alternatives, isBehind)]
          if (node.references.length === 0 && !numbering.isRead(group)) return body
          kept.push(group)
          return { type: 'group', group, body }
        }
        case 'Quantifier': {
          const from = kept.length
          const body = term(node.element, isBehind)
          if (body.type === 'quote') throw new Error(`A quoted group is repeated in ${source}`)
          return { type: 'repeat', body, min: node.min, max: node.max, isLazy: !node.greedy, groups: kept.slice(from) }
        }
        case 'Backreference':
          return { type: 'reference', group: numbers.get(node.resolved as AST.CapturingGroup)!, ignoresCase }
        case 'Assertion':
          return assertion(node)
        default:
          return (numbering.hasQuotes && quoteIn(node.raw, ignoresCase)) || this.set(node.raw, ignoresCase)
      }
    }

    const assertion = (node: AST.Assertion): Expression => {
      if (node.kind === 'word') return { type: 'boundary', isNegated: node.negate, ignoresCase }
      const isBehind = node.kind === 'start' || node.kind === 'lookbehind'
      if (!('alternatives' in node)) return { type: 'look', body: ANY_CHARACTER, isBehind, isNegated: true }
      return { type: 'look', body: choice(node.alternatives, isBehind), isBehind, isNegated: node.negate }
    }

    return choice(pattern.alternatives, false)
  }

  /** Asks JavaScript itself which ASCII characters a literal, an escape or a class stands for. */
  private set(source: string, ignoresCase: boolean): CharacterSet {
    const flags = ignoresCase ? 'iv' : 'v'
    let set = this.sets.get(flags + source)
    if (!set) {
      const regex = new RegExp(source, `g${flags}`)
      const wholeSlots = [...ASCII.matchAll(regex)].reduce((slots, { index }) => slots | slotBit(index), 0n)
      // The long s and the kelvin sign are cases of ASCII letters.
      const leavesAscii = MAY_LEAVE_ASCII.test(source) || regex.test('\u017f\u212a')
      set = { type: 'set', slots: wholeSlots | (leavesAscii ? slotBit(BEYOND_ASCII) : 0n), wholeSlots, source, flags }
      this.sets.set(flags + source, set)
    }
    return set
  }
}

/** The group of `(?=(…))\1`, which is how an atomic group is written in JavaScript. */
function atomicGroupIn(elements: AST.Element[]): AST.CapturingGroup | undefined {
  const [look, reference] = elements
  if (elements.length !== 2 || reference.type !== 'Backreference' || reference.ambiguous) return undefined
  const group = reference.resolved
  const isAlone = look.raw === `(?=${group.raw})` && group.parent.parent === look && group.references.length === 1
  return isAlone ? group : undefined
}

function quoteIn(source: string, ignoresCase: boolean): Expression | undefined {
  const text = source.replace(/\\u\{(\w+)\}/g, (_, hex: string) => String.fromCodePoint(parseInt(hex, 16)))
  for (let group = 0; group <= MAX_QUOTED_GROUP; group++) {
    const mark = quoteMark(group)
    if (text === mark) return { type: 'quote', group, ignoresCase }
    if (text === `[${mark}${mark.toLowerCase()}]`) return { type: 'quote', group, ignoresCase: true }
    if (text.includes(mark)) throw new Error(`A quoted group is in the class ${source}`)
  }
  return undefined
}

const sequenceOf = (items: Expression[]): Expression => (items.length === 1 ? items[0] : { type: 'sequence', items })

/** Alternatives that start alike share their start, so that a list of keywords becomes a tree. */
function choiceOf(alternatives: Expression[][]): Expression {
  const families: Expression[][][] = []
  for (const alternative of alternatives) {
    const head = alternative.at(0)
    // It may move ahead only of alternatives that cannot match where it does.
    const nearest = families.findLast(([[other]]) => head === other || !areDisjoint(head, other))
    if (head?.type === 'set' && nearest?.[0][0] === head) nearest.push(alternative)
    else families.push([alternative])
  }
  const items = families.map((family) =>
    sequenceOf(family.length === 1 ? family[0] : [family[0][0], choiceOf(family.map((each) => each.slice(1)))]),
  )
  return items.length === 1 ? items[0] : { type: 'choice', items }
}

const areDisjoint = (a: Expression | undefined, b: Expression | undefined): boolean =>
  a?.type === 'set' && b?.type === 'set' && (a.slots & b.slots) === 0n
