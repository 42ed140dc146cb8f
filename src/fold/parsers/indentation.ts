import { CodeScanner } from './code.js'
import type { Dialect } from './dialects.js'
import type { RegionSet } from './regions.js'
import type { Source } from './source.js'

const TAB_SIZE = 8
const BLANK = -1

/** A comment opens no block and closes none. Nor does a line that begins inside a string. */
const [CODE, COMMENT, CONTINUATION] = [0, 1, 2]

export interface IndentationRules {
  dialect?: Dialect
  /** Whether a `- item` belongs to the line above even at the same indent, as in YAML. */
  flushLists?: boolean
}

/** Each line folds the more indented lines that follow it, without the blank ones at their end. */
export function findIndentedBlocks(regions: RegionSet, { dialect, flushLists = false }: IndentationRules): void {
  const { source } = regions
  const roles = dialect ? scanRoles(regions, dialect) : new Uint8Array(source.lineCount)
  const indents = new Float64Array(source.lineCount)
  for (let line = source.lineCount - 1, nextCodeIndent = 0; line >= 0; line--) {
    const indent = indentOf(source, line, flushLists)
    if (indent === BLANK) indents[line] = BLANK
    else if (roles[line] === CODE) indents[line] = nextCodeIndent = indent
    else indents[line] = roles[line] === COMMENT ? Math.max(indent, nextCodeIndent) : Infinity
  }

  const open: number[] = []
  let lastFilled = 0
  const closeDownTo = (indent: number): void => {
    while (open.length > 0 && indents[open[open.length - 1]] >= indent) {
      const line = open.pop()!
      if (line < lastFilled) regions.add(source.lineEnd(line), source.lineEnd(lastFilled), 'code')
    }
  }
  for (let line = 0; line < source.lineCount; line++) {
    if (indents[line] === BLANK) continue
    closeDownTo(indents[line])
    if (roles[line] === CODE) open.push(line)
    lastFilled = line
  }
  closeDownTo(0)
}

function scanRoles(regions: RegionSet, dialect: Dialect): Uint8Array {
  const { source } = regions
  const roles = new Uint8Array(source.lineCount)
  const whole = { start: 0, end: source.text.length }
  new CodeScanner(regions, dialect, whole, ({ start, end }, isComment) => {
    const [first, last] = [source.lineAt(start), source.lineAt(end)]
    if (isComment) roles.fill(COMMENT, first, last + 1)
    else if (roles[first] !== COMMENT) roles.fill(CONTINUATION, first + 1, last + 1)
  }).scan()
  return roles
}

function indentOf(source: Source, line: number, flushLists: boolean): number {
  const { text } = source
  const end = source.lineEnd(line)
  let indent = 0
  for (let at = source.lineStart(line); at < end; at++) {
    if (text[at] === '\t') indent += TAB_SIZE - (indent % TAB_SIZE)
    else if (text[at] === ' ') indent++
    else if (text[at] !== '\f') {
      const isItem = flushLists && text[at] === '-' && (at + 1 === end || text[at + 1] === ' ')
      return isItem ? indent + 0.5 : indent
    }
  }
  return BLANK
}
