const MAX_MASK_PIXELS = 256 * 256

/** What `stamp` left undone, each as `row << 16 | column << 8 | level`. */
export const clashes = memory.data(4 * MAX_MASK_PIXELS)

/**
 * Lays a mask on the plane. A pixel that is 0 gets its level plus `base`, sixteen at a time, unless `base` is negative.
 * Any other gets the byte of `known` at `pixel << 4 | level`. Where that is 0 it is listed in `clashes`, whose count is
 * returned. The mask's `width` is a multiple of sixteen.
 */
export function stamp(mask: usize, width: i32, height: i32, corner: usize, stride: i32, base: i32, known: usize): i32 {
  const none = i8x16.splat(0)
  const bases = i8x16.splat(i8(base))
  const hasBase = i8x16.splat(base < 0 ? 0 : -1)
  let count = 0
  for (let column = 0; column < width; column += 16) {
    let from = mask + column
    let to = corner + column
    for (let row = 0; row < height; row++, from += width, to += stride) {
      const levels = v128.load(from)
      const old = v128.load(to)
      const isInked = i8x16.gt_s(levels, none)
      const isBare = v128.and(i8x16.eq(old, none), hasBase)
      v128.store(to, v128.or(old, v128.and(i8x16.add(levels, bases), v128.and(isInked, isBare))))
      for (let lanes = i8x16.bitmask(v128.andnot(isInked, isBare)); lanes !== 0; lanes &= lanes - 1) {
        const lane = ctz(lanes)
        const level = i32(load<u8>(from + lane))
        const shade = load<u8>(known + ((i32(load<u8>(to + lane)) << 4) | level))
        if (shade !== 0) store<u8>(to + lane, shade)
        else store<i32>(clashes + 4 * count++, (row << 16) | ((column + lane) << 8) | level)
      }
    }
  }
  return count
}
