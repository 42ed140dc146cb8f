const THEME = 'github-light'

/** Gives a function from a request to its runs, `{text, color}`, coloured by Shiki if the setup names a regex engine. */
export async function loadHighlighter({ shiki }) {
  if (!shiki) return ({ text, color }) => [{ text, color }]
  const { createHighlighter, createJavaScriptRegexEngine, createOnigurumaEngine } = await import('shiki')
  const engine = shiki === 'javascript' ? createJavaScriptRegexEngine() : createOnigurumaEngine(import('shiki/wasm'))
  const highlighter = await createHighlighter({ langs: [], themes: [THEME], engine })
  const loaded = {}
  return async ({ text, language }) => {
    await (loaded[language] ??= highlighter.loadLanguage(language))
    const runs = []
    for (const tokens of highlighter.codeToTokensBase(text, { lang: language, theme: THEME, tokenizeTimeLimit: 0 })) {
      for (const { content, color } of [...tokens, { content: '\n' }]) {
        // Each run costs the renderer a node, so neighbours that look alike are joined.
        const last = runs.at(-1)
        if (last && (last.color === color || content.trim() === '')) last.text += content
        else runs.push({ text: content, color })
      }
    }
    return runs
  }
}
