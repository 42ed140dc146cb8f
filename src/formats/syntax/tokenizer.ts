/** What a line hands to the next: the constructs still open at its end. Undefined before the first line. */
export type LineState = object | undefined

/** The bits of a token's font style. */
export const ITALIC = 1
export const BOLD = 2

export interface TokenizedLine {
  /** Triples of a start column, a Color and font style bits, from column 0. Colour 0 is the default foreground. */
  tokens: Uint32Array
  state: LineState
  /** The line was too long or too costly. It is one plain token, and the state is the one before it. */
  isSkipped?: boolean
}

/** One language in one theme. */
export interface Tokenizer {
  tokenize(text: string, state: LineState): TokenizedLine
  sameState(a: LineState, b: LineState): boolean
  /** The memory that `state` holds and does not share with `before`, the state of the line before. */
  bytesOf(state: LineState, before: LineState): number
}
