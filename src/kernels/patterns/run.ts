// A backtracking matcher with JavaScript's rules for regular expressions.
import {
  ALL_IN_SET,
  BACKWARD,
  BEYOND_ASCII,
  EDGE,
  Header,
  IGNORE_CASE,
  MAX_MARK_DEPTH,
  NO_MATCH,
  Op,
  OP_BITS,
  OUT_OF_STEPS,
  REGISTER_COUNT,
  SOME_IN_SET,
} from './bytecode'
import { setHas } from './host'
import { codes, quoteAt, slots } from './line'

const STACK_BYTES = 1 << 20
const ANSWER_COUNT = 4096

/** Each is -1 unless the last match set it. */
export const registers = memory.data(4 * REGISTER_COUNT, 4)
memory.fill(registers, 0xff, 4 * REGISTER_COUNT)

/** Ways yet to try: an instruction, a position, the last position to try it at, and the trail's top. */
const CHOICE_BYTES = 16
const choices = memory.data(STACK_BYTES, 4)

/** Pairs of a register's address and its former value. */
const trail = memory.data(STACK_BYTES, 4)
let trailTop = trail

/** Pairs of the top of the choices and a position. */
const marks = memory.data(8 * MAX_MARK_DEPTH, 4)

/** What the host has said: a set's address, and a code point with the answer below it. */
const answers = memory.data(8 * ANSWER_COUNT, 4)

let stepsLeft = 0

export function allowSteps(steps: i32): void {
  stepsLeft = steps
}

function askHost(sets: usize, set: i32, code: i32): bool {
  const answer = answers + 8 * ((i32(sets) + 31 * set + code) & (ANSWER_COUNT - 1))
  if (load<usize>(answer) !== sets + set || load<i32>(answer, 4) >> 1 !== code) {
    store<i32>(answer, (code << 1) | i32(setHas(sets, set, code)), 4)
    store<usize>(answer, sets + set)
  }
  return (load<i32>(answer, 4) & 1) === 1
}

function mayHold(set: usize, at: i32): i32 {
  return load<u8>(set + load<u8>(slots + at))
}

function holds(sets: usize, set: i32, at: i32): bool {
  const share = inline.always(mayHold(sets + set, at))
  return share === ALL_IN_SET || (share === SOME_IN_SET && askHost(sets, set, load<i32>(codes + 4 * at)))
}

function isLetter(code: i32): bool {
  return u32((code | 32) - 97) < 26
}

function isWord(at: i32, instruction: i32): bool {
  const slot = i32(load<u8>(slots + at))
  if (slot === BEYOND_ASCII && instruction & IGNORE_CASE) {
    // The long s and the kelvin sign are cases of ASCII letters.
    const code = load<i32>(codes + 4 * at)
    return code === 0x17f || code === 0x212a
  }
  return inline.always(isLetter(slot)) || u32(slot - 48) < 10 || slot === 95
}

/** The position past `length` code points that must be those at `text`, or -1. */
function takeText(text: usize, length: i32, at: i32, instruction: i32): i32 {
  const isBackward = (instruction & BACKWARD) !== 0
  for (let count = 0; count < length; count++) {
    const place = isBackward ? at - 1 - count : at + count
    if (load<u8>(slots + place) === EDGE) return -1
    const wanted = load<i32>(text + 4 * (isBackward ? length - 1 - count : count))
    const difference = wanted ^ load<i32>(codes + 4 * place)
    if (difference !== 0 && !(difference === 32 && instruction & IGNORE_CASE && isLetter(wanted))) return -1
  }
  return isBackward ? at - length : at + length
}

function assign(register: i32, value: i32): void {
  const address = registers + 4 * register
  store<usize>(trailTop, address)
  store<i32>(trailTop, load<i32>(address), 4)
  trailTop += 8
  store<i32>(address, value)
}

function undoTo(top: usize): void {
  while (trailTop > top) {
    trailTop -= 8
    store<i32>(load<usize>(trailTop), load<i32>(trailTop, 4))
  }
}

function openChoice(top: usize, next: usize, at: i32, last: i32): usize {
  store<usize>(top, next)
  store<i32>(top, at, 4)
  store<i32>(top, last, 8)
  store<usize>(top, trailTop, 12)
  return top + CHOICE_BYTES
}

/** The end of a match that starts exactly at `at`, or NO_MATCH or OUT_OF_STEPS. */
export function run(program: usize, at: i32): i32 {
  const sets = program + load<usize>(program, 4 * Header.SetsOffset)
  let next = program + 4 * Header.Length
  let top = choices
  inline.always(undoTo(trail))
  // A case that succeeds continues the loop, and one that fails breaks out of the switch.
  while (true) {
    const instruction = load<i32>(next)
    const operand = instruction >> 8
    // From the position to the character that is read next: 0, or -1 when reading backward.
    const ahead = (instruction << 24) >> 31
    next += 4
    const op: Op = instruction & OP_BITS
    switch (op) {
      case Op.Take:
        if (!inline.always(holds(sets, operand, at + ahead))) break
        at += ahead | 1
        continue
      case Op.Peek:
        if (inline.always(holds(sets, operand, at + ahead))) continue
        break
      case Op.PeekNot:
        if (inline.always(holds(sets, operand, at + ahead))) break
        continue
      case Op.TakeAll:
      case Op.Span: {
        const step = ahead | 1
        const start = at
        const least = start + step * load<i32>(next)
        const most = start + step * load<i32>(next, 4)
        next += 8
        while (at !== most && inline.always(holds(sets, operand, at + ahead))) at += step
        if ((at - least) * step < 0) break
        stepsLeft -= ((at - start) * step) >> 2
        if (op === Op.TakeAll) continue
        const follow = sets + load<i32>(next)
        next += 4
        // Only positions at which the rest can begin are worth coming back to.
        while (at !== least && !inline.always(mayHold(follow, at + ahead))) at -= step
        let last = least
        while (last !== at && !inline.always(mayHold(follow, last + ahead))) last += step
        if (top >= choices + STACK_BYTES) return OUT_OF_STEPS
        if (last !== at) top = inline.always(openChoice(top, next, at - step, last))
        continue
      }
      case Op.Branch: {
        const slot = sets + load<u8>(slots + at + ahead)
        const target = next - 4 + operand
        const canJump = load<u8>(slot + load<i32>(next, 4)) !== 0
        // No loop goes round without coming here, and no one turn fills half of the trail.
        if (top >= choices + STACK_BYTES || trailTop >= trail + STACK_BYTES / 2) return OUT_OF_STEPS
        if (load<u8>(slot + load<i32>(next)) !== 0) {
          if (canJump) top = inline.always(openChoice(top, target, at, at))
          next += 8
        } else if (canJump) next = target
        else break
        continue
      }
      case Op.Jump:
        next += operand - 4
        continue
      case Op.Save:
        inline.always(assign(operand, at))
        continue
      case Op.Clear:
        if (load<i32>(registers + 4 * operand) >= 0) assign(operand, -1)
        continue
      case Op.Copy: {
        const value = load<i32>(registers + 4 * load<i32>(next))
        if (value >= 0) assign(operand, value)
        next += 4
        continue
      }
      case Op.Progress:
        if (load<i32>(registers + 4 * operand) === at) break
        continue
      case Op.Mark:
        store<usize>(marks + 8 * operand, top)
        store<i32>(marks + 8 * operand, at, 4)
        continue
      case Op.Commit:
        top = load<usize>(marks + 8 * operand)
        continue
      case Op.Rewind:
        top = load<usize>(marks + 8 * operand)
        at = load<i32>(marks + 8 * operand, 4)
        continue
      case Op.Reject:
        top = load<usize>(marks + 8 * operand)
        break
      case Op.Boundary: {
        const isAfterWord = inline.always(isWord(at - 1, instruction))
        if (i32(isAfterWord !== inline.always(isWord(at, instruction))) === operand) continue
        break
      }
      case Op.Reference: {
        const start = load<i32>(registers + 8 * operand)
        const end = load<i32>(registers + 8 * operand, 4)
        if (start >= 0 && end >= 0) at = takeText(codes + 4 * start, end - start, at, instruction)
        if (at < 0) break
        continue
      }
      case Op.Quote:
        at = takeText(quoteAt(operand) + 4, load<i32>(quoteAt(operand)), at, instruction)
        if (at < 0) break
        continue
      case Op.Match:
        return at
    }
    if (--stepsLeft < 0) return OUT_OF_STEPS
    if (top === choices) return NO_MATCH
    const choice = top - CHOICE_BYTES
    next = load<usize>(choice)
    at = load<i32>(choice, 4)
    const last = load<i32>(choice, 8)
    if (at === last) top = choice
    else store<i32>(choice, at < last ? at + 1 : at - 1, 4)
    inline.always(undoTo(load<usize>(choice, 12)))
  }
}
