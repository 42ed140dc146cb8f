declare module 'hyphen' {
  /** Levels, a trie, and the words that are exceptions, each with the places of its hyphens. */
  export type Patterns = [unknown, unknown, Record<string, number[]>?]

  export default function createHyphenator(patterns: Patterns, options: { html: boolean }): (text: string) => string
}
