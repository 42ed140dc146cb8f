// Whether shaping reaches across the space between two words, by font and by the characters around it.
import { isFreeJoint } from './host'
import { bytes, SPACE } from './line'

const SLOT_BITS = 16
const SLOTS = 1 << SLOT_BITS

/** Each is `font << 33 | characters << 1 | is free`. When half are taken, all are emptied. */
const slots = memory.data(8 * SLOTS)
let taken = 0

/** It looks as far as the painter does: one character each way, or past a word of one. Fonts count from 1. */
export function isFree(font: i32, joint: i32, length: i32): bool {
  const at = bytes + joint
  const before = i32(load<u8>(at - 2))
  const reachesBack = i32(joint > 3) & i32(before !== SPACE) & i32(load<u8>(at - 3) === SPACE)
  const reachesOn = i32(joint + 2 < length) & i32(load<u8>(at, 1) === SPACE)
  const beyond = ((load<u8>(at - 4) & -reachesBack) << 8) | (load<u8>(at, 2) & -reachesOn)
  const key = (u64(font) << 32) | u32((beyond << 16) | (before << 8) | load<u8>(at))
  const home = i32((key * 0x19e3779b97f4a7) >> (64 - SLOT_BITS))
  let slot = home
  for (let known: u64; (known = load<u64>(slots + 8 * slot)) !== 0; slot = (slot + 1) & (SLOTS - 1)) {
    if (known >> 1 === key) return bool(known & 1)
  }
  const answer = isFreeJoint(max(0, joint - 2 - 2 * reachesBack), joint, joint + 1 + 2 * reachesOn)
  if (++taken > SLOTS / 2) {
    memory.fill(slots, 0, 8 * SLOTS)
    taken = 1
    slot = home
  }
  store<u64>(slots + 8 * slot, (key << 1) | u64(answer))
  return answer
}
