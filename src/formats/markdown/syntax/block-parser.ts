import type { Tree } from '@lezer/common'
import { parser, type BlockContext, type Line } from '@lezer/markdown'
import { FormatError } from '../../format.js'

/** Of quotes, lists and footnotes, one inside another. */
export const MAX_NESTING = 32

const FOOTNOTE_INDENT = 4

const BLOCK_PARSER = parser.configure({
  defineNodes: [{ name: 'Footnote', block: true, composite: continuesFootnote }, 'FootnoteLabel'],
  // Definitions are read from the start of each paragraph, and its inline marks once all of those are known.
  remove: ['LinkReference'],
  parseInline: [{ name: 'Later', before: 'Escape', parse: (cx) => cx.end }],
  parseBlock: [
    { name: 'Nesting', before: 'IndentedCode', parse: checkNesting },
    { name: 'Footnote', before: 'HTMLBlock', parse: startFootnote, endLeaf: (_, line) => footnoteMarkLength(line) > 0 },
  ],
})

/** The blocks of a text, without what is inside its paragraphs. Lezer knows only LF, so a CR is given to it as a space. */
export const parseBlocks = (text: string): Tree =>
  BLOCK_PARSER.parse(text.includes('\r') ? text.replaceAll('\r\n', ' \n').replaceAll('\r', '\n') : text)

function checkNesting(cx: BlockContext): false {
  if (cx.depth <= MAX_NESTING) return false
  let levels = 0
  for (let depth = 1; depth < cx.depth; depth++) if (cx.parentType(depth).name !== 'ListItem') levels++
  if (levels > MAX_NESTING) throw new FormatError(`Quotes and lists are nested more than ${MAX_NESTING} deep.`)
  return false
}

function footnoteMarkLength({ text, pos }: Line): number {
  return text.startsWith('[^', pos) ? (/^\[\^[^\s[\]]{1,100}\]:[ \t]*/.exec(text.slice(pos))?.[0].length ?? 0) : 0
}

function startFootnote(cx: BlockContext, line: Line): false | null {
  const length = footnoteMarkLength(line)
  if (length === 0) return false
  cx.startComposite('Footnote', line.pos)
  cx.addElement(cx.elt('FootnoteLabel', cx.lineStart + line.pos + 1, cx.lineStart + line.text.indexOf(']', line.pos)))
  line.moveBase(line.pos + length)
  return null
}

function continuesFootnote(_: BlockContext, line: Line): boolean {
  if (line.next >= 0 && line.indent < line.baseIndent + FOOTNOTE_INDENT) return false
  line.moveBaseColumn(line.baseIndent + FOOTNOTE_INDENT)
  return true
}
