// Finds the earliest match among many programs; of two at one place, that of the first. Rather than search the line
// with each, it walks the line and runs only those whose headers allow the characters around.
import { EDGE, Header, NO_MATCH, OUT_OF_STEPS, PREFIX_LENGTH, ProgramFlag, SLOT_COUNT } from './bytecode'
import { slots } from './line'
import { registers, run } from './run'

// A block indexes up to 32 programs, with a bit for each in all of its masks. These are the offsets of its parts.
export const BLOCK_PROGRAMS = 32
const PROGRAMS = 0
const BY_ANCHORS = PROGRAMS + 4 * BLOCK_PROGRAMS
const CAN_START_BLANK = BY_ANCHORS + 4 * 4
const STICKY = CAN_START_BLANK + 4
const CLIPPED = STICKY + 4
/** For each set of a header, a mask for each slot. */
const BY_SLOT = CLIPPED + 4
const SET_BYTES = 4 * SLOT_COUNT
export const BLOCK_BYTES = BY_SLOT + (1 + PREFIX_LENGTH) * SET_BYTES

/** The addresses of the blocks to search, which the caller writes. */
export const blocks = memory.data(4 * 1024, 4)

/** Makes a program the one at `index` in a block that began as zeros. */
export function addProgram(block: usize, index: i32, program: usize): void {
  const sets = program + load<usize>(program, 4 * Header.SetsOffset)
  const flags = load<i32>(program, 4 * Header.Flags)
  store<usize>(block + PROGRAMS + 4 * index, program)
  // The flags are in the order of their masks.
  for (let flag = 0; flag <= ctz<i32>(ProgramFlag.Clipped); flag++) {
    include(block + BY_ANCHORS + 4 * flag, index, (flags & (1 << flag)) !== 0)
  }
  for (let place = 0; place <= PREFIX_LENGTH; place++) {
    const set = sets + load<usize>(program + 4 * (Header.Sets + place))
    const masks = block + BY_SLOT + place * SET_BYTES
    for (let slot = 0; slot < SLOT_COUNT; slot++) include(masks + 4 * slot, index, load<u8>(set + slot) !== 0)
  }
}

function include(mask: usize, index: i32, isIncluded: bool): void {
  store<u32>(mask, load<u32>(mask) | (u32(isIncluded) << index))
}

/** The first place from `at` on that is not a blank. It stays at the end. */
function skipBlanks(at: i32, end: i32): i32 {
  if (at >= end) return end
  while (load<u8>(slots + at) === 32 || load<u8>(slots + at) === 9) at++
  return at
}

function runClipped(program: usize, at: i32, start: i32): i32 {
  const hidden = load<u8>(slots + start - 1)
  store<u8>(slots + start - 1, EDGE)
  const end = run(program, at)
  store<u8>(slots + start - 1, hidden)
  return end
}

function walk(blockCount: i32, start: i32, end: i32, anchors: i32): i32 {
  let firstAt = -1
  let first = 0
  let second = 0
  let third = 0
  for (let at = start; at <= end; at++) {
    if (at > firstAt) {
      firstAt = inline.always(skipBlanks(at, end))
      const secondAt = inline.always(skipBlanks(firstAt + 1, end))
      first = 4 * i32(load<u8>(slots + firstAt))
      second = 4 * i32(load<u8>(slots + secondAt))
      third = 4 * i32(load<u8>(slots + inline.always(skipBlanks(secondAt + 1, end))))
    }
    const before = 4 * i32(load<u8>(slots + at - 1))
    for (let number = 0; number < blockCount; number++) {
      const block = load<usize>(blocks + 4 * number)
      let candidates =
        load<u32>(block + 4 * anchors, BY_ANCHORS) &
        load<u32>(block + before, BY_SLOT) &
        load<u32>(block + first, BY_SLOT + SET_BYTES) &
        load<u32>(block + second, BY_SLOT + 2 * SET_BYTES) &
        load<u32>(block + third, BY_SLOT + 3 * SET_BYTES)
      if (at < firstAt) candidates &= load<u32>(block, CAN_START_BLANK)
      if (at > start) candidates &= ~load<u32>(block, STICKY)
      for (; candidates !== 0; candidates &= candidates - 1) {
        const index = ctz(candidates)
        const program = load<usize>(block + 4 * index, PROGRAMS)
        const matchEnd = load<u32>(block, CLIPPED) & (1 << index) ? runClipped(program, at, start) : run(program, at)
        if (matchEnd === NO_MATCH) continue
        if (matchEnd === OUT_OF_STEPS) return OUT_OF_STEPS
        store<i32>(registers, at)
        store<i32>(registers, matchEnd, 4)
        return number * BLOCK_PROGRAMS + index
      }
    }
  }
  return NO_MATCH
}

/** Searches as if the line stopped at `end`. Gives the program's place among all in the blocks, and sets the registers. */
export function search(blockCount: i32, start: i32, end: i32, anchors: i32): i32 {
  const hidden = load<u8>(slots + end)
  store<u8>(slots + end, EDGE)
  const found = walk(blockCount, start, end, anchors)
  store<u8>(slots + end, hidden)
  return found
}
