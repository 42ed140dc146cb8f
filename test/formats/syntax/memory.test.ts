import { expect, test } from 'vitest'
import { listLanguages } from '../../../src/formats/syntax/catalog.js'
import { Highlighter } from '../../../src/formats/syntax/highlighter.js'
import { SyntaxContext } from '../../../src/formats/syntax/syntax-context.js'
import type { LineState } from '../../../src/formats/syntax/tokenizer.js'
import { held } from '../../support/memory.js'
import { SAMPLES } from './samples.js'

function expectHonest(counted: number, measured: number) {
  expect(counted / measured).toBeGreaterThan(0.8)
  expect(counted / measured).toBeLessThan(2)
}

const syntax = new SyntaxContext()
const word = (line: number) => `w${line}`.padEnd(1800, 'x')

test.each<[string, string, number, (line: number) => string]>([
  ['short lines', 'typescript', 12_000, (line) => SAMPLES.typescript[line % SAMPLES.typescript.length]],
  ['long lines of many tokens', 'json', 400, (line) => `[${`${line}, `.repeat(300)}`],
  ['long lines that open many rules', 'json', 400, (line) => (line % 2 ? ']' : '[').repeat(300)],
  ['long delimiters', 'shellscript', 2000, (line) => (line % 2 ? word(line - 1) : `cat <<${word(line)}`)],
  ['long names of scopes', 'html', 2000, (line) => (line % 2 ? '>' : `<a b="c" data-${word(line)}="`)],
])('a highlighter counts what it holds for %s', async (_, language, lineCount, lineText) => {
  const tokenizer = await syntax.tokenizer(language, 'nord')
  const highlighters = [new Highlighter(tokenizer, { lineCount, lineText })]
  for (let line = lineCount - 1; line >= 0; line--) highlighters[0].tokensOf(line)
  const [counted, before] = [highlighters[0].bytes, held()]
  highlighters.pop()
  expectHonest(counted, before - held())
})

test('a context counts what it holds, and that is bounded with every language loaded', async () => {
  const before = held()
  const context = new SyntaxContext()
  for (const { id } of await listLanguages()) {
    const tokenizer = await context.tokenizer(id, 'nord')
    for (const lines of Object.values(SAMPLES)) {
      lines.reduce<LineState>((state, line) => tokenizer.tokenize(line, state).state, undefined)
    }
  }
  const measured = held() - before
  expectHonest(context.bytes, measured)
  expect(context.bytes).toBeLessThan(64e6)
})
