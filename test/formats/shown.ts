import { expect } from 'vitest'
import { LIMITS, type Limits } from '../../src/common/limits.js'
import type { FormatInput } from '../../src/formats/format.js'
import { SyntaxContext } from '../../src/formats/syntax/syntax-context.js'
import type { ShownText } from '../../src/presentation/shown-text.js'

export const limits = Object.fromEntries(Object.entries(LIMITS).map(([name, each]) => [name, each.default])) as Limits
const syntax = new SyntaxContext()
export const [light, dark] = [await syntax.theme('github-light'), await syntax.theme('github-dark')]

export const inputOf = (text: string, more: Partial<FormatInput> = {}): FormatInput => ({
  text,
  theme: light,
  fontSize: 14,
  rowsWanted: Infinity,
  limits,
  tokenizerFor: async () => undefined,
  ...more,
})

/** Each piece as what it shows and the source that it stands for. The pieces and the runs must cover the text. */
export function piecesOf(source: string, { text, runs, map }: ShownText): [string, string][] {
  for (const ranges of [runs, map.pieces]) {
    expect([0, ...ranges.map(({ end }) => end)]).toEqual([...ranges.map(({ start }) => start), text.length])
  }
  return map.pieces.map((piece) => [
    text.slice(piece.start, piece.end),
    source.slice(piece.source.start, piece.source.end),
  ])
}
