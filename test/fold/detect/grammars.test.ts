// The grammars that colour a language are the oracle for what its strings and comments are.
import { createHighlighter, type BundledLanguage } from 'shiki'
import { expect, test } from 'vitest'
import { FOLD_RULES, foldRulesOf } from '../../../src/fold/detect/languages/index.js'
import { firstFrame, Lexer, type Pair } from '../../../src/fold/detect/lexer.js'
import { SAMPLES } from '../samples.js'
import { detect } from './detect.js'

const highlighter = await createHighlighter({ langs: [], themes: [] })

type Kind = 'code' | 'string' | 'comment'

function kindOf(scopes: string[]): Kind {
  let kind: Kind = 'code'
  for (const scope of scopes.slice(1).flatMap((each) => each.split(' '))) {
    if (/^(punctuation\.definition\.)?comment/.test(scope)) return 'comment'
    if (/^string.*heredoc|^string.unquoted.block/.test(scope)) return 'string'
    if (/^string\.(unquoted\.(plain|argument)|other\.math)/.test(scope)) continue
    if (
      /^(string|punctuation\.definition\.string|constant\.character|meta\.jsx\.children|variable\.parameter\.url)/.test(
        scope,
      )
    )
      kind = 'string'
    else if (/^(meta\.(embedded|template\.expression|interpolation|tag)|punctuation\.section\.embedded)/.test(scope))
      kind = 'code'
  }
  return kind
}

/** What the folds of a line depend on: whether it begins in a comment or a string, and how far its brackets nest. */
function describeLine(text: string, beginsInLiteral: boolean, brackets: string[] | undefined): string {
  const nesting = ['()', '[]', '{}'].map(([open, close]) =>
    (brackets ?? []).reduce((sum, each) => sum + Number(each === open) - Number(each === close), 0),
  )
  return `${beginsInLiteral ? 'literal' : 'code'} ${nesting.join()} ${text}`
}

class WatchedLexer extends Lexer {
  brackets: string[] = []

  override open(type: Pair, name: string, column = this.start): void {
    if (type === 'bracket') this.brackets.push(this.text[column])
    super.open(type, name, column)
  }

  override close(type: Pair, name: string, column = this.start): void {
    if (type === 'bracket') this.brackets.push(name)
    super.close(type, name, column)
  }
}

test('every language that has rules has a sample', () => {
  expect(SAMPLES.map(([language]) => language).sort()).toEqual([...FOLD_RULES.keys()].sort())
})

const isMarkdown = (language: string) => foldRulesOf(language).mode === foldRulesOf('markdown').mode

test.each(SAMPLES.filter(([language]) => !isMarkdown(language)))(
  '%s is read as its grammar reads it',
  async (language, sample) => {
    await highlighter.loadLanguage(language as BundledLanguage)
    const grammar = highlighter.getLanguage(language)
    const { mode, bracketsFold } = foldRulesOf(language)
    const lexer = new WatchedLexer(firstFrame(mode))
    const [ours, theirs]: string[][] = [[], []]
    let stack: Parameters<typeof grammar.tokenizeLine>[1] = null
    let endedIn: Kind = 'code'
    for (const text of sample.split('\n')) {
      const { tokens, ruleStack } = grammar.tokenizeLine(text, stack)
      const scopesAt = (column: number) => tokens.find(({ endIndex }) => column < endIndex)!.scopes
      lexer.brackets = []
      const { role, column } = lexer.readLine(text)
      if (role !== 'blank') {
        const first = kindOf(scopesAt(column))
        const isJsxText = scopesAt(column).some((scope) => scope.startsWith('meta.jsx.children'))
        const inCode = text.split('').filter((_, at) => kindOf(scopesAt(at)) === 'code')
        const beginsInLiteral = first === 'comment' || (first === 'string' && endedIn === 'string' && !isJsxText)
        theirs.push(describeLine(text, beginsInLiteral, bracketsFold ? inCode : undefined))
        ours.push(describeLine(text, role !== 'code' && role !== 'import', bracketsFold ? lexer.brackets : undefined))
      }
      stack = ruleStack
      endedIn = kindOf(grammar.tokenizeLine(`${' '.repeat(8)}~`, stack).tokens.at(-1)!.scopes)
    }
    expect(ours).toEqual(theirs)
  },
)

test.each(SAMPLES.filter(([language]) => isMarkdown(language)))(
  '%s has the headings that its grammar has',
  async (language, sample) => {
    await highlighter.loadLanguage(language as BundledLanguage)
    const grammar = highlighter.getLanguage(language)
    let stack: Parameters<typeof grammar.tokenizeLine>[1] = null
    const lines = sample.split('\n')
    const headings = [...lines.keys()].filter((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(lines[line], stack)
      stack = ruleStack
      return lines[line].startsWith('#') && tokens[0].scopes.some((scope) => scope.includes('heading'))
    })
    const starts = detect(language, sample)
      .filter(({ kind }) => kind === 'region')
      .map(({ startLine }) => startLine)
    expect(starts.filter((line) => lines[line].startsWith('#'))).toEqual(headings)
  },
)
