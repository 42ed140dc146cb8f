import { RegionMarkers } from './markers.js'
import type { FoldKind, RegionSet } from './regions.js'
import type { Source } from './source.js'

const HEADING = /^ {0,3}(#{1,6})(?:[ \t]|$)/
const UNDERLINE = /^ {0,3}(=+|-+)[ \t]*$/
const FENCE = /^[ \t]*(?:[-*+] +|\d{1,9}[.)] +)?(`{3,}(?=[^`]*$)|~{3,})/
const COMMENT = /^ {0,3}<!--/
/** Lines that a row of dashes below does not turn into a heading. */
const NOT_PARAGRAPH = /^(?: {4}|\t| {0,3}(?:[-*+>|](?:\s|$)|\d+[.)]\s|[-*_]{3}|<))/

/** Lines in which nothing is a heading. */
interface Block {
  lastLine: number
  kind: FoldKind
}

/** A heading folds everything up to the next of its level or above. Fences, comments and front matter fold too. */
export function findMarkdownSections(regions: RegionSet): void {
  const { source } = regions
  const markers = new RegionMarkers(regions)
  const open: { level: number; line: number }[] = []
  const closeSections = (level: number, before: number): void => {
    const end = source.contentEndBefore(before)
    while (open.length > 0 && open[open.length - 1].level >= level) {
      regions.add(source.lineEnd(open.pop()!.line), end, 'region')
    }
  }

  let paragraph: { line: number; underlinable: boolean } | undefined
  for (let line = 0; line < source.lineCount; line++) {
    const text = source.lineText(line)
    const block = blockAt(source, line, text)
    const underline = paragraph?.underlinable ? UNDERLINE.exec(text)?.[1] : undefined
    const level = underline ? (underline[0] === '=' ? 1 : 2) : HEADING.exec(text)?.[1].length
    if (block) {
      const start = source.lineStart(line)
      const end = source.contentEndBefore(source.lineEnd(block.lastLine))
      if (!markers.read(start)) regions.add(start, end, block.kind)
      line = block.lastLine
    } else if (level) {
      const first = underline ? paragraph!.line : line
      closeSections(level, source.lineStart(first))
      open.push({ level, line: first })
    }
    if (block || level || text.trim() === '') paragraph = undefined
    else paragraph ??= { line, underlinable: !NOT_PARAGRAPH.test(text) }
  }
  closeSections(1, source.text.length)
}

function blockAt(source: Source, line: number, text: string): Block | undefined {
  const find = (from: number, closes: (text: string) => boolean): number | undefined => {
    for (let at = from; at < source.lineCount; at++) if (closes(source.lineText(at))) return at
    return undefined
  }
  const last = source.lineCount - 1
  if (COMMENT.test(text)) return { lastLine: find(line, (each) => each.includes('-->')) ?? last, kind: 'comment' }
  const fence = FENCE.exec(text)?.[1]
  if (fence) {
    const closes = (each: string): boolean => each.trim().startsWith(fence) && /^(`+|~+)$/.test(each.trim())
    return { lastLine: find(line + 1, closes) ?? last, kind: 'code' }
  }
  const frontMatterEnd = line === 0 && text === '---' ? find(1, (each) => each === '---') : undefined
  return frontMatterEnd ? { lastLine: frontMatterEnd, kind: 'code' } : undefined
}
