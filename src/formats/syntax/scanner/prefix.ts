// A pattern's prefix is the first three characters other than blanks that it can match. Blanks are passed over because
// so many patterns allow any number of them between any two things.
const PREFIX_LENGTH = 3

// Characters fall into slots: one for each in ASCII, one for all the others, and one for the end of the text.
export const BEYOND_ASCII = 128
export const END_OF_TEXT = 129
export const SLOT_COUNT = 130

export const isBlank = (code: number): boolean => code === 0x20 || code === 0x09

/** What a piece of a regular expression can begin with. It may allow too much, never too little. */
export interface Prefix {
  /** For each place in the prefix, a bit for each slot that can fill it. */
  slots: bigint[]
  /** Bit n is set if the piece can fill just n places, for n below PREFIX_LENGTH. */
  shortLengths: number
  canBeEmpty: boolean
  canStartBlank: boolean
}

const everywhere = (bits: bigint): bigint[] => new Array<bigint>(PREFIX_LENGTH).fill(bits)
const bit = (slot: number): bigint => 1n << BigInt(slot)

export const EMPTY: Prefix = { slots: everywhere(0n), shortLengths: 1, canBeEmpty: true, canStartBlank: false }
export const END: Prefix = {
  slots: everywhere(bit(END_OF_TEXT)),
  shortLengths: 0,
  canBeEmpty: false,
  canStartBlank: false,
}
/** Nothing is known from here on. */
export const ANYTHING: Prefix = { ...END, slots: everywhere(bit(SLOT_COUNT) - 1n), canStartBlank: true }

/** One of these ASCII characters, or one beyond ASCII. */
export function oneCharacter(codes: number[]): Prefix {
  const first = codes.reduce((bits, code) => bits | bit(code), bit(BEYOND_ASCII))
  const canStartBlank = codes.some(isBlank)
  return { slots: everywhere(0n).with(0, first), shortLengths: canStartBlank ? 3 : 2, canBeEmpty: false, canStartBlank }
}

export function either(a: Prefix, b: Prefix): Prefix {
  return {
    slots: a.slots.map((bits, place) => bits | b.slots[place]),
    shortLengths: a.shortLengths | b.shortLengths,
    canBeEmpty: a.canBeEmpty || b.canBeEmpty,
    canStartBlank: a.canStartBlank || b.canStartBlank,
  }
}

export function sequence(a: Prefix, b: Prefix): Prefix {
  if (a.shortLengths === 0 || b === EMPTY) return a
  if (a === EMPTY) return b
  const slots = a.slots.slice()
  let shortLengths = 0
  for (let length = 0; length < PREFIX_LENGTH; length++) {
    if (!(a.shortLengths & (1 << length))) continue
    for (let place = length; place < PREFIX_LENGTH; place++) slots[place] |= b.slots[place - length]
    shortLengths |= b.shortLengths << length
  }
  return {
    slots,
    shortLengths: shortLengths & ((1 << PREFIX_LENGTH) - 1),
    canBeEmpty: a.canBeEmpty && b.canBeEmpty,
    canStartBlank: a.canStartBlank || (a.canBeEmpty && b.canStartBlank),
  }
}

/** The piece once or more. */
export function repeated(piece: Prefix): Prefix {
  const optional = either(piece, EMPTY)
  let prefix = piece
  for (let count = 0; count < PREFIX_LENGTH; count++) prefix = sequence(prefix, optional)
  return prefix
}

/** By slot: bit n is set if that slot can fill place n. */
export function prefixTable({ slots }: Prefix): Uint8Array {
  const table = new Uint8Array(SLOT_COUNT)
  slots.forEach((bits, place) => {
    const digits = bits.toString(2)
    for (let slot = 0; slot < digits.length; slot++)
      if (digits[digits.length - 1 - slot] === '1') table[slot] |= 1 << place
  })
  return table
}
