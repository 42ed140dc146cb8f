function joinPairs(pixels: v128): v128 {
  return v128.and(v128.or(i16x8.shl(pixels, 4), i16x8.shr_u(pixels, 8)), i16x8.splat(0xff))
}

/** Turns rows of a byte a pixel, each after a zero, into rows of two pixels a byte, in place. */
export function packNibbles(plane: usize, width: i32, height: i32): void {
  let to = plane
  for (let row = 0; row < height; row++) {
    let from = plane + row * (width + 1) + 1
    const end = from + width
    store<u8>(to++, 0)
    for (; from + 32 <= end; from += 32, to += 16) {
      v128.store(to, i8x16.narrow_i16x8_u(joinPairs(v128.load(from)), joinPairs(v128.load(from, 16))))
    }
    for (; from < end; from += 2) store<u8>(to++, (load<u8>(from) << 4) | (from + 1 < end ? load<u8>(from, 1) : 0))
  }
}
