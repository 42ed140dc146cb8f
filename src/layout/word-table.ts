// The memory in which words and their segments are remembered. `WordCache` writes it and the `words` kernel searches
// it, so this file is both TypeScript and AssemblyScript.

/** A word is the text between two joints, with its spaces. A paragraph with a longer one is measured whole. */
export const MAX_WORD = 96
/** How many units of a paragraph are searched at a time. */
export const WINDOW = 1 << 13
/** How far from a joint a character can bear on it. */
export const JOINT_REACH = 4

export const PAGES = 80
export const WORD_SLOTS = 1 << 17
export const JOINT_SLOTS = 1 << 15

// Where each part starts, in bytes. The compiler takes the first 1,024 to be unused.
/** A `Search`. */
export const SEARCH = 1024
/** `MAX_WORD` units of ones, and then zeros, for cutting words out of vectors. */
export const MASKS = SEARCH + 128
/** The window's units. */
export const TEXT = MASKS + 2 * MAX_WORD + 64
/** The records of the segments found so far. */
export const FOUND = TEXT + 2 * WINDOW + 64
/** Each holds an entry, or 0. */
export const WORDS = FOUND + 4 * WINDOW
/** Each is three integers: the style and whether the joint is free, the two characters at it, and two further ones. */
export const JOINTS = WORDS + 4 * WORD_SLOTS
export const ENTRIES = JOINTS + 12 * JOINT_SLOTS

/** An entry is four integers, two widths in ems, the word's units and its records. It is named by its index in floats. */
export enum Entry {
  Style,
  Length,
  /** Of its records. */
  Count,
  Scripts,
}
export const WIDTH = 2
export const WIDEST = 3
export const HEADER = 4

/** How far a search has come. It starts like an entry, with the totals of the words that it has passed. */
export enum Search {
  WordStart = 2 * HEADER,
  /** The unit to look at next. */
  Next,
  /** The text that has to be measured before it can go on, and the index of the integer that takes the answer. */
  UnknownStart,
  UnknownEnd,
  Slot,
}

export enum Stop {
  /** The window has no more whole words. */
  End,
  /** The words depend on each other. */
  Inseparable,
  UnknownJoint,
  UnknownWord,
}

/** The floats in a record, and in one that is not as wide at an end of a row as within one. */
export const SHORT_RECORD = 3
export const LARGEST_RECORD = 6
/** The trait of such a record. */
export const ADJUSTED = 32
