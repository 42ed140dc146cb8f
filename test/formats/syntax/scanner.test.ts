import fc from 'fast-check'
import { defaultJavaScriptRegexConstructor } from 'shiki/engine/javascript'
import { expect, test } from 'vitest'
import { regexEngine } from '../../../src/formats/syntax/scanner/scanner.js'

const { pattern } = fc.letrec<{ pattern: string; term: string }>((tie) => ({
  pattern: fc
    .array(fc.array(tie('term'), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((branches) => branches.map((terms) => terms.join('')).join('|')),
  term: fc.oneof(
    { maxDepth: 2 },
    fc
      .tuple(
        fc.constantFrom('a', 'b', ' ', 'é', '\\(', '.', '\\s', '\\w', '\\d', '[^a]', '[[:upper:]1]', '[\\w&&[^b]]'),
        fc.constantFrom('', '', '', '?', '*', '+', '*?', '++', '{2}', '{0,2}'),
      )
      .map((parts) => parts.join('')),
    fc.constantFrom('^', '$', '\\b', '\\G', '(?<=a)', '(?<! )', '(a|b)\\1'),
    fc
      .tuple(fc.constantFrom('(', '(?:', '(?=', '(?!', '(?i:', '(?>'), tie('pattern'))
      .map((parts) => `${parts.join('')})`),
    tie('pattern').map((inner) => `(${inner})?`),
  ),
}))

function compile(source: string): RegExp | undefined {
  try {
    return defaultJavaScriptRegexConstructor(source, { target: 'ES2024' })
  } catch {
    return undefined
  }
}

/** Searches with every pattern and takes the earliest match. */
function searchWithEach(regexes: (RegExp | undefined)[], text: string, start: number) {
  const matches = regexes.flatMap((regex, index) => {
    if (regex) regex.lastIndex = start
    const match = regex?.exec(text)
    return match ? [{ index, groups: Array.from(match.indices!, (range) => range ?? [0xffffffff, 0xffffffff]) }] : []
  })
  return matches.sort((a, b) => a.groups[0][0] - b.groups[0][0])[0]
}

test('the scanner finds what a search with every pattern finds', () => {
  const line = fc.string({ unit: fc.constantFrom(...'aaabbA1(   \té'), maxLength: 12 }).map((text) => `${text}\n`)
  fc.assert(
    fc.property(
      fc.array(pattern, { minLength: 1, maxLength: 3 }),
      fc.array(line, { minLength: 3 }),
      (sources, lines) => {
        const scanner = regexEngine.createOnigScanner(sources)
        const regexes = sources.map(compile)
        for (const text of lines) {
          const subject = regexEngine.createOnigString(text)
          for (const start of [...Array(text.length + 1).keys(), 0]) {
            const match = scanner.findNextMatchSync(subject, start, 0)
            const found = match && {
              index: match.index,
              groups: match.captureIndices.map(({ start, end }) => [start, end]),
            }
            expect(found ?? undefined).toEqual(searchWithEach(regexes, text, start))
          }
        }
      },
    ),
    { seed: 4, numRuns: 250 },
  )
})
