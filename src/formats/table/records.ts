// Finds where the cells of delimited text lie. csv-parse gives values without positions, and counts in bytes, so it reads
// a mask of the text, which has the same structure in ASCII, and its values are then measured off against that.
import { parse } from 'csv-parse/sync'
import type { Range } from '../../common/geometry.js'

export interface Dialect {
  delimiter: string
  /** Whether a quote within quotes is written `\"`, as databases and scripts do, rather than `""`. */
  escapesWithBackslash: boolean
}

/** A cell's content, without its quotes and the white space around it. */
export interface Cell extends Range {
  isQuoted: boolean
}

/** A row that is not empty. */
export interface TableRecord {
  /** Up to the last that is not empty. */
  cells: Cell[]
  /** With the empty cells at its end. */
  fieldCount: number
  followsEmptyRow: boolean
}

export interface Reading {
  /** The offset of a row's start. */
  start: number
  /** No more records than this are read. */
  count: number
  /** Called with the length of a row that is still being read, so that it can be refused. */
  checkFields?: (count: number) => void
}

/** Stands for the delimiter in a mask. */
const SEPARATOR = '\x1f'
const WINDOW = { first: 2048, most: 65_536 }

export const isFilled = ({ start, end }: Cell): boolean => start < end

/** Reads a window at a time, so that the cost follows what is taken and not the length of the text. */
export function* readRecords(text: string, dialect: Dialect, reading: Reading): Generator<TableRecord> {
  let { start, count } = reading
  let followsEmptyRow = false
  for (let size = WINDOW.first; start < text.length;) {
    const isLast = start + size >= text.length
    const window = new Window(maskOf(text.slice(start, start + size), dialect), start, dialect.delimiter.length)
    for (const values of window.parse(isLast)) {
      const hasSkipped = window.skipEmptyRows()
      const cells = window.measure(values)
      if (window.isAtEnd && !isLast) {
        reading.checkFields?.(values.length)
        break
      }
      start = window.endRow()
      followsEmptyRow ||= hasSkipped
      cells.length = cells.findLastIndex(isFilled) + 1
      if (cells.length > 0) {
        yield { cells, fieldCount: values.length, followsEmptyRow }
        if (--count <= 0) return
      }
      followsEmptyRow = cells.length === 0
    }
    if (isLast) return
    if (start === window.origin || size < WINDOW.most) size *= 2
  }
}

function maskOf(text: string, { delimiter, escapesWithBackslash }: Dialect): string {
  const plain = escapesWithBackslash ? text.replace(/\\[\\"]/g, 'xx') : text
  const own = delimiter.includes(SEPARATOR) ? plain : plain.replaceAll(SEPARATOR, 'x')
  // eslint-disable-next-line no-control-regex
  return own.replaceAll(delimiter, SEPARATOR.repeat(delimiter.length)).replace(/[^\n\r\x1f-~]/g, blankOrLetter)
}

const blankOrLetter = (unit: string): string => (unit === '\t' ? ' ' : 'x')

/** A part of the mask, and a place in it that moves from cell to cell. */
class Window {
  private at = 0

  constructor(
    private mask: string,
    readonly origin: number,
    private readonly delimiterLength: number,
  ) {}

  get isAtEnd(): boolean {
    return this.at >= this.mask.length
  }

  parse(isLast: boolean): string[][] {
    let isUnclosed = false
    const rows = parse(this.mask, {
      delimiter: SEPARATOR.repeat(this.delimiterLength),
      record_delimiter: ['\r\n', '\n', '\r'],
      ltrim: true,
      relax_quotes: true,
      relax_column_count: true,
      skip_empty_lines: true,
      skip_records_with_error: true,
      on_skip: () => void (isUnclosed = true),
    })
    if (!isUnclosed || !isLast) return rows
    // A quote that never closes is taken as text. Only doubled quotes can follow it, so it is in the last odd run.
    let opening = { index: 0, length: 0 }
    for (const { 0: run, index } of this.mask.matchAll(/"+/g))
      if (run.length % 2) opening = { index, length: run.length }
    const { index, length } = opening
    if (length === 0) return rows
    this.mask = this.mask.slice(0, index) + 'x'.repeat(length) + this.mask.slice(index + length)
    return this.parse(false)
  }

  /** Whether there were any. */
  skipEmptyRows(): boolean {
    const { mask, at: before } = this
    for (let at = before; at < mask.length && ' \r\n'.includes(mask[at]); at++) if (mask[at] !== ' ') this.at = at + 1
    return this.at > before
  }

  measure(values: string[]): Cell[] {
    return values.map((value, index) => {
      if (index > 0) this.at += this.delimiterLength
      return this.measureCell(value)
    })
  }

  /** The offset of the next row. */
  endRow(): number {
    this.at += this.mask.startsWith('\r\n', this.at) ? 2 : 1
    return this.origin + this.at
  }

  private measureCell(value: string): Cell {
    const { mask, origin } = this
    let start = this.at
    while (mask[start] === ' ') start++
    let end = start + value.length
    if (mask[start] === '"') {
      // Only quotes are dropped from a value, so the cell ends after as many other characters.
      end = start
      for (let left = value.replaceAll('"', '').length; left > 0; end++) if (mask[end] !== '"') left--
      while (mask[end] === '"') end++
    }
    this.at = end
    while (end > start && mask[end - 1] === ' ') end--
    const isQuoted = end - start > 1 && mask[start] === '"' && mask[end - 1] === '"'
    if (isQuoted) {
      for (start++, end--; start < end && ' \r\n'.includes(mask[start]);) start++
      while (end > start && ' \r\n'.includes(mask[end - 1])) end--
    }
    return { start: origin + start, end: origin + end, isQuoted }
  }
}
