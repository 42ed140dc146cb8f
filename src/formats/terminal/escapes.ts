// Cuts terminal output into text, control characters and the escape sequences of ECMA-48. It knows none of their meanings.

export interface EscapeHandler {
  /** The text from `start` to `end` holds no control character. */
  print(start: number, end: number): void
  control(code: number, offset: number): void
  /** `ESC 7` has the name `7`, and `ESC ( B` the name `(B`. */
  escape(name: string): void
  /** `ESC [ ? 25 l` has the name `?l` and the parameters `25`. */
  sequence(name: string, parameters: string): void
  /** An operating system command, such as a title or a link. */
  command(body: string): void
}

const [BEL, CAN, SUB, ESC, DEL, CSI] = [0x07, 0x18, 0x1a, 0x1b, 0x7f, 0x9b]

/** What follows ESC to open a string: a command, a device control such as an image, or a private message. */
const STRING_OPENERS = [']', 'P', 'X', '^', '_']
/** Terminals drop a sequence with more parameters than they can hold. */
const LONGEST_SEQUENCE = 256
/** A line is printed in parts of about this length, so that a reader can stop within it. */
const LONGEST_PRINT = 4096
const BETWEEN_GRAPHEMES = /^[\p{L}\p{N}\p{P}\p{Sm} \u2500-\u259f]{2}$/u

const isControl = (code: number): boolean => code < 0x20 || (code >= DEL && code < 0xa0)
const cancels = (code: number): boolean => code === ESC || code === CAN || code === SUB

export class EscapeReader {
  offset = 0

  constructor(
    private readonly text: string,
    private readonly handler: EscapeHandler,
  ) {}

  /** Hands over the next thing in the text. False at its end. */
  next(): boolean {
    const { text, offset } = this
    if (offset >= text.length) return false
    const code = text.charCodeAt(offset)
    this.offset++
    if (code === ESC) this.readEscape()
    else if (code === CSI) this.readSequence()
    else if (isControl(code)) this.handler.control(code, offset)
    else this.readText(offset)
    return true
  }

  private readText(start: number): void {
    const { text } = this
    let end = start + 1
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end)
      if (isControl(code) || (end - start >= LONGEST_PRINT && BETWEEN_GRAPHEMES.test(text.slice(end - 1, end + 1))))
        break
    }
    this.offset = end
    this.handler.print(start, end)
  }

  private readEscape(): void {
    const name = this.readUpTo(0x30)
    if (name === '[') this.readSequence()
    else if (STRING_OPENERS.includes(name)) this.readString(name === ']')
    else if (name) this.handler.escape(name)
  }

  private readSequence(): void {
    const parts = /^([<=>?]?)([\d:;]*)([ -/]*[@-~])$/.exec(this.readUpTo(0x40))
    if (parts) this.handler.sequence(parts[1] + parts[3], parts[2])
  }

  /** Reads through the first character from `firstFinal` on. Empty if the sequence breaks off before one. */
  private readUpTo(firstFinal: number): string {
    const { text } = this
    let body = ''
    for (; this.offset < text.length; this.offset++) {
      const code = text.charCodeAt(this.offset)
      if (cancels(code) || code > DEL) break
      // A control character inside a sequence has its effect, and the sequence goes on.
      if (isControl(code)) this.handler.control(code, this.offset)
      else if (body.length < LONGEST_SEQUENCE) body += text[this.offset]
      if (code >= firstFinal && code !== DEL) {
        this.offset++
        return body.length < LONGEST_SEQUENCE ? body : ''
      }
    }
    return ''
  }

  /**
   * The standard end, `ESC \`, is left to be read as an escape that does nothing. xterm lets a bell end only a command,
   * but Buildkite ends the timestamp on each line of its logs with one.
   */
  private readString(isCommand: boolean): void {
    const { text, offset: start } = this
    for (; this.offset < text.length; this.offset++) {
      const code = text.charCodeAt(this.offset)
      if (!cancels(code) && code !== 0x9c && code !== BEL) continue
      if (isCommand && code !== CAN && code !== SUB) this.handler.command(text.slice(start, this.offset))
      return
    }
  }
}
