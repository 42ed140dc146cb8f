import { EncodedTokenMetadata, Registry } from 'shiki/textmate'
import type { IGrammar, IRawTheme, StateStackImpl } from 'shiki/textmate'
import type { LanguageRegistration } from 'shiki/types'
import type { Color } from '../../common/color.js'
import { importGrammars, importTheme, unknownLanguage } from './catalog.js'
import { regexEngine } from './scanner/scanner.js'
import { loadTheme, parseHexColor } from './theme.js'
import type { LineState, TokenizedLine, Tokenizer } from './tokenizer.js'

/** Every line costs time in proportion to the depth that it starts at, so a deeper state is not handed on. */
const MAX_STATE_DEPTH = 400

/** An open rule, with its scopes. */
const FRAME_BYTES = 300

/** Markdown's grammar can embed some sixty others. A fixed few keep it quick to load and the same every time. */
const FENCED_LANGUAGES = 'c css diff go java javascript json python rust shellscript sql typescript yaml'.split(' ')

/** Stands for the default foreground among a theme's colours; being transparent, no real token has it. */
const DEFAULT_FOREGROUND = '#00000000'

/** Each tokenizer has a registry of its own, since a grammar behaves differently once others are registered beside it. */
export async function createTokenizer(language: string, themeId: string): Promise<Tokenizer> {
  const [{ foreground }, theme] = await Promise.all([loadTheme(themeId), tokenTheme(themeId)])
  const ids = language === 'markdown' ? [language, ...FENCED_LANGUAGES] : [language]
  const grammars = [...new Set((await Promise.all(ids.map(importGrammars))).flat())]
  const registry = new Registry({
    theme,
    onigLib: regexEngine,
    loadGrammar: (scope) => grammars.findLast(({ scopeName }) => scopeName === scope),
    getInjections: (scope) => grammars.filter((each) => injectsInto(each, scope)).map(({ scopeName }) => scopeName),
  })
  const root = grammars.find(({ name }) => name === language)
  const grammar = root && registry.loadGrammar(root.scopeName)
  if (!grammar) throw unknownLanguage(language)
  const palette = Array.from(registry.getColorMap(), (hex) => parseHexColor(hex) ?? 0)
  return new TextMateTokenizer(
    grammar,
    palette.map((color) => (color === foreground ? 0 : color)),
  )
}

async function tokenTheme(id: string): Promise<IRawTheme> {
  const { settings, tokenColors } = await importTheme(id)
  const scoped = (settings ?? tokenColors ?? []).filter((rule) => rule.scope)
  return { settings: [{ settings: { foreground: DEFAULT_FOREGROUND } }, ...scoped] }
}

function injectsInto({ injectTo = [] }: LanguageRegistration, scope: string): boolean {
  return injectTo.some((target) => scope === target || scope.startsWith(`${target}.`))
}

class TextMateTokenizer implements Tokenizer {
  constructor(
    private readonly grammar: IGrammar,
    private readonly palette: Color[],
  ) {}

  tokenize(text: string, state: LineState): TokenizedLine {
    const { tokens, ruleStack } = this.grammar.tokenizeLine2(text, (state as StateStackImpl | undefined) ?? null)
    const triples: number[] = []
    for (let index = 0; index < tokens.length; index += 2) {
      const color = this.palette[EncodedTokenMetadata.getForeground(tokens[index + 1])]
      const style = EncodedTokenMetadata.getFontStyle(tokens[index + 1])
      const continues = color === triples.at(-2) && style === triples.at(-1)
      if (index === 0 || (!continues && tokens[index] < text.length)) triples.push(tokens[index], color, style)
    }
    return { tokens: Uint32Array.from(triples), state: ruleStack.depth > MAX_STATE_DEPTH ? state : ruleStack }
  }

  bytesOf(state: LineState, before: LineState): number {
    let bytes = 0
    let shared = (before ?? null) as StateStackImpl | null
    for (let frame = (state ?? null) as StateStackImpl | null; frame; frame = frame.parent) {
      while (shared && shared.depth > frame.depth) shared = shared.parent
      if (frame === shared) break
      bytes += FRAME_BYTES
    }
    return bytes
  }

  sameState(first: LineState, second: LineState): boolean {
    let a = (first ?? null) as StateStackImpl | null
    let b = (second ?? null) as StateStackImpl | null
    if (a && b && !a.equals(b)) return false
    // `equals` overlooks this flag, which decides whether \G matches at the start of the next line.
    for (; a !== b; a = a.parent, b = b.parent) {
      if (!a || !b || a.beginRuleCapturedEOL !== b.beginRuleCapturedEOL) return false
    }
    return true
  }
}
