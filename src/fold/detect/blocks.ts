// Folds that have no closing mark: indented blocks, and the sections of a configuration file.
import type { Line, Note } from './lexer.js'
import { LINE_END, TEXT_END, type RegionSet } from './regions.js'

/**
 * Adds folds, given how many brackets and frames are open at the start of each line. It clears `isTopLevel` on each
 * line that one of its folds may run over.
 */
export type BlockFinder = (regions: RegionSet, depths: Int32Array) => void

const BLANK = -1

const startsWith = ({ marks }: Line, type: Note): boolean => marks.length > 0 && marks[0].type === type
const endsWith = ({ marks }: Line, type: Note): boolean => marks.length > 0 && marks[marks.length - 1].type === type

/** Each line folds the more indented lines that follow it, without the blank ones at their end. */
export const findIndentedBlocks: BlockFinder = (regions) => foldIndents(regions, () => false)

/** The same, where a statement goes on for as long as a bracket is open, however its lines are indented. */
export const findStatementBlocks: BlockFinder = (regions, depths) =>
  foldIndents(regions, (line) => depths[line] > 0 || (line > 0 && endsWith(regions.lines[line - 1], 'join')))

function foldIndents(regions: RegionSet, isJoined: (line: number) => boolean): void {
  const { lines } = regions
  const { indents, opens } = measureIndents(lines, isJoined)
  const open: number[] = []
  let lastFilled = 0
  const closeDownTo = (indent: number): void => {
    while (open.length > 0 && indents[open[open.length - 1]] >= indent) {
      const line = open.pop()!
      if (line < lastFilled) regions.add({ line, anchor: LINE_END }, { line: lastFilled, anchor: LINE_END }, 'code')
    }
  }
  for (let line = 0; line < lines.length; line++) {
    if (indents[line] !== 0 || startsWith(lines[line], 'signatureEnd')) lines[line].isTopLevel = false
    if (indents[line] === BLANK) continue
    closeDownTo(indents[line])
    if (opens[line]) open.push(line)
    lastFilled = line
  }
  closeDownTo(0)
}

/** A comment opens no block and closes none that the code after it would not. Nor does the rest of a statement. */
function measureIndents(
  lines: Line[],
  isJoined: (line: number) => boolean,
): { indents: Float64Array; opens: Uint8Array } {
  const indents = new Float64Array(lines.length)
  const opens = new Uint8Array(lines.length)
  let nextIndent = 0
  /** The line after the stretch of continued and blank lines that is being passed. */
  let past = lines.length
  for (let line = lines.length - 1; line >= 0; line--) {
    const { role, indent } = lines[line]
    if (role === 'blank' || role === 'continued') {
      indents[line] = role === 'blank' ? BLANK : Infinity
      continue
    }
    if (isJoined(line)) indents[line] = Infinity
    else if (role === 'comment' || role === 'lineComment') {
      for (let each = line; each < past; each++)
        if (indents[each] !== BLANK) indents[each] = Math.max(indent, nextIndent)
    } else if (startsWith(lines[line], 'signatureEnd') && nextIndent > indent) indents[line] = indent + 0.5
    else {
      // A list's item belongs to the line above even at the same indent.
      indents[line] = nextIndent = startsWith(lines[line], 'item') ? indent + 0.5 : indent
      opens[line] = 1
    }
    past = line
  }
  return { indents, opens }
}

/** A header folds the lines up to the next, without the comments that lead up to that one. */
export const findSections: BlockFinder = (regions, depths) => {
  const { lines } = regions
  let [header, lastFilled] = [-1, -1]
  const close = (): void => {
    if (header >= 0) regions.add({ line: header, anchor: LINE_END }, { line: lastFilled, anchor: TEXT_END }, 'region')
  }
  for (let line = 0; line < lines.length; line++) {
    const { role } = lines[line]
    if (depths[line] === 0 && startsWith(lines[line], 'heading')) {
      close()
      header = line
    } else lines[line].isTopLevel = false
    if (role === 'code' || role === 'continued') lastFilled = line
  }
  close()
}
