// What the two encoders of large pictures share: Huffman codes, and somewhere to put bytes.

/** By symbol. A code's first bit is its highest, and an unused symbol has length 0. */
export interface PrefixCode {
  lengths: Uint8Array
  codes: Uint16Array
  /** The symbols in use, in the order of their codes. */
  order: number[]
}

/** The depth of each leaf of a Huffman tree, for weights in ascending order. */
function depthsOf(leaves: number[]): number[] {
  const weights = [...leaves]
  const parents: number[] = []
  // Joined nodes come in ascending order too, so the lightest is always at the head of one of two queues.
  let [leaf, joined] = [0, leaves.length]
  const lightest = (): number => (leaf < leaves.length && !(weights[joined] < weights[leaf]) ? leaf++ : joined++)
  while (weights.length < 2 * leaves.length - 1) {
    const [a, b] = [lightest(), lightest()]
    parents[a] = parents[b] = weights.push(weights[a] + weights[b]) - 1
  }
  const depths = weights.map(() => 0)
  for (let node = weights.length - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1
  return depths.slice(0, leaves.length)
}

/** The canonical code for symbols that occur so often. It has two symbols at least, as decoders want. */
export function prefixCodeOf(counts: Float64Array, longest: number): PrefixCode {
  const used = [...counts.keys()].filter((symbol) => symbol < 2 || counts[symbol] > 0)
  used.sort((a, b) => counts[a] - counts[b])
  let depths = [Infinity]
  // Counting the rarest symbols as commoner makes the tree shallower, at almost no cost in size.
  for (let least = 1; depths[0] > longest; least *= 4) {
    depths = depthsOf(used.map((symbol) => Math.max(least, counts[symbol])))
  }
  const [lengths, codes] = [new Uint8Array(counts.length), new Uint16Array(counts.length)]
  used.forEach((symbol, index) => (lengths[symbol] = depths[index]))
  const order = used.sort((a, b) => lengths[a] - lengths[b] || a - b)
  order.reduce((before, symbol) => {
    codes[symbol] = (codes[before] + 1) << (lengths[symbol] - lengths[before])
    return symbol
  })
  return { lengths, codes, order }
}

const PIECE_BYTES = 1 << 20

/** Bytes whose number is not known beforehand. */
export class ByteList {
  private readonly full: Uint8Array[] = []
  private piece = new Uint8Array(PIECE_BYTES)
  private used = 0

  get length(): number {
    return this.full.length * PIECE_BYTES + this.used
  }

  get pieces(): Uint8Array[] {
    return [...this.full, this.piece.subarray(0, this.used)]
  }

  push(byte: number): void {
    this.piece[this.used++] = byte
    if (this.used < PIECE_BYTES) return
    this.full.push(this.piece)
    this.piece = new Uint8Array(PIECE_BYTES)
    this.used = 0
  }
}
