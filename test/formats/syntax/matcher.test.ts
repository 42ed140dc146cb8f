import fc from 'fast-check'
import { defaultJavaScriptRegexConstructor } from 'shiki/engine/javascript'
import { expect, test } from 'vitest'
import { Assembler } from '../../../src/formats/syntax/prepare/assembler.js'
import { PatternCompiler } from '../../../src/formats/syntax/prepare/patterns.js'
import { Anchor, NO_MATCH, OUT_OF_STEPS } from '../../../src/formats/syntax/textmate/bytecode.js'
import { Matcher } from '../../../src/formats/syntax/textmate/matcher.js'
import { joined, runs } from '../../support/property.js'

const GROUPS = [0, 1, 2, 3, 4, 5]
const compiler = new PatternCompiler()
const matcher = new Matcher()

/** Gives a function that finds which pattern matches first, and where its groups lie. */
function scannerOf(sources: string[], isEnd = false) {
  const assembler = new Assembler()
  const offsets = sources.map((source) => compiler.compile(assembler, source, GROUPS, isEnd))
  const address = matcher.load(assembler.bytecode(), assembler.sets)
  const owners = offsets.flatMap((each, index) => each.map(() => index))
  const blocks = matcher.index(offsets.flat().map((offset) => address + offset))
  return (line: string, start = 0) => {
    const found = matcher.search(blocks, start, matcher.setLine(line), Anchor.TextStart | Anchor.SearchStart)
    return found < 0 ? found : { index: owners[found], groups: [...matcher.groups.subarray(0, 2 * GROUPS.length)] }
  }
}

function translate(source: string): RegExp | undefined {
  try {
    return defaultJavaScriptRegexConstructor(source, { target: 'ES2024' })
  } catch {
    return undefined
  }
}

/** The same from JavaScript's own expressions. Positions count code points. */
function searchWithEach(regexes: (RegExp | undefined)[], line: string, start: number) {
  const text = `${line}\n`
  const positionOf = (column: number) => (column < 0 ? -1 : [...text.slice(0, column)].length)
  const matches = regexes.flatMap((regex, index) => {
    if (regex) regex.lastIndex = [...text].slice(0, start).join('').length
    const match = regex?.exec(text)
    return match
      ? [{ index, groups: GROUPS.flatMap((group) => match.indices![group] ?? [-1, -1]).map(positionOf) }]
      : []
  })
  return matches.sort((a, b) => a.groups[0] - b.groups[0])[0] ?? NO_MATCH
}

const ATOMS = ['a', 'a', 'b', 'b', ' ', 'é', '\\(', '.', '\\s', '\\w', '\\d', '[^a]', '[[:upper:]1]', '[\\w&&[^b]]']
const quantifier = fc.constantFrom('', '', '', '', '', '?', '*', '+', '*?', '+?', '??', '++', '{2}', '{0,2}', '{2,}')
const concatenated = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((each) => each.join(''))

const { pattern } = fc.letrec<{ pattern: string; term: string }>((tie) => ({
  pattern: fc
    .array(fc.array(tie('term'), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 3 })
    .map((branches) => branches.map((terms) => terms.join('')).join('|')),
  term: fc.oneof(
    { maxDepth: 2 },
    concatenated(fc.constantFrom(...ATOMS), quantifier),
    fc.constantFrom('a', 'b', '^', '$', '\\b', '\\B', '\\G', '(?<=a)', '(?<! )', '(a|b)\\1', '(a\\g<1>?b)'),
    concatenated(fc.constantFrom('(?=', '(?!', '(?<=', '(?<!'), tie('pattern'), fc.constant(')')),
    concatenated(fc.constantFrom('(', '(', '(?:', '(?i:', '(?>'), tie('pattern'), fc.constant(')'), quantifier),
  ),
}))

test("the matcher finds what a search with each of JavaScript's expressions finds", () => {
  const sources = fc.array(pattern.filter(translate), { minLength: 1, maxLength: 3 })
  const lines = fc.array(joined([...'aaabbA1(   \téÉ'], 8), { minLength: 3 })
  fc.assert(
    fc.property(sources, lines, (sources, lines) => {
      const [search, regexes] = [scannerOf(sources), sources.map(translate)]
      for (const line of lines) {
        for (let start = 0; start <= line.length + 1; start++) {
          expect(search(line, start)).toEqual(searchWithEach(regexes, line, start))
        }
      }
    }),
    runs(200),
  )
})

test.each(['\\w+', '.(?<=\\p{Han})', '[^a]{2}', '😀|\\W', '(?i)k', '(?i)x|\\b.'])(
  '%s takes whole characters',
  (source) => {
    const line = 'a😀𠮷\u212a b'
    for (let start = 0; start < 6; start++) {
      expect(scannerOf([source])(line, start)).toEqual(searchWithEach([translate(source)], line, start))
    }
  },
)

test('of more patterns than a block holds, the first that matches wins', () => {
  const search = scannerOf([...Array.from({ length: 70 }, (_, index) => `<${index}>`), '<'])
  expect([search('a <69>'), search('a <31>'), search('a <70> <1>')]).toMatchObject([
    { index: 69 },
    { index: 31 },
    { index: 70 },
  ])
})

test('an end pattern takes what it quotes as plain text', () => {
  matcher.setQuote(2, 'a.😀')
  expect(scannerOf(['\\2$'], true)('ab😀')).toBe(NO_MATCH)
  expect(scannerOf(['\\2$'], true)('A.😀')).toBe(NO_MATCH)
  for (const source of ['(?i)\\2$', '(?i:\\2)x?', '...(?<=(?i:\\2))']) {
    expect(scannerOf([source], true)('bA.😀'), source).toMatchObject({ groups: { 0: 1, 1: 4 } })
  }
})

test('a pattern that would take exponential time is given up, and the next line is not affected', () => {
  const search = scannerOf(['(a+)+b'])
  expect(search('a'.repeat(100))).toBe(OUT_OF_STEPS)
  expect(search('aab')).toMatchObject({ groups: { 0: 0, 1: 3, 2: 0, 3: 2 } })
})
