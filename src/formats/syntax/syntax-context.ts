import { LRUCache } from 'lru-cache'
import { unknownLanguage, unknownTheme } from './catalog.js'
import { resolveLanguage } from './language.js'
import { readCatalog, readTheme, type Catalog, type StyleRule } from './tables.js'
import type { Grammars } from './textmate/grammars.js'
import type { TextMateTokenizer } from './textmate/textmate-tokenizer.js'
import type { Theme } from './theme.js'
import type { Tokenizer } from './tokenizer.js'

const MAX_TOKENIZERS = 32

/** What V8 takes for a scope that a theme names, with its rules. */
const STYLE_BYTES = 400

interface LoadedTheme {
  theme: Theme
  styles: Map<string, StyleRule[]>
}

/** The grammars and themes that one engine has loaded. The catalogue bounds them. */
export class SyntaxContext {
  private catalog: Catalog | undefined
  private grammars: Grammars | undefined
  private readonly themes = new Map<string, LoadedTheme>()
  private readonly tokenizers = new LRUCache<string, TextMateTokenizer>({ max: MAX_TOKENIZERS })

  get bytes(): number {
    let bytes = this.grammars?.bytes ?? 0
    for (const { styles } of this.themes.values()) bytes += styles.size * STYLE_BYTES
    for (const tokenizer of this.tokenizers.values()) bytes += tokenizer.bytes
    return bytes
  }

  theme(id: string): Promise<Theme> {
    return new Promise((resolve) => resolve(this.loadTheme(id).theme))
  }

  /** `language` is an id, as `resolveLanguage` gives. */
  async tokenizer(language: string, themeId: string): Promise<Tokenizer> {
    const key = `${language} ${themeId}`
    let tokenizer = this.tokenizers.get(key)
    if (!tokenizer) this.tokenizers.set(key, (tokenizer = await this.loadTokenizer(language, themeId)))
    return tokenizer
  }

  /** For a name that a text gives, as a fence does. Undefined if no grammar has it. */
  async tokenizerNamed(name: string, themeId: string): Promise<Tokenizer | undefined> {
    const language = await resolveLanguage({ language: name }, () => '').catch(() => undefined)
    return language === undefined ? undefined : this.tokenizer(language, themeId)
  }

  private loadTheme(id: string): LoadedTheme {
    let loaded = this.themes.get(id)
    if (!loaded) {
      if (!(this.catalog ??= readCatalog()).themes.some((theme) => theme.id === id)) throw unknownTheme(id)
      const { theme, styles } = readTheme(id)
      this.themes.set(id, (loaded = { theme, styles: new Map(styles) }))
    }
    return loaded
  }

  private async loadTokenizer(language: string, themeId: string): Promise<TextMateTokenizer> {
    const { styles } = this.loadTheme(themeId)
    const { languages, grammars } = (this.catalog ??= readCatalog())
    if (!languages.some(({ id }) => id === language)) throw unknownLanguage(language)
    const [{ Grammars }, { TextMateTokenizer }] = await Promise.all([
      import('./textmate/grammars.js'),
      import('./textmate/textmate-tokenizer.js'),
    ])
    this.grammars ??= new Grammars(grammars)
    return new TextMateTokenizer(this.grammars.language(language), styles)
  }
}
