import type { Limits } from '../common/limits.js'
import type { Block } from '../presentation/blocks.js'
import type { Theme } from './syntax/theme.js'
import type { Tokenizer } from './syntax/tokenizer.js'

export interface FormatInput {
  text: string
  theme: Theme
  /** The size of the request's font, from which a format's own lengths follow. */
  fontSize: number
  /** No more rows than this will be seen, counted down the page, so a format need not read further. Often infinite. */
  rowsWanted: number
  limits: Limits
  /** For a table, in place of the one that is detected. */
  delimiter?: string
  /** Undefined for a name that no grammar has. */
  tokenizerFor: (language: string) => Promise<Tokenizer | undefined>
}

/** Turns a text into the blocks that show it, top to bottom. Throws `FormatError` if it is not of its kind. */
export type Format = (input: FormatInput) => Block[] | Promise<Block[]>

/** A text does not parse as asked. The message names the cause. */
export class FormatError extends Error {}
