import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Highlighter, MAX_HIGHLIGHT_LINE } from '../../../src/formats/syntax/highlighter.js'
import { SyntaxContext } from '../../../src/formats/syntax/syntax-context.js'
import { SAMPLES } from './samples.js'

const syntax = new SyntaxContext()

async function open(language: string, initial: string[]) {
  const tokenizer = await syntax.tokenizer(language, 'github-light')
  const lines = [...initial]
  let reads = 0
  const highlighter = new Highlighter(tokenizer, {
    get lineCount() {
      return lines.length
    },
    lineText(line) {
      reads++
      return lines[line]
    },
  })
  return {
    lines,
    highlighter,
    replace(from: number, removed: number, added: string[]) {
      lines.splice(from, removed, ...added)
      highlighter.linesReplaced(from, removed, added.length)
    },
    /** How many lines are read to colour this one. */
    costOf(line: number) {
      reads = 0
      highlighter.tokensOf(line)
      return reads
    },
  }
}

test.each(['typescript', 'shellscript', 'markdown'])(
  'after any edits, %s is coloured as if fresh',
  async (language) => {
    const pool = fc.constantFrom(...SAMPLES[language], '', '```js', '```', ' '.repeat(MAX_HIGHLIGHT_LINE + 1))
    const edit = fc.record({
      at: fc.nat(),
      removed: fc.nat(3),
      added: fc.array(pool, { maxLength: 3 }),
      look: fc.option(fc.nat(), { freq: 2 }),
    })
    await fc.assert(
      fc.asyncProperty(fc.array(edit), async (edits) => {
        const { lines, highlighter, replace } = await open(language, [...SAMPLES[language], ...SAMPLES[language], ''])
        highlighter.tokensOf(lines.length - 1)
        for (const { at, removed, added, look } of edits) {
          const from = at % lines.length
          replace(from, Math.min(removed, lines.length - from, lines.length - 1), added)
          if (look !== null) highlighter.tokensOf(look % lines.length)
        }
        const fresh = (await open(language, lines)).highlighter
        for (let line = lines.length - 1; line >= 0; line--) {
          expect(highlighter.tokensOf(line)).toEqual(fresh.tokensOf(line))
          expect(highlighter.sameState(highlighter.stateAfter(line), fresh.stateAfter(line))).toBe(true)
        }
      }),
      { seed: 4, numRuns: 50 },
    )
  },
)

test('only the lines needed are read', async () => {
  const { costOf, replace } = await open('c', Array(3000).fill('int a;'))
  expect(costOf(9)).toBe(10)
  expect(costOf(2999)).toBe(2990)
  replace(100, 1, ['int b;', 'int c;'])
  expect(costOf(3000)).toBe(2)
  replace(200, 1, ['*/'])
  replace(190, 1, ['/*'])
  expect(costOf(3000)).toBe(11)
})

test('many edits, and large ones, keep the colours right', async () => {
  const { lines, highlighter, replace } = await open('c', Array(2000).fill('int a;'))
  highlighter.tokensOf(1999)
  replace(5, 0, Array(1500).fill('// b'))
  for (let line = 0; line < 3000; line += 10) replace(line, 1, [line % 20 ? '*/' : '/*'])
  const fresh = (await open('c', lines)).highlighter
  expect(lines.map((_, line) => highlighter.tokensOf(line))).toEqual(lines.map((_, line) => fresh.tokensOf(line)))
})

test('a line too long to colour passes the state on', async () => {
  const { highlighter } = await open('c', ['/*', '*/'.padEnd(MAX_HIGHLIGHT_LINE + 1), 'int a;'])
  expect(highlighter.tokensOf(1)).toBeUndefined()
  expect(highlighter.tokensOf(2)).toEqual(highlighter.tokensOf(0))
})

test('the state after a line tells whether an edit reaches past it', async () => {
  const { highlighter, replace } = await open('c', ['int a;', 'int b;'])
  const before = highlighter.stateAfter(0)
  replace(0, 1, ['char c;'])
  expect(highlighter.sameState(before, highlighter.stateAfter(0))).toBe(true)
  replace(0, 1, ['/* c'])
  expect(highlighter.sameState(before, highlighter.stateAfter(0))).toBe(false)
})
