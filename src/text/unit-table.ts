/** A text, with its code, an advance and flags for each UTF-16 unit. A grapheme's whole advance is on its first unit. */
export interface UnitTable {
  readonly text: string
  /** Several times quicker to read than a string that is a slice of another. */
  readonly codes: Uint16Array
  readonly advances: Float64Array
  readonly flags: Uint8Array
  /** The first code point that no font has, if any. */
  missing: number | undefined
}

// Typed arrays are slow to allocate, so short texts take theirs from a shared slab.
const SLAB_UNITS = 4096
const BYTES_PER_UNIT = 8 + 2 + 1

let slab = new ArrayBuffer(0)
let slabBytes = Buffer.from(slab)
let slabUsed = SLAB_UNITS

/** `buffer` has room for `capacity` advances, then as many codes, then as many flags. */
function tableIn(buffer: ArrayBuffer, bytes: Buffer, capacity: number, at: number, text: string): UnitTable {
  const { length } = text
  bytes.write(text, 8 * capacity + 2 * at, 2 * length, 'utf16le')
  return {
    text,
    codes: new Uint16Array(buffer, 8 * capacity + 2 * at, length),
    advances: new Float64Array(buffer, 8 * at, length),
    flags: new Uint8Array(buffer, 10 * capacity + at, length),
    missing: undefined,
  }
}

/** A table with no advances and no flags yet. */
export function unitTableOf(text: string): UnitTable {
  const { length } = text
  if (length > SLAB_UNITS / 4) {
    const buffer = new ArrayBuffer(BYTES_PER_UNIT * length)
    return tableIn(buffer, Buffer.from(buffer), length, 0, text)
  }
  if (slabUsed + length >= SLAB_UNITS) {
    slab = new ArrayBuffer(BYTES_PER_UNIT * SLAB_UNITS)
    slabBytes = Buffer.from(slab)
    slabUsed = 0
  }
  slabUsed += length
  return tableIn(slab, slabBytes, SLAB_UNITS, slabUsed - length, text)
}
