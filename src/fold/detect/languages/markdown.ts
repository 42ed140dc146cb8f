// Markdown's lexer only says what each line could be. What it is depends on the lines around it.
import type { BlockFinder } from '../blocks.js'
import type { Line, Mode, Note } from '../lexer.js'
import { LINE_END, LINE_START, TEXT_END, type FoldKind } from '../regions.js'

/** A note's name is its pattern's first group. */
const NOTES: [Note, first: string, RegExp][] = [
  ['heading', '#', /^ {0,3}(#{1,6})(?:[ \t]|$)/],
  ['underline', '=-', /^ {0,3}(=+|-+)[ \t]*$/],
  ['item', '-*+0123456789', /^[ \t]*(?:[-*+]|\d{1,9}[.)])(?:[ \t]|$)()/],
  ['fence', '`~-*+0123456789', /^[ \t]*(?:[-*+] +|\d{1,9}[.)] +)?(`{3,}(?!`)(?=[^`]*$)|~{3,})/],
  ['closingFence', '`~-+', /^[ \t]*(`{3,}|~{3,}|^---|^\+\+\+)[ \t]*$/],
  ['rawStart', '<', /^ {0,3}<(!--|(?:pre|script|style|textarea)(?![^\s>]))/i],
  // Lines that a row of dashes below does not turn into a heading.
  ['noParagraph', '-*+>|_<0123456789', /^ {0,3}(?:[-*+|](?:\s|$)|\d+[.)]\s|[-*_]{3}|[<>])()/],
]
const RAW_END = /-->|<\/(pre|script|style|textarea)>/gi

export const MARKDOWN: Mode = {
  kind: 'text',
  read(lexer) {
    const { text, column } = lexer
    for (const [note, first, pattern] of NOTES) {
      const match = first.includes(text[column]) && pattern.exec(text)
      if (match) lexer.note(note, match[1].toLowerCase())
    }
    if (text.startsWith('<!--', column) && lexer.readRegionMarker(column)) lexer.role = 'comment'
    if (text.includes('>'))
      for (const [, name = '!--'] of text.matchAll(RAW_END)) lexer.note('rawEnd', name.toLowerCase())
    lexer.at = text.length
  },
}

const noteOn = ({ marks }: Line, type: Note): string | undefined =>
  marks.length === 0 ? undefined : marks.find((mark) => mark.type === type)?.name

/** A heading folds everything up to the next of its level or above. Fences, comments and front matter fold too. */
export const findMarkdownSections: BlockFinder = (regions) => {
  const { lines } = regions
  for (const line of lines) line.isTopLevel = false
  const open: { level: number; line: number }[] = []
  const closeSections = (level: number, before: number): void => {
    const end = regions.textEndBefore(before)
    while (open.length > 0 && open[open.length - 1].level >= level)
      regions.add({ line: open.pop()!.line, anchor: LINE_END }, end, 'region')
  }

  let paragraph: { line: number; underlinable: boolean } | undefined
  let isInList = false
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]
    if (line.role === 'blank') {
      paragraph = undefined
      continue
    }
    const isItem = noteOn(line, 'item') !== undefined
    if (isItem || (line.indent === 0 && !paragraph)) isInList = isItem
    const block = rawBlockAt(lines, index, isInList)
    const underline = paragraph?.underlinable ? noteOn(line, 'underline') : undefined
    const level = underline ? (underline[0] === '=' ? 1 : 2) : noteOn(line, 'heading')?.length
    if (block) {
      const end =
        block.lastLine < lines.length ? { line: block.lastLine, anchor: TEXT_END } : regions.textEndBefore(lines.length)
      if (line.role !== 'comment') regions.add({ line: index, anchor: LINE_START }, end, block.kind)
      index = block.lastLine
    } else if (level) {
      const first = underline ? paragraph!.line : index
      closeSections(level, first)
      open.push({ level, line: first })
    }
    if (block || level) paragraph = undefined
    else paragraph ??= { line: index, underlinable: line.indent < 4 && noteOn(line, 'noParagraph') === undefined }
  }
  closeSections(1, lines.length)
}

/** Lines in which nothing is a heading. One that is never closed has its last line past the text. */
function rawBlockAt(lines: Line[], index: number, isInList: boolean): { lastLine: number; kind: FoldKind } | undefined {
  const line = lines[index]
  const find = (from: number, closes: (line: Line) => boolean): number => {
    while (from < lines.length && !closes(lines[from])) from++
    return from
  }
  const raw = noteOn(line, 'rawStart')
  if (raw) {
    const lastLine = find(index, ({ marks }) => marks.some(({ type, name }) => type === 'rawEnd' && name === raw))
    return { lastLine, kind: raw === '!--' ? 'comment' : 'code' }
  }
  const fence = noteOn(line, 'fence')
  if (fence && (isInList || line.indent < 4)) {
    // Four spaces more than its container's make a fence into text.
    const reach = (isInList ? line.indent : 0) + (noteOn(line, 'item') === undefined ? 4 : 8)
    const closes = (each: Line): boolean => each.indent < reach && !!noteOn(each, 'closingFence')?.startsWith(fence)
    return { lastLine: find(index + 1, closes), kind: 'code' }
  }
  const rule = index === 0 && !fence ? noteOn(line, 'closingFence') : undefined
  const frontMatterEnd = rule ? find(1, (each) => noteOn(each, 'closingFence') === rule) : lines.length
  return frontMatterEnd < lines.length ? { lastLine: frontMatterEnd, kind: 'code' } : undefined
}
