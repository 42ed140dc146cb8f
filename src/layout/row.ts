/** Chromium lays out in 64ths of a pixel, and lets a row be one of them too long. */
export const FIT_TOLERANCE = 1 / 64

/**
 * How a row's content ends: as it is within the paragraph, shaped apart from what follows, with closing punctuation
 * at half its width, shaped apart and with a hyphen, or cut short with an ellipsis.
 */
export type Ending = 'plain' | 'reshaped' | 'trimmed' | 'hyphen' | 'ellipsis'

/** A piece of a paragraph. Whatever the break does to its characters is said here, and not done to the measurement. */
export class Row {
  /** What justification adds to its width, which includes it. */
  stretch = 0
  top = 0
  height = 0
  /** How far below its top the baseline lies. */
  ascent = 0

  constructor(
    readonly start: number,
    readonly end: number,
    /** Where the white space that hangs past it begins. */
    readonly contentEnd: number,
    readonly indent: number,
    /** Of the text up to `contentEnd`, with a hyphen or an ellipsis. */
    public width: number,
    readonly ending: Ending,
  ) {}
}
