// Gives control characters and escape sequences the meanings that xterm gives them. It passes over all others.
import { graphemeSegments } from 'unicode-segmenter/grapheme'
import { PLAIN, type TextStyle } from '../../model/spans.js'
import { cellWidthOf } from '../../text/cell-width.js'
import { EscapeReader, type EscapeHandler } from './escapes.js'
import type { Cells } from './line.js'
import type { Palette } from './palette.js'
import { BOLD, PLAIN_PEN, UNDERLINE, withRendition, type Pen } from './pen.js'
import { COLUMNS, Screen } from './screen.js'

const [BACKSPACE, TAB, LINE_FEED, FORM_FEED, RETURN, SHIFT_OUT, SHIFT_IN, NEXT_LINE] = [8, 9, 10, 12, 13, 14, 15, 0x85]
const TAB_SIZE = 8
/** Every run of a link repeats it in a reply. */
const LONGEST_LINK = 2083

/** Latin letters, box drawing and blocks, each of which is a grapheme of one cell. */
const ALL_NARROW = /^[ -\u02ff\u2500-\u259f]*$/
/** What DEC's line-drawing set has in the place of the characters from the backquote on. */
const LINE_DRAWING = '◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·'
const drawLines = (text: string): string => text.replace(/[`-~]/g, (each) => LINE_DRAWING[each.charCodeAt(0) - 0x60])

/** The grapheme that was written last, and the flags that striking it over has given it. */
interface Strike {
  text: string
  width: number
  /** The offset after it. */
  end: number
  flags: number
}

export class Emulator implements EscapeHandler {
  screen = new Screen()
  readonly reader: EscapeReader
  /** The main screen, while a full-screen program has the alternate one. */
  private main: Screen | undefined = undefined
  private pen = PLAIN_PEN
  private style: TextStyle | undefined = PLAIN
  /** Its row counts from the top of the scrollback. */
  private saved = { x: 0, row: 0, pen: PLAIN_PEN, drawsLines: false }
  /** For each of the two character sets, whether it is the line-drawing one. */
  private drawsLines = [false, false]
  private characterSet = 0
  private inserts = false
  private readonly last: Strike = { text: '', width: 0, end: -1, flags: 0 }

  constructor(
    private readonly text: string,
    private readonly palette: Palette,
  ) {
    this.reader = new EscapeReader(text, this)
  }

  print(start: number, end: number): void {
    const source = this.text.slice(start, end)
    const text = this.drawsLines[this.characterSet] ? drawLines(source) : source
    let from = this.strikeOver(text, start)
    if (!ALL_NARROW.test(text)) {
      const skipped = from
      for (const { segment, index } of graphemeSegments(text.slice(skipped))) {
        const [at, width] = [skipped + index, cellWidthOf(segment)]
        if (width === 1 && segment.length === 1) continue
        this.writeNarrow(text.slice(from, at), start + from)
        if (width === 0) this.screen.lineAt(start).attach(this.screen.x, segment, start + at)
        else this.write('cluster', segment, width, start + at)
        from = at + segment.length
      }
    }
    this.writeNarrow(text.slice(from), start + from)
  }

  control(code: number, offset: number): void {
    const { screen } = this
    if (code === RETURN) screen.x = 0
    else if ((code >= LINE_FEED && code <= FORM_FEED) || code === NEXT_LINE) this.newLine(offset + 1, false)
    else if (code === BACKSPACE) screen.moveBy(-1, 0)
    else if (code === SHIFT_OUT || code === SHIFT_IN) this.characterSet = code === SHIFT_OUT ? 1 : 0
    else if (code === TAB) {
      // A tab never wraps, so that in a long line it may have no room left.
      const { x } = screen
      if (x < COLUMNS) this.tab(1)
      if (screen.x > x) screen.lineAt(offset).markTab(x, screen.x - x, offset)
    }
  }

  escape(name: string): void {
    const { screen } = this
    if (name === '7') this.save()
    else if (name === '8') this.restore()
    else if (name === 'E') this.newLine(this.reader.offset, false)
    else if (name === 'D') screen.feed()
    else if (name === 'M') screen.feedBack()
    else if (name === 'c') this.reset()
    else if (name[0] === '(' || name[0] === ')') this.drawsLines[name[0] === '(' ? 0 : 1] = name[1] === '0'
  }

  sequence(name: string, parameters: string): void {
    if (name === 'm') return this.setPen(withRendition(this.pen, parameters))
    const { screen } = this
    const { x, y } = screen
    const values = parameters.split(';').map((value) => parseInt(value) || 0)
    const count = Math.min(values[0] || 1, COLUMNS)
    // prettier-ignore
    switch (name) {
      case 'A': return screen.moveBy(0, -count)
      case 'B': case 'e': return screen.moveBy(0, count)
      case 'C': case 'a': return screen.moveBy(count, 0)
      case 'D': return screen.moveBy(-count, 0)
      case 'E': return screen.moveBy(-COLUMNS, count)
      case 'F': return screen.moveBy(-COLUMNS, -count)
      case 'G': case '`': return screen.moveTo(count - 1, y)
      case 'd': return screen.moveTo(x, count - 1)
      case 'H': case 'f': return screen.moveTo((values[1] || 1) - 1, count - 1)
      case 'I': return this.tab(count)
      case 'Z': return this.tab(-count)
      case 'J': case '?J': return screen.eraseInScreen(values[0])
      case 'K': case '?K': return screen.eraseInLine(values[0])
      case 'X': return screen.lines[y]?.erase(x, x + count)
      case '@': return screen.lines[y]?.shift(x, count, COLUMNS)
      case 'P': return screen.lines[y]?.shift(x, -count, COLUMNS)
      case 'L': return screen.deleteLines(-count)
      case 'M': return screen.deleteLines(count)
      case 'S': return screen.scroll(count)
      case 'T': return screen.scroll(-count)
      case 'r': return screen.setScrollingRows(count - 1, (values[1] || Infinity) - 1)
      case 'b': return this.repeat(count, this.reader.offset - `\x1b[${parameters}b`.length)
      case 's': return this.save()
      case 'u': return this.restore()
      case 'h': case 'l': case '?h': case '?l': return this.setModes(name, values)
    }
  }

  command(body: string): void {
    const link = /^8;[^;]*;(.*)$/.exec(body)?.[1]
    if (link !== undefined) this.setPen({ ...this.pen, link: link && link.length <= LONGEST_LINK ? link : undefined })
  }

  private setPen(pen: Pen): void {
    this.pen = pen
    this.style = undefined
  }

  private newLine(offset: number, isContinued: boolean): void {
    this.screen.x = 0
    this.screen.feed()
    this.screen.lineAt(offset).isContinued = isContinued
  }

  private tab(count: number): void {
    const { x, y } = this.screen
    this.screen.moveTo(((count > 0 ? Math.floor(x / TAB_SIZE) : Math.ceil(x / TAB_SIZE)) + count) * TAB_SIZE, y)
  }

  private writeNarrow(text: string, start: number): void {
    for (let at = 0; at < text.length;) {
      const part = text.slice(at, at + (COLUMNS - this.screen.x || COLUMNS))
      this.write('narrow', part, part.length, start + at)
      at += part.length
    }
  }

  private write(
    kind: Cells['kind'],
    text: string,
    width: number,
    start: number,
    flags = 0,
    length = text.length,
  ): void {
    const { screen, pen, palette, last } = this
    if (screen.x + width > COLUMNS) {
      screen.eraseInLine(0)
      this.newLine(start, true)
    }
    const style = flags ? palette.styleOf({ ...pen, flags: pen.flags | flags }) : (this.style ??= palette.styleOf(pen))
    const line = screen.lineAt(start)
    if (this.inserts) line.shift(screen.x, width, COLUMNS)
    line.write({ column: screen.x, width, text, style, kind, start, end: start + length })
    screen.x += width
    last.text = kind === 'cluster' ? text : text[text.length - 1]
    last.width = kind === 'cluster' ? width : 1
    last.end = start + length
    last.flags = flags
  }

  /**
   * As on a printer, a character struck twice is bold, and one struck with an underscore is underlined. This writes the
   * first grapheme of `text` if it is such a second strike, and returns how much it wrote.
   */
  private strikeOver(text: string, start: number): number {
    const { last, screen } = this
    const backspaces = start - last.end
    if (
      last.end < 0 ||
      backspaces < 1 ||
      backspaces > 2 ||
      this.text.slice(last.end, start) !== '\b'.repeat(backspaces)
    )
      return 0
    const [{ segment }] = graphemeSegments(text)
    const width = cellWidthOf(segment)
    if (backspaces > Math.max(width, last.width) || width === 0 || segment === ' ' || last.text === ' ') return 0
    if (segment !== last.text && segment !== '_' && last.text !== '_') return 0
    const flags = last.flags | (segment === last.text ? BOLD : UNDERLINE)
    // Some formatters back over a wide character with one backspace, and some with two.
    screen.x = Math.max(0, screen.x - Math.max(0, last.width - backspaces))
    if (segment !== '_' || last.text === '_') this.write('cluster', segment, width, start, flags)
    else {
      this.write('cluster', last.text, last.width, last.end - last.text.length, flags)
      last.end = start + 1
    }
    return segment.length
  }

  /** The copies stand for no source. So that a few bytes cost little, they are narrow and stop at the screen's edge. */
  private repeat(count: number, offset: number): void {
    const { text, width, end } = this.last
    if (offset !== end) return
    const copies = Math.min(count, COLUMNS - this.screen.x)
    if (copies > 0 && width === 1 && text.length === 1) this.write('narrow', text.repeat(copies), copies, end, 0, 0)
  }

  private save(): void {
    const { x, y, scrollback } = this.screen
    this.saved = { x, row: scrollback.length + y, pen: this.pen, drawsLines: this.drawsLines[0] }
  }

  private restore(): void {
    const { x, row, pen, drawsLines } = this.saved
    this.screen.moveTo(x, row - this.screen.scrollback.length)
    this.setPen({ ...pen, link: this.pen.link })
    this.drawsLines[0] = drawsLines
  }

  private setModes(name: string, modes: number[]): void {
    const isSet = name.endsWith('h')
    for (const mode of modes) {
      if (name[0] !== '?') this.inserts = mode === 4 ? isSet : this.inserts
      else if (mode === 47 || mode === 1047 || mode === 1049) this.switchScreen(isSet, mode === 1049)
    }
  }

  private switchScreen(toAlternate: boolean, restoresCursor: boolean): void {
    const { screen, main } = this
    if (toAlternate === (main !== undefined)) return
    if (toAlternate && restoresCursor) this.save()
    this.screen = main ?? new Screen()
    this.main = main ? undefined : screen
    this.screen.moveTo(screen.x, screen.y)
    if (!toAlternate && restoresCursor) this.restore()
  }

  private reset(): void {
    this.screen = new Screen()
    this.main = undefined
    this.saved = { x: 0, row: 0, pen: PLAIN_PEN, drawsLines: false }
    this.drawsLines = [false, false]
    this.characterSet = 0
    this.inserts = false
    this.setPen(PLAIN_PEN)
  }
}
