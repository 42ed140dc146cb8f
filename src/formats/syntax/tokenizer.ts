import { LRUCache } from 'lru-cache'

/** What a line hands to the next: the constructs still open at its end. Undefined before the first line. */
export type LineState = object | undefined

export interface TokenizedLine {
  /** Pairs of a start column and a Color, from column 0. Colour 0 is the default foreground. */
  colors: Uint32Array
  state: LineState
}

/** One language in one theme. */
export interface Tokenizer {
  tokenize(text: string, state: LineState): TokenizedLine
  sameState(a: LineState, b: LineState): boolean
}

const tokenizers = new LRUCache<string, Promise<Tokenizer>>({ max: 24 })

/** `language` is an id, as `resolveLanguage` gives. */
export function loadTokenizer(language: string, themeId: string): Promise<Tokenizer> {
  const key = `${language} ${themeId}`
  let tokenizer = tokenizers.get(key)
  if (!tokenizer) {
    tokenizer = import('./textmate.js').then(({ createTokenizer }) => createTokenizer(language, themeId))
    tokenizers.set(key, tokenizer)
    tokenizer.catch(() => tokenizers.delete(key))
  }
  return tokenizer
}
