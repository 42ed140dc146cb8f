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
const WINDOW = { first: 1024, most: 65_536 }

export const isFilled = ({ start, end }: Cell): boolean => start < end

/** Reads a window at a time, so that the cost follows what is taken and not the length of the text. */
export function* readRecords(text: string, dialect: Dialect, reading: Reading): Generator<TableRecord> {
  let { start, count } = reading
  let followsEmptyRow = false
  for (let size = WINDOW.first; start < text.length;) {
    const [origin, isLast] = [start, start + size >= text.length]
    const { mask, values } = parseWindow(maskOf(text.slice(origin, origin + size), dialect), isLast)
    let cells: Cell[] = []
    for (let index = 0, at = 0; index < values.length; index++) {
      const end = endOfField(mask, at, values[index])
      cells.push(cellBetween(mask, at, end, origin))
      at = end + 1
      if (mask[end] === SEPARATOR) continue
      if (end === mask.length && !isLast) break
      start = origin + at
      const fieldCount = cells.length
      cells.length = cells.findLastIndex(isFilled) + 1
      if (cells.length > 0) {
        yield { cells, fieldCount, followsEmptyRow }
        if (--count <= 0) return
        followsEmptyRow = false
      } else if (!(text[start - 1] === '\n' && text[start - 2] === '\r')) followsEmptyRow = true
      cells = []
    }
    if (isLast) return
    reading.checkFields?.(cells.length)
    // The next window is a little more than the rows that are still wanted should take.
    const needed = (1.1 * count * (start - reading.start)) / (reading.count - count) || Infinity
    size = start === origin ? 2 * size : Math.ceil(Math.min(WINDOW.most, Math.max(WINDOW.first, needed)))
  }
}

/** Of the same length. Spaces fill up a long delimiter, and stand for tabs. */
function maskOf(text: string, { delimiter, escapesWithBackslash }: Dialect): string {
  const plain = escapesWithBackslash ? text.replace(/\\[\\"]/g, 'xx') : text
  const own = delimiter.includes(SEPARATOR) ? plain : plain.replaceAll(SEPARATOR, 'x')
  const parted = own.replaceAll(delimiter, SEPARATOR.padEnd(delimiter.length)).replaceAll('\t', ' ')
  // eslint-disable-next-line no-control-regex
  return parted.replace(/[^\n\r\x1f-~]/g, 'x')
}

/** The values of all fields in one list, as csv-parse builds an error, stack and all, for each row of another length. */
function parseWindow(mask: string, isLast: boolean): { mask: string; values: string[] } {
  // The added field closes a quote that is still open, and otherwise comes back as it is.
  const [values] = parse(`${mask.replace(/[\r\n]/g, SEPARATOR)}${SEPARATOR}x"`, {
    delimiter: SEPARATOR,
    record_delimiter: '\n',
    ltrim: true,
    relax_quotes: true,
  })
  if (values.pop() === 'x"' || !isLast) return { mask, values }
  // A quote that never closes is taken as text. Only doubled quotes can follow it, so it is in the last odd run.
  let [start, end] = [0, 0]
  for (const { 0: run, index } of mask.matchAll(/"+/g)) if (run.length % 2) [start, end] = [index, index + run.length]
  return parseWindow(mask.slice(0, start) + 'x'.repeat(end - start) + mask.slice(end), false)
}

function endOfField(mask: string, start: number, value: string): number {
  let end = start
  while (mask[end] === ' ') end++
  if (mask[end] !== '"') return end + value.length
  // Only quotes are dropped from a value, so the field ends after as many other characters.
  for (let left = value.replaceAll('"', '').length; left > 0; end++) if (mask[end] !== '"') left--
  while (mask[end] === '"') end++
  return end
}

function cellBetween(mask: string, start: number, end: number, origin: number): Cell {
  const trim = (): void => {
    while (start < end && ' \r\n'.includes(mask[start])) start++
    while (end > start && ' \r\n'.includes(mask[end - 1])) end--
  }
  trim()
  const isQuoted = end - start > 1 && mask[start] === '"' && mask[end - 1] === '"'
  if (isQuoted) {
    ;[start, end] = [start + 1, end - 1]
    trim()
  }
  return { start: origin + start, end: origin + end, isQuoted }
}
