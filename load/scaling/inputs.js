import { sourceFiles } from '../texts/code.js'

let corpus

const realLines = () => (corpus ??= sourceFiles().flat())

/** A flat string, as one parsed from a request is. */
export const repeatTo = (text, length) =>
  JSON.parse(JSON.stringify(text.repeat(Math.ceil(length / text.length)).slice(0, length)))

export const codeOfLength = (length) => repeatTo(realLines().join('\n'), length)

export const minifiedOfLength = (length) => repeatTo(realLines().join(' ').replace(/ +/g, ' '), length)

/** The same thousand real lines again and again, so that a longer text differs only in being longer. */
export function codeLines(count) {
  const files = sourceFiles()
  const lines = []
  while (lines.length < 1000) lines.push(...files.shift())
  return Array.from({ length: count }, (_, index) => lines[index % lines.length]).join('\n')
}

export const LINES_PER_FUNCTION = 5

/** Functions of equal length, so that a line of any document can be told from its number. */
export function functions(lineCount) {
  const block = (index) => [
    `function step${index}(total, items) {`,
    `  const next = items.filter((item) => item.weight > ${index}).length`,
    `  if (next === 0) return 'none' // nothing is left`,
    '  return total + next',
    '}',
  ]
  return Array.from({ length: lineCount / LINES_PER_FUNCTION }, (_, index) => block(index)).flat()
}
