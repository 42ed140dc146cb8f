// The form that a grammar's regular expressions are compiled to. The build writes it and the `patterns` kernel runs it,
// so this file is both TypeScript and AssemblyScript.

// Characters fall into slots: one for each in ASCII, one for all the others, and one for what lies off either end.
export const BEYOND_ASCII = 128
export const EDGE = 129
export const SLOT_COUNT = 130

// A set is a byte for each slot: 0 if no character of the slot is in it, or else one of these.
export const ALL_IN_SET = 1
export const SOME_IN_SET = 2

/** How many characters other than blanks a program's header foretells. */
export const PREFIX_LENGTH = 3

/** A program starts with these words. Sets are named by their offset from the first of the grammar's. */
export enum Header {
  /** How far on the grammar's sets lie. */
  SetsOffset,
  /** `ProgramFlag`s. */
  Flags,
  /** The set of what can stand before a match, and then one for each place in the prefix. */
  Sets,
  Length = 6,
}

/** The four bits below these say for which combinations of `Anchor`s a program is the one to run. */
export enum ProgramFlag {
  CanStartBlank = 16,
  /** It matches only where the search starts. */
  Sticky = 32,
  /** It sees nothing before where the search starts. */
  Clipped = 64,
}

/** Which of `\A` and `\G` can match in a search. */
export enum Anchor {
  TextStart = 1,
  SearchStart = 2,
}

/**
 * An instruction is a word with one of these in its low bits, and its operand from bit 8 up. Further words are listed
 * after the operand. Jumps count bytes from the start of the instruction.
 */
export enum Op {
  /** Set. Takes a character. */
  Take,
  /** Set. The next character must be in it. */
  Peek,
  PeekNot,
  /** Set; least; most. Takes all that it can. */
  TakeAll,
  /** As TakeAll; set of what can follow. Gives characters back one by one. */
  Span,
  /** Jump; set that going on needs; set that the jump needs. Goes on, and jumps if that fails. */
  Branch,
  Jump,
  /** Register. It gets the position. */
  Save,
  Clear,
  /** Register; another. The first gets the second's value, if that has one. */
  Copy,
  /** Register. Fails at the position that it holds, so that a loop cannot go round on nothing. */
  Progress,
  /** Depth. Notes the position and the open choices. */
  Mark,
  /** Depth. Drops the choices opened since the mark. */
  Commit,
  /** Depth. Commits, and returns to the mark's position. */
  Rewind,
  /** Depth. Commits, and fails. */
  Reject,
  /** 1 for `\b`, 0 for `\B`. */
  Boundary,
  /** Group. Takes its text again. */
  Reference,
  /** Group of the match that opened the rule. Takes its text. */
  Quote,
  Match,
}

export const OP_BITS = 63
export const IGNORE_CASE = 64
/** The instruction reads leftward, as in a lookbehind. */
export const BACKWARD = 128

/** Group n starts at register 2n and ends at the next. */
export const REGISTER_COUNT = 2048
export const MAX_MARK_DEPTH = 64
export const MAX_QUOTED_GROUP = 15

/** A longer line is left plain, and the line after it starts in the state that it started in. */
export const MAX_LINE_LENGTH = 2000

// What a search gives when it finds no pattern.
export const NO_MATCH = -1
export const OUT_OF_STEPS = -2
