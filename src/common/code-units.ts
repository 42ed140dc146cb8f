/** An array that takes the UTF-16 units of texts, which are several times quicker to read there than in a string. */
export class CodeUnits {
  /** Where there is Node's Buffer, it copies a text in one step. */
  private readonly bytes: Buffer | undefined

  constructor(readonly codes: Uint16Array) {
    this.bytes = globalThis.Buffer?.from(this.codes.buffer)
  }

  write(text: string, at: number): void {
    if (this.bytes) this.bytes.write(text, 2 * at, 2 * text.length, 'utf16le')
    else for (let unit = 0; unit < text.length; unit++) this.codes[at + unit] = text.charCodeAt(unit)
  }
}
