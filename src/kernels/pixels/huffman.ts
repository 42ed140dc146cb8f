import { add, clear, get, put } from '../table'

const MAX_SYMBOLS = 288

/** The symbols in use, rarest first, each as `count << 9 | symbol`. */
const leaves = memory.data(4 * MAX_SYMBOLS)
const weights = memory.data(8 * MAX_SYMBOLS)
const parents = memory.data(8 * MAX_SYMBOLS)
const depths = memory.data(8 * MAX_SYMBOLS)
const nextCodes = memory.data(4 * 17)

function sortLeaves(counts: usize, symbols: i32): i32 {
  let used = 0
  for (let symbol = 0; symbol < symbols; symbol++) {
    // Decoders want a complete code, which takes two symbols.
    if (get(counts, symbol) === 0 && symbol >= 2) continue
    put(leaves, used++, (get(counts, symbol) << 9) | symbol)
  }
  // Shell's sort.
  for (let gap = 40; gap > 0; gap /= 3) {
    for (let next = gap; next < used; next++) {
      const leaf = get(leaves, next)
      let at = next
      for (; at >= gap && get(leaves, at - gap) > leaf; at -= gap) put(leaves, at, get(leaves, at - gap))
      put(leaves, at, leaf)
    }
  }
  return used
}

/** Fills `depths`, counting no leaf as lighter than `least`, and returns the greatest. */
function growTree(used: i32, least: i32): i32 {
  for (let leaf = 0; leaf < used; leaf++) put(weights, leaf, max(least, get(leaves, leaf) >> 9))
  const root = 2 * used - 2
  // Joined nodes come in ascending order too, so the lightest is always at the head of one of two queues.
  for (let node = used, leaf = 0, joined = used; node <= root; node++) {
    put(weights, node, 0)
    for (let child = 0; child < 2; child++) {
      const takesLeaf = leaf < used && (joined === node || get(weights, leaf) <= get(weights, joined))
      const lightest = takesLeaf ? leaf++ : joined++
      put(parents, lightest, node)
      add(weights, node, get(weights, lightest))
    }
  }
  let deepest = 0
  put(depths, root, 0)
  for (let node = root - 1; node >= 0; node--) {
    put(depths, node, get(depths, get(parents, node)) + 1)
    deepest = max(deepest, get(depths, node))
  }
  return deepest
}

/** Replaces each symbol's count by its canonical code of RFC 1951, as `bits in writing order << 4 | length`. */
export function toCodes(table: usize, symbols: i32, longest: i32): void {
  const used = sortLeaves(table, symbols)
  // Counting the rarest symbols as commoner makes the tree shallower, at almost no cost in size.
  for (let least = 1; growTree(used, least) > longest;) least *= 4
  clear(nextCodes, 17)
  for (let leaf = 0; leaf < used; leaf++) {
    put(table, get(leaves, leaf) & 511, get(depths, leaf))
    add(nextCodes, get(depths, leaf) + 1, 1)
  }
  for (let length = 1; length <= longest; length++) {
    put(nextCodes, length, (get(nextCodes, length - 1) + get(nextCodes, length)) << 1)
  }
  for (let symbol = 0; symbol < symbols; symbol++) {
    const length = get(table, symbol)
    if (length === 0) continue
    let reversed = 0
    for (let bit = 0; bit < length; bit++) reversed = (reversed << 1) | ((get(nextCodes, length) >> bit) & 1)
    add(nextCodes, length, 1)
    put(table, symbol, (reversed << 4) | length)
  }
}
