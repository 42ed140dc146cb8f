import { firstIndex } from '../../common/search.js'

export const isLineEnd = (code: number): boolean => code === 0x0a || code === 0x0d

/** A text and where its lines lie. */
export class Source {
  private readonly starts = [0]

  constructor(readonly text: string) {
    const lineEnds = /\r\n?|\n/g
    while (lineEnds.test(text)) this.starts.push(lineEnds.lastIndex)
  }

  get lineCount(): number {
    return this.starts.length
  }

  lineAt(offset: number): number {
    return firstIndex(this.starts.length, (line) => this.starts[line] > offset) - 1
  }

  lineStart(line: number): number {
    return this.starts[line]
  }

  /** Before the line end, if there is one. */
  lineEnd(line: number): number {
    if (line + 1 === this.starts.length) return this.text.length
    const next = this.starts[line + 1]
    return this.text.startsWith('\r\n', next - 2) ? next - 2 : next - 1
  }

  lineText(line: number): string {
    return this.text.slice(this.starts[line], this.lineEnd(line))
  }

  /** Where the text before `offset` ends, once white space and blank lines are left off. */
  contentEndBefore(offset: number): number {
    while (offset > 0 && this.text.charCodeAt(offset - 1) <= 0x20) offset--
    return offset
  }
}
