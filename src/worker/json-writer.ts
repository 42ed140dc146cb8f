/** Up to sixteen ASCII characters that are written often, as two floats. Such bytes never make a NaN. */
export interface Phrase {
  first: number
  second: number
  length: number
}

export function phrase(text: string): Phrase {
  const bytes = Buffer.from(text.padEnd(16), 'latin1')
  return { first: bytes.readDoubleLE(0), second: bytes.readDoubleLE(8), length: text.length }
}

/** More than any phrase and a number take. */
const MARGIN = 64
const MAX_KEPT_BYTES = 4 << 20
const NONE = Buffer.alloc(0)
const LARGEST_QUICK = 2 ** 31 - 1
const ZERO = 0x30
const POINT = 0x2e

/** The four digits of each number below 10,000, with leading zeros. */
const DIGITS = new DataView(new ArrayBuffer(4 * 10_000))
Buffer.from(DIGITS.buffer).write(Array.from({ length: 10_000 }, (_, number) => `${number}`.padStart(4, '0')).join(''))
const digitsOf = (number: number): number => DIGITS.getInt32(4 * number, true)

/** Writes JSON straight to bytes. For thousands of rows, that spares an object each and one large string. */
export class JsonWriter {
  private buffer = NONE
  private view = new DataView(NONE.buffer)
  private start = 0
  private length = 0
  private safeLength = -1

  get bytes(): Uint8Array {
    return this.buffer.subarray(this.start, this.length)
  }

  /** Begins another text in the same memory, with room before it for `prepend`. */
  restart(room: number): void {
    if (this.buffer.length > MAX_KEPT_BYTES)
      [this.buffer, this.view, this.safeLength] = [NONE, new DataView(NONE.buffer), -1]
    this.start = this.length = room
  }

  prepend(ascii: string): void {
    this.buffer.write(ascii, (this.start -= ascii.length), 'latin1')
  }

  text(json: string): void {
    this.makeRoom(3 * json.length)
    this.length += this.buffer.write(json, this.length)
  }

  phrase({ first, second, length }: Phrase): void {
    if (this.length > this.safeLength) this.makeRoom(0)
    this.view.setFloat64(this.length, first, true)
    this.view.setFloat64(this.length + 8, second, true)
    this.length += length
  }

  /** A phrase, and then a whole number that is not negative. */
  count(key: Phrase, count: number): void {
    this.phrase(key)
    if (count > LARGEST_QUICK) this.text(String(count))
    else this.digits(count | 0)
  }

  /** A phrase, and then a number to three decimals. */
  pixels(key: Phrase, pixels: number): void {
    this.phrase(key)
    const rounded = Math.round(pixels * 1000)
    if (!(rounded >= 0 && rounded <= LARGEST_QUICK)) return this.text(JSON.stringify(rounded / 1000))
    const whole = ((rounded | 0) / 1000) | 0
    const thousandths = (rounded | 0) - 1000 * whole
    this.digits(whole)
    if (thousandths === 0) return
    this.view.setInt32(this.length, digitsOf(thousandths) - ZERO + POINT, true)
    this.length += thousandths % 10 ? 4 : thousandths % 100 ? 3 : 2
  }

  private digits(number: number): void {
    const leading = (number / 10_000) | 0
    if (leading > 0) this.digits(leading)
    const count = number > 999 ? 4 : number > 99 ? 3 : number > 9 ? 2 : 1
    this.view.setInt32(this.length, digitsOf(number - 10_000 * leading) >> (32 - 8 * count), true)
    this.length += count
  }

  private makeRoom(bytes: number): void {
    if (this.length + bytes <= this.safeLength) return
    const larger = Buffer.allocUnsafe(2 * (this.length + bytes + MARGIN))
    this.buffer.copy(larger, 0, 0, this.length)
    this.buffer = larger
    this.view = new DataView(larger.buffer, larger.byteOffset)
    this.safeLength = larger.length - MARGIN
  }
}
