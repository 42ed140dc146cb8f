import { firstIndex } from '../common/search.js'
import { isHighSurrogate, isLowSurrogate } from '../text/characters.js'
import type { Document, DocumentEvent } from './document.js'
import { LENGTHS, SumTree } from './sum-tree.js'

export type WideUnit = 'codepoint' | 'utf8'

const BEYOND_ONE_UNIT: Record<WideUnit, RegExp> = { codepoint: /[\ud800-\udbff]/, utf8: /[\x80-\uffff]/ }

/** Lines this long keep their table during a request, so that many questions about one do not each scan it. */
const LONG_LINE = 256

/** What a line takes in the tree. */
const ENTRY_BYTES = 32

/** For each UTF-16 offset in the text, the offset in `unit` of the character that holds it. */
function tableOf(text: string, unit: WideUnit): Uint32Array {
  const table = new Uint32Array(text.length + 1)
  let count = 0
  for (let offset = 0; offset < text.length; offset++) {
    const code = text.charCodeAt(offset)
    const isPair = isHighSurrogate(code) && isLowSurrogate(text.charCodeAt(offset + 1))
    table[offset] = count
    if (isPair) table[++offset] = count
    count += unit === 'codepoint' || code < 0x80 ? 1 : code < 0x800 ? 2 : isPair ? 4 : 3
  }
  table[text.length] = count
  return table
}

/** Converts between a document's UTF-16 offsets and code points or UTF-8 bytes. Inside a character, it moves back. */
export class OffsetIndex {
  private readonly lengths: SumTree
  private readonly tables = new Map<number, Uint32Array>()

  constructor(
    private readonly document: Document,
    private readonly unit: WideUnit,
  ) {
    this.lengths = new SumTree(LENGTHS, this.measure(0, document.lineCount))
  }

  get length(): number {
    return this.lengths.total(0)
  }

  get bytes(): number {
    return ENTRY_BYTES * this.lengths.length
  }

  /** Drops the tables of long lines. */
  release(): void {
    this.tables.clear()
  }

  fromUtf16(offset: number): number {
    const line = this.document.lineAt(offset)
    const column = offset - this.document.lineStart(line)
    return this.lengths.sumBefore(line, 0) + (this.tableFor(line)?.[column] ?? column)
  }

  toUtf16(offset: number): number {
    const line = Math.min(this.lengths.find(0, offset), this.lengths.length - 1)
    const column = offset - this.lengths.sumBefore(line, 0)
    const table = this.tableFor(line)
    if (!table) return this.document.lineStart(line) + column
    const unit = firstIndex(table.length, (at) => table[at] > column) - 1
    return this.document.lineStart(line) + (unit > 0 && table[unit - 1] === table[unit] ? unit - 1 : unit)
  }

  follow({ firstLine, removedLines, addedLines }: DocumentEvent): void {
    this.tables.clear()
    this.lengths.splice(firstLine, removedLines, this.measure(firstLine, addedLines))
  }

  private measure(firstLine: number, count: number): number[] {
    return Array.from({ length: count }, (_, index) => {
      const text = this.document.lineWithEnd(firstLine + index)
      if (!BEYOND_ONE_UNIT[this.unit].test(text)) return text.length
      return this.unit === 'utf8' ? new TextEncoder().encode(text).length : tableOf(text, this.unit)[text.length]
    })
  }

  /** Undefined where the two units agree throughout the line. */
  private tableFor(line: number): Uint32Array | undefined {
    const text = this.document.lineWithEnd(line)
    if (this.lengths.value(line, 0) === text.length) return undefined
    const table = this.tables.get(line) ?? tableOf(text, this.unit)
    if (text.length >= LONG_LINE) this.tables.set(line, table)
    return table
  }
}
