import type { Selector } from '../tables.js'

const NOTHING: Selector = { any: [] }
const PRIORITIES: Record<string, number> = { 'L:': -1, 'R:': 1 }

/** Reads an injection's selector, such as `L:text.html - (comment | string), source.js`. Lower priorities come first. */
export function parseSelectors(source: string): { selector: Selector; priority: number }[] {
  const tokens = [...(source.match(/[LR]:|[\w.:][\w.:-]*|[,|\-()]/g) ?? [])]
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() === token
  const isAtName = (): boolean => /^[\w.:]/.test(tokens[0] ?? '')

  function operand(): Selector | undefined {
    if (take('-')) {
      const negated = operand()
      return negated ? { not: negated } : NOTHING
    }
    if (take('(')) return parenthesized()
    const path: string[] = []
    while (isAtName()) path.push(tokens.shift()!)
    return path.length > 0 ? path : undefined
  }

  function conjunction(): Selector {
    const all: Selector[] = []
    for (let next = operand(); next; next = operand()) all.push(next)
    return all.length === 1 ? all[0] : { all }
  }

  function parenthesized(): Selector {
    const any = [conjunction()]
    while (take('|') || take(',')) if (tokens[0] !== '|' && tokens[0] !== ',') any.push(conjunction())
    take(')')
    return { any }
  }

  const selectors = []
  while (tokens.length > 0) {
    const priority = /^.:$/.test(tokens[0]) ? (PRIORITIES[tokens.shift()!] ?? 0) : 0
    selectors.push({ selector: conjunction(), priority })
    if (!take(',')) break
  }
  return selectors
}
