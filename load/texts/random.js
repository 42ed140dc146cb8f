/** A seeded source of numbers in [0, 1), so that every contender and every run gets the same texts. */
export function seeded(seed) {
  let state = Math.imul(seed, 0x9e3779b1) || 1
  return () => {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
    return (state >>> 0) / 2 ** 32
  }
}

export const between = (random, least, most) => least + Math.floor(random() * (most - least + 1))

export const pick = (random, items) => items[Math.floor(random() * items.length)]
