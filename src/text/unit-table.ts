import { CodeUnits } from '../common/code-units.js'

/** A text, with its code, an advance and flags for each UTF-16 unit. A grapheme's whole advance is on its first unit. */
export interface UnitTable {
  readonly text: string
  readonly codes: Uint16Array
  readonly advances: Float64Array
  readonly flags: Uint8Array
  /** The first code point that no font has, if any. */
  missing: number | undefined
}

export const BYTES_PER_UNIT = 2 + 8 + 1

/** A table with no advances and no flags yet. */
export function unitTableOf(text: string): UnitTable {
  const { length } = text
  const units = new CodeUnits(new Uint16Array(length))
  units.write(text, 0)
  const [advances, flags] = [new Float64Array(length), new Uint8Array(length)]
  return { text, codes: units.codes, advances, flags, missing: undefined }
}

const SLAB_UNITS = 4096

/** Makes tables as `unitTableOf` does. Typed arrays are slow to allocate, so short texts get parts of shared ones. */
export class UnitTables {
  readonly bytes = BYTES_PER_UNIT * SLAB_UNITS
  private units = new CodeUnits(new Uint16Array(0))
  private codes = this.units.codes.buffer
  private numbers = new ArrayBuffer(0)
  private used = SLAB_UNITS

  tableOf(text: string): UnitTable {
    const { length } = text
    if (length > SLAB_UNITS / 4) return unitTableOf(text)
    if (this.used + length >= SLAB_UNITS) {
      this.units = new CodeUnits(new Uint16Array(SLAB_UNITS))
      this.codes = this.units.codes.buffer
      this.numbers = new ArrayBuffer((8 + 1) * SLAB_UNITS)
      this.used = 0
    }
    const at = this.used
    this.used += length
    this.units.write(text, at)
    return {
      text,
      codes: new Uint16Array(this.codes, 2 * at, length),
      advances: new Float64Array(this.numbers, 8 * at, length),
      flags: new Uint8Array(this.numbers, 8 * SLAB_UNITS + at, length),
      missing: undefined,
    }
  }
}
