// Which format shows a file. Formats are loaded on demand, so this imports none of them.
import type { Format } from './format.js'
import type { LanguageHints } from './syntax/language.js'

export type PreviewName = 'source' | 'terminal' | 'markdown' | 'table' | 'notebook'
export type FormatName = Exclude<PreviewName, 'source'>

const LOADERS: Record<FormatName, () => Promise<Format>> = {
  terminal: async () => (await import('./terminal/terminal.js')).terminalFormat,
  markdown: async () => (await import('./markdown/markdown.js')).markdownFormat,
  notebook: async () => (await import('./notebook/notebook.js')).notebookFormat,
  table: async () => (await import('./table/table.js')).tableFormat,
}

export const loadFormat = (name: FormatName): Promise<Format> => LOADERS[name]()

/** Languages and extensions that settle the choice. */
const NAMES: [FormatName, RegExp][] = [
  ['markdown', /^(markdown|md|mdown|mkd|mkdn|mdwn)$/],
  ['table', /^(csv|tsv|psv)$/],
  ['notebook', /^ipynb$/],
  ['terminal', /^(ansi|ans)$/],
]
/** Those that say nothing of the content. A number ends the name of a rotated log or a man page. */
const VAGUE_NAME = /^(|text|plaintext|plain|txt|log|out|output|err|stdout|stderr|dat|tab|console|shellsession|\d+\w?)$/
const HEAD_LENGTH = 16_384

/** The preview that `auto` stands for. `head` gives the start of the text. */
export function choosePreview({ language, filename }: LanguageHints, head: (length: number) => string): PreviewName {
  const name = (language?.trim() ?? /[^./\\]\.([^./\\]+)$/.exec(filename ?? '')?.[1] ?? '').toLowerCase()
  const named = NAMES.find(([, pattern]) => pattern.test(name))
  if (named) return named[0]
  const text = head(HEAD_LENGTH)
  if (text.startsWith('#!')) return 'source'
  if (!VAGUE_NAME.test(name)) return language === undefined && isColouredCode(text) ? 'terminal' : 'source'
  if (hasTerminalEscapes(text) || redrawsLines(text)) return 'terminal'
  if (language !== undefined) return 'source'
  if (/^\s*\{\s*"(cells|metadata|nbformat)"/.test(text) && /"(cell_type|nbformat)"\s*:/.test(text)) return 'notebook'
  if (looksLikeMarkdown(text)) return 'markdown'
  return name !== 'log' && looksLikeTable(text) ? 'table' : 'source'
}

/* eslint-disable no-control-regex */
const SEQUENCE = /\x1b(?:\[[\d:;?]{0,64}[@-~]|\]\d)/
const OVERSTRIKE = /_\x08[^\x08]|([^\x08])\x08\1/
/* eslint-enable no-control-regex */

/** Whether a text has escape sequences, or the backspaces with which a man page is made bold. */
export function hasTerminalEscapes(text: string): boolean {
  return (text.includes('\x1b') && SEQUENCE.test(text)) || (text.includes('\b') && OVERSTRIKE.test(text))
}

/** A coloured diff has escapes throughout, whereas a program has a few in its strings. */
function isColouredCode(text: string): boolean {
  const lines = text.split('\n', 40)
  return 4 * lines.filter(hasTerminalEscapes).length >= lines.length
}

/** Progress bars return the carriage in a text whose lines end otherwise. */
const redrawsLines = (text: string): boolean => text.includes('\n') && /\r[^\r\n]/.test(text)

/** A heading alone could be a comment, so it takes one at the top and some other mark. */
const looksLikeMarkdown = (text: string): boolean =>
  /^\s*#{1,2} \S/.test(text) && /^```|\]\((?:https?:|[#.])|\n\n#{2,3} \S.*\n\n/m.test(text.replaceAll('\r', ''))

/** At least three lines, of equally many cells. Two cells parted by a comma could be prose. */
function looksLikeTable(text: string): boolean {
  const lines = text.replace(/"[^"]*"/g, 'q').split(/\r?\n/, 21)
  // The last may be cut short.
  if (lines.length > 3 || lines.at(-1) === '') lines.pop()
  if (lines.length < 3 || /[[\]{}=]|, /.test(lines[0])) return false
  return ['\t', ',', ';', '|'].some((delimiter) => {
    const [header, ...rows] = lines.map((line) => line.split(delimiter))
    const isRegular = header.length > (delimiter === '\t' ? 1 : 2) && rows.every((row) => row.length === header.length)
    return isRegular && header.every((cell) => /\p{L}/u.test(cell))
  })
}
