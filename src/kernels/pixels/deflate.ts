// A zlib stream (RFC 1950 and 1951), block by block, tuned to pictures of text.
import { adler32 } from './adler'
import { toCodes } from './huffman'
import { add, clear, get, put } from '../table'
import { BLOCK_BYTES, forgetMatches, headCounts, LANE_BYTES, lanes, tailCounts, tokenCounts, tokenize } from './tokens'

const END_OF_BLOCK = 256
const LITERALS_AND_LENGTHS = 286
const DISTANCES = 30
const ALL_SYMBOLS = LITERALS_AND_LENGTHS + DISTANCES
const HEADER_SYMBOLS = 19
const HEADER_ORDER = memory.data<i32>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15])

/** The last block. No code is longer than two bytes for each that it stands for. */
export const deflated = memory.data(2 * i32(BLOCK_BYTES) + 1024)

/** Those of literals and lengths, and then those of distances. */
const codes = memory.data(4 * ALL_SYMBOLS)
const headerCodes = memory.data(4 * HEADER_SYMBOLS)
/** As `bits << 5 | length`, with the extra bits. */
const headCodes = memory.data(4 * 512)
/** As `bits << 9 | length without the extra bits << 5 | length with them`. An absent tail has none. */
const tailCodes = memory.data(4 * 512)

let position: usize = 0
let end: usize = 0
let isLastPart = false
let checksum: u32 = 1
let out: usize = 0
/** The bits that are not yet written: fewer than eight, but for the stream's header. */
let pending: u64 = 0
let pendingCount = 0

/** All eight bytes are stored each time, which is quicker than asking how many are full. */
function write(bits: u64, count: i32): void {
  pending |= bits << pendingCount
  pendingCount += count
  store<u64>(out, pending)
  out += pendingCount >> 3
  pending >>= pendingCount & ~7
  pendingCount &= 7
}

function writeCode(code: i32): void {
  write(code >> 4, code & 15)
}

/** A length is written as a symbol, which tells its three leading bits, and then its other bits. */
function extraBitsOf(head: i32): i32 {
  return head < 256 ? 0 : 29 - clz((head - 256) | 4)
}

function symbolOf(head: i32): i32 {
  return head < 256 ? head : 257 + (extraBitsOf(head) << 2) + ((head - 256) >> extraBitsOf(head))
}

function symbolOfTail(tail: i32): i32 {
  return tail < 256 ? tail : LITERALS_AND_LENGTHS + tail - 256
}

function chooseCodes(): void {
  clear(codes, ALL_SYMBOLS)
  for (let head = 0; head < 512; head++) add(codes, symbolOf(head), get(headCounts, head))
  for (let tail = 0; tail < 256 + DISTANCES; tail++) add(codes, symbolOfTail(tail), get(tailCounts, tail))
  put(codes, END_OF_BLOCK, 1)
  toCodes(codes, LITERALS_AND_LENGTHS, 15)
  toCodes(codes + 4 * LITERALS_AND_LENGTHS, DISTANCES, 15)
  for (let head = 0; head < 512; head++) {
    const code = get(codes, symbolOf(head))
    const bits = (code >> 4) | ((head & ((1 << extraBitsOf(head)) - 1)) << (code & 15))
    put(headCodes, head, (bits << 5) | ((code & 15) + extraBitsOf(head)))
  }
  for (let tail = 0; tail < 256 + DISTANCES; tail++) {
    const code = get(codes, symbolOfTail(tail))
    put(tailCodes, tail, (code << 5) | ((code & 15) + max(0, ((tail - 256) >> 1) - 1)))
  }
}

/** The lengths of the codes, themselves coded. The symbols for repeats would save only a few bytes. */
function writeHeader(): void {
  clear(headerCodes, HEADER_SYMBOLS)
  for (let symbol = 0; symbol < ALL_SYMBOLS; symbol++) add(headerCodes, get(codes, symbol) & 15, 1)
  toCodes(headerCodes, HEADER_SYMBOLS, 7)
  write(position === end && isLastPart ? 0b101 : 0b100, 3)
  write(LITERALS_AND_LENGTHS - 257, 5)
  write(DISTANCES - 1, 5)
  write(HEADER_SYMBOLS - 4, 4)
  for (let at = 0; at < HEADER_SYMBOLS; at++) write(get(headerCodes, get(HEADER_ORDER, at)) & 15, 3)
  for (let symbol = 0; symbol < ALL_SYMBOLS; symbol++) writeCode(get(headerCodes, get(codes, symbol) & 15))
}

/** `write` is spelt out here, on variables that stay in registers. */
function writeTokens(tokens: usize, total: i32): void {
  let to = out
  let bits = pending
  let count = pendingCount
  for (let at = 0; at < total; at++) {
    const token = get(tokens, at)
    const head = get(headCodes, token & 511)
    const tail = get(tailCodes, (token >> 9) & 511)
    bits |= u64(head >> 5) << count
    count += head & 31
    bits |= u64((tail >> 9) | ((token >> 18) << ((tail >> 5) & 15))) << count
    count += tail & 31
    store<u64>(to, bits)
    to += count >> 3
    bits >>= count & ~7
    count &= 7
  }
  out = to
  pending = bits
  pendingCount = count
}

export function startStream(): void {
  pending = 0x0178
  pendingCount = 16
  checksum = 1
}

/** No match reaches back into an earlier part. The bytes just after the data are read, but make no difference. */
export function startPart(data: usize, length: usize, isLast: boolean): void {
  position = data
  end = data + length
  isLastPart = isLast
  checksum = adler32(checksum, data, end)
  forgetMatches(data)
}

export function isPartDone(): bool {
  return position === end
}

/** Writes the next piece of the stream to `deflated`, and returns its length. */
export function deflateBlock(): usize {
  out = deflated
  const start = position
  position = min(start + BLOCK_BYTES, end)
  tokenize(start, position)
  chooseCodes()
  writeHeader()
  for (let lane = 0; lane < 2; lane++) writeTokens(lanes + usize(lane) * LANE_BYTES, get(tokenCounts, lane))
  writeCode(get(codes, END_OF_BLOCK))
  if (position === end && isLastPart) {
    write(0, -pendingCount & 7)
    write(bswap(checksum), 32)
  }
  return out - deflated
}
