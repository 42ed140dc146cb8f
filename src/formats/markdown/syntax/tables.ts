// Lezer's extension misses a table whose second line ends in a space, and takes one above a rule for a heading.
import type { InlineSource } from './inline.js'

export interface PipeTable {
  /** Where its header starts in the paragraph. */
  from: number
  aligns: (string | undefined)[]
  /** The header first. No row has more cells than it. */
  rows: InlineSource[][]
}

/** The table that ends a paragraph: a line, dashes for each of its cells, and all the lines after. */
export function findTable({ start, text }: InlineSource): PipeTable | undefined {
  if (!text.includes('|')) return undefined
  const lines = text.split('\n')
  for (let index = 1, from = 0; index < lines.length; from += lines[index++ - 1].length + 1) {
    if (/[^\s:|-]/.test(lines[index]) || !lines[index].includes('|')) continue
    const dashes = cellsOf(0, lines[index]).map((cell) => cell.text)
    const header = cellsOf(start + from, lines[index - 1])
    if (dashes.length !== header.length || dashes.length === 0 || !dashes.every(isDashes)) continue
    const rows = [header]
    let at = start + from + lines[index - 1].length + lines[index].length + 2
    for (const line of lines.slice(index + 1)) {
      rows.push(cellsOf(at, line).slice(0, header.length))
      at += line.length + 1
    }
    return { from, aligns: dashes.map(alignOf), rows }
  }
  return undefined
}

const isDashes = (cell: string): boolean => /^:?-+:?$/.test(cell)

function alignOf(dashes: string): string | undefined {
  if (dashes.startsWith(':')) return dashes.endsWith(':') ? 'center' : 'left'
  return dashes.endsWith(':') ? 'right' : undefined
}

function cellsOf(start: number, line: string): InlineSource[] {
  let at = start
  const cells = line.split(/(?<!\\)\|/).map((padded) => {
    const text = padded.trim()
    const cell = { start: at + (text ? padded.indexOf(text[0]) : 0), text, isCell: true }
    at += padded.length + 1
    return cell
  })
  if (cells.at(-1)?.text === '') cells.pop()
  if (cells.at(0)?.text === '') cells.shift()
  return cells
}
