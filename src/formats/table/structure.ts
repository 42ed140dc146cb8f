// What delimited text leaves unsaid: its delimiter, where its table begins, and which columns hold numbers.
import type { Range } from '../../common/geometry.js'
import { FormatError } from '../format.js'
import { isFilled, readRecords, type Cell, type Dialect, type TableRecord } from './records.js'

/** How many records decide the dialect and the header. */
export const SAMPLE_RECORDS = 24
const SAMPLE_LENGTH = 16_384

/** Those that are rarer in values come first, and win a tie. */
const DELIMITERS = ['\t', '|', ';', ',']
/** For a text of one column. */
const NO_DELIMITER = '\x1f'

export interface Opening {
  dialect: Dialect
  /** Lines above the table that start with `#`, without it. */
  comments: Range[]
  /** Where the records begin. */
  start: number
}

/** Reads Excel's `sep=` line and no more than `mostComments` comments, and detects what is not given. */
export function readOpening(text: string, given: string | undefined, mostComments: number): Opening {
  if (given !== undefined && !/^[^"\r\n]+$/.test(given))
    throw new FormatError('A delimiter cannot be empty, or hold a quote or a line end.')
  const [declaration, , declared] = /^\ufeff?(?:("?)sep=([^"\r\n])\1[,;\t]*(?:\r\n?|\n|$))?/i.exec(text)!
  let start = declaration.length
  const comments: Range[] = []
  // A header may start with `#` as well, so the line just above the data is left to be judged as a record.
  const comment = /(#+ ?)([^\r\n]*)(?:\r\n?|\n)(?=[#\r\n])/y
  for (let match; comments.length < mostComments && ((comment.lastIndex = start), (match = comment.exec(text)));) {
    comments.push({ start: start + match[1].length, end: start + match[1].length + match[2].length })
    start += match[0].length
  }
  const sample = text.slice(start, start + SAMPLE_LENGTH)
  const escapesWithBackslash = /\\"[^"\r\n,;|\t]/.test(sample) && !/[^\\"\r\n,;|\t]""[^\r\n,;|\t]/.test(sample)
  const delimiter = given ?? declared ?? detectDelimiter(sample, escapesWithBackslash)
  return { dialect: { delimiter, escapesWithBackslash }, comments, start }
}

function detectDelimiter(sample: string, escapesWithBackslash: boolean): string {
  let best = { delimiter: NO_DELIMITER, score: 0 }
  const present = DELIMITERS.filter((delimiter) => sample.includes(delimiter))
  if (present.length === 1 && /^[^"\r\n]*/.exec(sample)![0].includes(present[0])) return present[0]
  for (const delimiter of present) {
    const records = [...readRecords(sample, { delimiter, escapesWithBackslash }, { start: 0, count: SAMPLE_RECORDS })]
    const score = scoreOf(sample, records)
    if (score > best.score) best = { delimiter, score }
    if (score === 1) break
  }
  return best.delimiter
}

/** From 0 to 1. The right delimiter cuts most rows, into equally many cells, and leaves no quote astray. */
function scoreOf(text: string, records: TableRecord[]): number {
  const cut = records.filter(({ fieldCount }) => fieldCount > 1)
  // Lines above the first that is cut may be a title, and count for less.
  const above = records.indexOf(cut[0])
  if (cut.length === 0 || (above > 0 && 2 * cut.length <= records.length - above)) return 0
  const usual = commonest(cut.map(({ fieldCount }) => fieldCount))
  const regular = cut.filter(({ fieldCount }) => fieldCount === usual).length
  const isAstray = ({ start, end, isQuoted }: Cell): boolean =>
    isQuoted ? /[^"\\]"[,;|\t]"[^"]/.test(text.slice(start, end)) : text[start] === '"' || text[end - 1] === '"'
  const clean = cut.filter(({ cells }) => !cells.some((cell) => isFilled(cell) && isAstray(cell))).length
  return (regular + clean + cut.length) / (3 * records.length)
}

/** The larger wins a tie. */
function commonest(values: number[]): number {
  const countOf = (value: number): number => values.filter((each) => each === value).length
  return [...new Set(values)].sort((a, b) => countOf(b) - countOf(a) || b - a)[0]
}

/** With a sign, a currency, digit groups in any convention, an exponent or a percent sign; or in an accountant's brackets. */
const NUMBER =
  /^\(?[-+−]?(?:\p{Sc} ?[-−]?)?(?:\d+(?:[,.'’\u00a0\u202f ]\d{3})*(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?(?:\s?[%\p{Sc}])?[-)]?$/iu
const MISSING = /^(?:n\/?a|nan|null|none|nil|#n\/a|\\N|[-–—.?*]+)$/i
const YEAR = /^(?:1[89]|2[01])\d\d$/
const LONGEST_NUMBER = 40

const valueOf = (text: string, { start, end }: Cell): string => text.slice(start, end)

export const isNumber = (text: string, cell: Cell): boolean =>
  cell.end - cell.start <= LONGEST_NUMBER && NUMBER.test(valueOf(text, cell))

/** Numbers head columns only as years. */
const holdsData = (text: string, { cells }: TableRecord): boolean =>
  cells.some((cell) => isNumber(text, cell) && !YEAR.test(valueOf(text, cell)))

/** How many of the first records are a title or notes: rows much shorter than the table's, or shorter and set apart. */
export function countTitles(text: string, records: TableRecord[]): number {
  const sample = records.slice(0, SAMPLE_RECORDS)
  const lengths = sample.map(({ cells }) => cells.length).filter((length) => length > 1)
  if (lengths.length === 0) return 0
  const usual = commonest(lengths)
  let count = sample.findIndex(({ cells }, at) => {
    const isSetApart = sample.at(at + 1)?.followsEmptyRow || text[cells[0].start] === '#'
    return 2 * cells.length > usual && !(cells.length < usual && isSetApart)
  })
  // A short row of several cells directly above the data is the header of a ragged table.
  const [above, first] = [sample[count - 1], sample[count]]
  if (count > 0 && above.fieldCount > 1 && !first.followsEmptyRow && holdsData(text, first)) count--
  return Math.max(0, count)
}

/** For each column, whether at least half of the values below the first row are numbers. */
export function numericColumns(text: string, records: TableRecord[]): boolean[] {
  const [numbers, others]: number[][] = [[], []]
  for (const { cells } of records.length > 1 ? records.slice(1) : records) {
    for (const [column, cell] of cells.entries()) {
      numbers[column] ??= others[column] = 0
      if (isNumber(text, cell)) numbers[column]++
      else if (isFilled(cell) && !MISSING.test(valueOf(text, cell))) others[column]++
    }
  }
  return numbers.map((count, column) => count > 0 && count >= others[column])
}

/** The first row is a header unless it has a number above every column of numbers. One with gaps may group a second. */
export function countHeaders(text: string, [first, second]: (TableRecord | undefined)[], numeric: boolean[]): number {
  const isWords = ({ cells }: TableRecord): boolean => cells.every((cell) => isFilled(cell) && !isNumber(text, cell))
  if (!first) return 0
  const above = first.cells.filter((_, column) => numeric[column])
  if (above.length > 0 && above.every((cell) => isNumber(text, cell)) && holdsData(text, first)) return 0
  const groups = second && first.cells.filter(isFilled).length < second.cells.length - 1 && isWords(second)
  return groups && second.cells.some((_, column) => numeric[column]) ? 2 : 1
}
