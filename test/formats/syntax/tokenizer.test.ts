import fc from 'fast-check'
import { createHighlighter, type BundledLanguage, type BundledTheme } from 'shiki'
import { describe, expect, test } from 'vitest'
import { parseColor } from '../../../src/common/css-color.js'
import { listThemes } from '../../../src/formats/syntax/catalog.js'
import { createTokenizer } from '../../../src/formats/syntax/textmate.js'
import { loadTheme } from '../../../src/formats/syntax/theme.js'
import { loadTokenizer, type LineState, type Tokenizer } from '../../../src/formats/syntax/tokenizer.js'
import { SAMPLES } from './samples.js'

function pairsOf(tokenizer: Tokenizer, lines: string[]): number[][] {
  let state: LineState
  return lines.map((line) => {
    const result = tokenizer.tokenize(line, state)
    state = result.state
    return [...result.tokens]
  })
}

/** The same pairs from Shiki, on Oniguruma itself. */
const shiki = await createHighlighter({ langs: [], themes: [] })
async function shikiPairs(language: string, themeId: string, lines: string[]): Promise<number[][]> {
  const options = { lang: language as BundledLanguage, theme: themeId as BundledTheme, tokenizeTimeLimit: 0 }
  await Promise.all([shiki.loadLanguage(options.lang), shiki.loadTheme(options.theme)])
  const { foreground } = await loadTheme(themeId)
  return shiki.codeToTokensBase(lines.join('\n'), options).map((tokens) => {
    const pairs: number[] = []
    for (const token of tokens) {
      const color = parseColor(token.color!) === foreground ? 0 : parseColor(token.color!)!
      const style = token.fontStyle!
      if (color !== pairs.at(-2) || style !== pairs.at(-1)) pairs.push(token.offset - tokens[0].offset, color, style)
    }
    return pairs
  })
}

describe("colours equal Shiki's", () => {
  test.each(Object.entries(SAMPLES))('in %s', async (language, lines) => {
    const tokenizer = await loadTokenizer(language, 'dark-plus')
    expect(pairsOf(tokenizer, lines)).toEqual(await shikiPairs(language, 'dark-plus', lines))
  })

  test.each(['typescript', 'python', 'c'])('in scrambled %s', async (language) => {
    const tokenizer = await loadTokenizer(language, 'dark-plus')
    // Oniguruma's \b knows letters beyond ASCII and JavaScript's does not, so those are left out.
    const pieces = SAMPLES[language].join(' ').match(/\w+|\P{L}/gu)!
    const line = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 20 }).map((parts) => parts.join(''))
    await fc.assert(
      fc.asyncProperty(fc.array(line, { minLength: 1, maxLength: 4 }), async (lines) => {
        expect(pairsOf(tokenizer, lines)).toEqual(await shikiPairs(language, 'dark-plus', lines))
      }),
      { seed: 4, numRuns: 200 },
    )
  })

  test('in every theme', async () => {
    for (const { id } of await listThemes()) {
      const tokenizer = await loadTokenizer('python', id)
      expect(pairsOf(tokenizer, SAMPLES.python), id).toEqual(await shikiPairs('python', id, SAMPLES.python))
    }
  })
})

describe('Markdown', () => {
  const fenced = (language: string, line: string) => ['```' + language, line, '```']

  test('colours fenced code in common languages', async () => {
    expect(
      pairsOf(await loadTokenizer('markdown', 'github-light'), fenced('js', 'let a = 1'))[1].length,
    ).toBeGreaterThan(2)
  })

  test('does not change when another language has been loaded', async () => {
    const lines = fenced('lua', 'local a = 1')
    const before = pairsOf(await createTokenizer('markdown', 'github-light'), lines)
    await loadTokenizer('lua', 'github-light')
    expect(pairsOf(await createTokenizer('markdown', 'github-light'), lines)).toEqual(before)
  })

  test('ends a block of HTML at an empty line', async () => {
    const tokenizer = await loadTokenizer('markdown', 'github-light')
    expect(pairsOf(tokenizer, ['<div>', '', '# Title'])[2]).toEqual(pairsOf(tokenizer, ['# Title'])[0])
  })
})

test('an unknown theme is refused each time', async () => {
  for (let attempt = 0; attempt < 2; attempt++) {
    await expect(loadTokenizer('c', 'sepia')).rejects.toMatchObject({ code: 'unknown_theme' })
  }
})
