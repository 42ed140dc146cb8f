const MODULUS: u32 = 65521
/** So many bytes cannot take a sum past 32 bits. */
const STRETCH: usize = 4096

function totalOf(lanes: v128): u32 {
  const pairs = i32x4.add(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1))
  return u32(i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1))
}

/** The checksum of RFC 1950, carried on from `before`, sixteen bytes at a time. */
export function adler32(before: u32, start: usize, end: usize): u32 {
  const firstWeights = i16x8(16, 15, 14, 13, 12, 11, 10, 9)
  const lastWeights = i16x8(8, 7, 6, 5, 4, 3, 2, 1)
  const ones = i16x8.splat(1)
  let sum = before & 0xffff
  let sumOfSums = before >> 16
  let at = start
  while (end - at >= 16) {
    const length = min((end - at) & ~15, STRETCH)
    let sums = i32x4.splat(0)
    let earlierSums = sums
    let weighed = sums
    for (const stop = at + length; at < stop; at += 16) {
      const first = v128.load8x8_u(at)
      const last = v128.load8x8_u(at, 8)
      earlierSums = i32x4.add(earlierSums, sums)
      sums = i32x4.add(sums, i32x4.dot_i16x8_s(i16x8.add(first, last), ones))
      weighed = i32x4.add(weighed, i32x4.dot_i16x8_s(first, firstWeights))
      weighed = i32x4.add(weighed, i32x4.dot_i16x8_s(last, lastWeights))
    }
    sumOfSums = (sumOfSums + sum * u32(length) + 16 * totalOf(earlierSums) + totalOf(weighed)) % MODULUS
    sum = (sum + totalOf(sums)) % MODULUS
  }
  for (; at < end; at++) sumOfSums += sum += load<u8>(at)
  return ((sumOfSums % MODULUS) << 16) | (sum % MODULUS)
}
