import { resolveLanguage } from './language.js'
import { loadTheme, type Theme } from './theme.js'
import { loadTokenizer, type Tokenizer } from './tokenizer.js'

/** The grammars and themes that one engine has loaded. */
export class SyntaxContext {
  theme(id: string): Promise<Theme> {
    return loadTheme(id)
  }

  /** `language` is an id, as `resolveLanguage` gives. */
  tokenizer(language: string, themeId: string): Promise<Tokenizer> {
    return loadTokenizer(language, themeId)
  }

  /** For a name that a text gives, as a fence does. Undefined if no grammar has it. */
  async tokenizerNamed(name: string, themeId: string): Promise<Tokenizer | undefined> {
    const language = await resolveLanguage({ language: name }, () => '').catch(() => undefined)
    return language === undefined ? undefined : this.tokenizer(language, themeId)
  }
}
