import { checkLimit, type Limits } from '../../common/limits.js'
import type { ParagraphBlock } from '../../presentation/blocks.js'
import { ShownTextBuilder } from '../../presentation/shown-text.js'
import type { Format, FormatInput } from '../format.js'
import { Emulator } from './emulator.js'
import type { Cells, Line } from './line.js'
import { Palette } from './palette.js'

export type TerminalInput = Pick<FormatInput, 'text' | 'theme' | 'rowsWanted' | 'limits'>

/** Shows what a terminal would leave on its screen and in its scrollback. */
export const terminalFormat: Format = (input) => terminalParagraphs(input)

/** One paragraph for each line, down to the last that shows anything. */
export function terminalParagraphs({ text, theme, rowsWanted, limits }: TerminalInput): ParagraphBlock[] {
  const emulator = new Emulator(text, new Palette(theme))
  // No cursor reaches a line that has scrolled off, so the rest of the text cannot write on it.
  while (emulator.screen.scrollback.length < rowsWanted && emulator.reader.next()) {
    const count = emulator.screen.scrolledStretches
    checkLimit(limits, 'lines', count, 'In terminal output, each stretch between two control codes counts as one.')
  }
  const lines = [...emulator.screen.scrollback, ...emulator.screen.lines]
  const isWhole = emulator.reader.offset >= text.length
  while (isWhole && lines.length > 0 && !lines[lines.length - 1]?.cells.some(isVisible)) lines.pop()
  return paragraphsOf(lines.length > 0 ? lines : [undefined], rowsWanted, limits)
}

const showsSpaces = ({ style }: Cells): boolean => Boolean(style.background ?? style.underline ?? style.strike)
const isVisible = (cells: Cells): boolean => showsSpaces(cells) || cells.text.trim() !== ''

function paragraphsOf(lines: (Line | undefined)[], most: number, limits: Limits): ParagraphBlock[] {
  const paragraphs: ParagraphBlock[] = []
  let [offset, length] = [0, 0]
  for (let at = 0; at < lines.length && paragraphs.length < most;) {
    const builder = new ShownTextBuilder(lines[at]?.origin ?? offset)
    // A line that was too long for the screen is joined again, to wrap at the view's width.
    do append(builder, lines[at]?.cells ?? [], !lines[at + 1]?.isContinued)
    while (lines[++at]?.isContinued)
    length += builder.length
    checkLimit(limits, 'bodyBytes', length, 'In terminal output, each cell that the cursor passes counts as one.')
    const content = builder.build()
    offset = content.map.extent.end
    paragraphs.push({ kind: 'paragraph', content, onGrid: true, wrap: 'char', direction: 'ltr', align: 'left' })
  }
  return paragraphs
}

/** Programs pad and erase with spaces, which at a paragraph's end would only wrap into blank rows. */
function append(builder: ShownTextBuilder, line: Cells[], isLast: boolean): void {
  const count = isLast ? line.findLastIndex(isVisible) + 1 : line.length
  let column = 0
  for (let at = 0; at < count; at++) {
    const cells = line[at]
    const { start, end, style } = cells
    if (cells.column > column) builder.replace({ start, end: start }, ' '.repeat(cells.column - column))
    const isTrimmed = isLast && at === count - 1 && cells.kind === 'narrow' && !showsSpaces(cells)
    const text = isTrimmed ? cells.text.trimEnd() : cells.text
    builder.replace({ start, end: isTrimmed ? Math.min(end, start + text.length) : end }, text, style)
    column = cells.column + cells.width
  }
}
