import fc from 'fast-check'
import { createHighlighter, type BundledLanguage, type BundledTheme } from 'shiki'
import { describe, expect, test } from 'vitest'
import { parseColor } from '../../../src/common/css-color.js'
import { listLanguages, listThemes } from '../../../src/formats/syntax/catalog.js'
import { SyntaxContext } from '../../../src/formats/syntax/syntax-context.js'
import type { LineState, Tokenizer } from '../../../src/formats/syntax/tokenizer.js'
import { EMBEDDING, SAMPLES } from './samples.js'

const syntax = new SyntaxContext()

function tokensOf(tokenizer: Tokenizer, lines: string[]): number[][] {
  let state: LineState
  return lines.map((line) => {
    const result = tokenizer.tokenize(line, state)
    state = result.state
    return [...result.tokens]
  })
}

/** The same tokens from Shiki, on Oniguruma itself. */
const shiki = await createHighlighter({ langs: [], themes: [] })
async function shikiTokens(language: string, themeId: string, lines: string[], oracle = shiki): Promise<number[][]> {
  const options = { lang: language as BundledLanguage, theme: themeId as BundledTheme, tokenizeTimeLimit: 0 }
  await Promise.all([oracle.loadLanguage(options.lang), oracle.loadTheme(options.theme)])
  const { foreground } = await syntax.theme(themeId)
  return oracle.codeToTokensBase(lines.join('\n'), options).map((tokens) => {
    const triples: number[] = []
    for (const token of tokens) {
      const color = parseColor(token.color!) === foreground ? 0 : parseColor(token.color!)!
      const style = token.fontStyle!
      if (color !== triples.at(-2) || style !== triples.at(-1))
        triples.push(token.offset - tokens[0].offset, color, style)
    }
    return triples
  })
}

describe("colours equal Shiki's", () => {
  test.each(Object.entries(SAMPLES))('in %s', async (language, lines) => {
    const tokenizer = await syntax.tokenizer(language, 'dark-plus')
    expect(tokensOf(tokenizer, lines)).toEqual(await shikiTokens(language, 'dark-plus', lines))
  })

  test.each(['typescript', 'python', 'c'])('in scrambled %s', async (language) => {
    const tokenizer = await syntax.tokenizer(language, 'dark-plus')
    // Oniguruma's \b knows letters beyond ASCII and JavaScript's does not, so those are left out.
    const pieces = SAMPLES[language].join(' ').match(/\w+|\P{L}/gu)!
    const line = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 20 }).map((parts) => parts.join(''))
    await fc.assert(
      fc.asyncProperty(fc.array(line, { minLength: 1, maxLength: 4 }), async (lines) => {
        expect(tokensOf(tokenizer, lines)).toEqual(await shikiTokens(language, 'dark-plus', lines))
      }),
      { seed: 4, numRuns: 200 },
    )
  })

  test('in every theme', async () => {
    for (const { id } of await listThemes()) {
      const tokenizer = await syntax.tokenizer('python', id)
      expect(tokensOf(tokenizer, SAMPLES.python), id).toEqual(await shikiTokens('python', id, SAMPLES.python))
    }
  })
})

describe('a language inside another', () => {
  test.each(EMBEDDING)('$guest in $host is coloured as Shiki colours it with both loaded', async (sample) => {
    const { host, guest, lines } = sample
    const both = await createHighlighter({ langs: [guest, host], themes: [] })
    const tokens = tokensOf(await new SyntaxContext().tokenizer(host, 'dark-plus'), lines)
    expect(tokens).toEqual(await shikiTokens(host, 'dark-plus', lines, both))
    expect(tokens[sample.line].length).toBeGreaterThan(6)
    both.dispose()
  })

  test('is coloured alike whatever was loaded before', async () => {
    const used = new SyntaxContext()
    for (const { id } of await listLanguages()) tokensOf(await used.tokenizer(id, 'nord'), SAMPLES.typescript)
    for (const [language, lines] of [
      ...EMBEDDING.map(({ host, lines }) => [host, lines] as const),
      ...Object.entries(SAMPLES),
    ]) {
      const fresh = await new SyntaxContext().tokenizer(language, 'nord')
      expect(tokensOf(await used.tokenizer(language, 'nord'), lines), language).toEqual(tokensOf(fresh, lines))
    }
  })

  test('is loaded only when the text reaches it', async () => {
    const context = new SyntaxContext()
    const tokenizer = await context.tokenizer('markdown', 'nord')
    tokensOf(tokenizer, SAMPLES.markdown)
    const before = context.bytes
    tokensOf(tokenizer, ['```cpp', 'int a;'])
    expect(context.bytes - before).toBeGreaterThan(1_000_000)
  })
})

test('an empty line ends a block of HTML in Markdown', async () => {
  const tokenizer = await syntax.tokenizer('markdown', 'github-light')
  expect(tokensOf(tokenizer, ['<div>', '', '# Title'])[2]).toEqual(tokensOf(tokenizer, ['# Title'])[0])
})

test('an unknown theme is refused each time', async () => {
  for (let attempt = 0; attempt < 2; attempt++) {
    await expect(syntax.tokenizer('c', 'sepia')).rejects.toMatchObject({ code: 'unknown_theme' })
  }
})
