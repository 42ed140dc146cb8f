/** ASCII text that is written often, as words of four bytes. */
export interface Phrase {
  words: Int32Array
  length: number
}

export function phrase(text: string): Phrase {
  const bytes = Buffer.alloc(4 * Math.ceil(text.length / 4))
  bytes.write(text, 'latin1')
  return {
    words: Int32Array.from({ length: bytes.length / 4 }, (_, at) => bytes.readInt32LE(4 * at)),
    length: text.length,
  }
}

/** More than any phrase and a number take. */
const MARGIN = 64
const LARGEST_QUICK = 2 ** 31 - 1
const ZERO = 0x30
const POINT = 0x2e

/** The four digits of each number below 10,000, with leading zeros. */
const DIGITS = Int32Array.from({ length: 10_000 }, (_, number) => phrase(String(number).padStart(4, '0')).words[0])

/** Writes JSON straight to bytes. For thousands of rows of numbers, that takes a third of `JSON.stringify`'s time. */
export class JsonWriter {
  private buffer: Buffer
  private view: DataView
  private length = 0

  constructor(expectedBytes: number) {
    this.buffer = Buffer.allocUnsafe(expectedBytes + MARGIN)
    this.view = new DataView(this.buffer.buffer, this.buffer.byteOffset)
  }

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length)
  }

  text(json: string): void {
    this.makeRoom(3 * json.length)
    this.length += this.buffer.write(json, this.length)
  }

  phrase({ words, length }: Phrase): void {
    if (this.length + MARGIN > this.buffer.length) this.makeRoom(0)
    for (let at = 0; at < words.length; at++) this.view.setInt32(this.length + 4 * at, words[at], true)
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
    this.view.setInt32(this.length, DIGITS[thousandths] - ZERO + POINT, true)
    this.length += thousandths % 10 ? 4 : thousandths % 100 ? 3 : 2
  }

  private digits(number: number): void {
    const leading = (number / 10_000) | 0
    if (leading > 0) this.digits(leading)
    const count = number > 999 ? 4 : number > 99 ? 3 : number > 9 ? 2 : 1
    this.view.setInt32(this.length, DIGITS[number - 10_000 * leading] >> (32 - 8 * count), true)
    this.length += count
  }

  private makeRoom(bytes: number): void {
    if (this.length + bytes + MARGIN <= this.buffer.length) return
    const larger = Buffer.allocUnsafe(2 * (this.length + bytes + MARGIN))
    this.buffer.copy(larger, 0, 0, this.length)
    this.buffer = larger
    this.view = new DataView(larger.buffer, larger.byteOffset)
  }
}
