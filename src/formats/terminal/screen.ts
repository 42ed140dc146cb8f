import { Line } from './line.js'

// A file does not say how large its terminal was. This one is large enough for any, and bounds what a move can cost.
export const COLUMNS = 500
export const ROWS = 200

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value))

/** The lines that a cursor can reach, and those that have scrolled off above them. A line that is missing is blank. */
export class Screen {
  /** It is `COLUMNS` after a character in the last cell, until the next one wraps. */
  x = 0
  y = 0
  lines: (Line | undefined)[] = []
  scrollback: (Line | undefined)[] = []
  /** How many stretches of cells have scrolled off, with a blank line as one. */
  scrolledStretches = 0
  /** The first and last row that scroll. */
  private top = 0
  private bottom = ROWS - 1

  /** The cursor's line. If it is new, it stands at `offset` in the text. */
  lineAt(offset: number): Line {
    return (this.lines[this.y] ??= new Line(offset))
  }

  moveTo(x: number, y: number): void {
    this.x = clamp(x, 0, COLUMNS - 1)
    this.y = clamp(y, 0, ROWS - 1)
  }

  /** A move from within the rows that scroll stops at their edge. */
  moveBy(right: number, down: number): void {
    const { x, y, top, bottom } = this
    this.moveTo(Math.min(x, COLUMNS - 1) + right, clamp(y + down, y >= top ? top : 0, y <= bottom ? bottom : ROWS))
  }

  setScrollingRows(top: number, bottom: number): void {
    const last = Math.min(bottom, ROWS - 1)
    if (top >= last) return
    this.top = top
    this.bottom = last
    this.moveTo(0, 0)
  }

  /** Moves down a row, and scrolls at the bottom. */
  feed(): void {
    const { y, top, bottom, lines } = this
    if (y !== bottom && y < ROWS - 1) this.y++
    else if (y === bottom && top > 0) this.scroll(1)
    else {
      // A program that took the screen for a smaller one may write below its scrolling rows. That text scrolls too.
      const line = lines.shift()
      if (lines.length > y) lines.splice(y, 0, undefined)
      this.scrollback.push(line)
      this.scrolledStretches += line?.cells.length || 1
    }
  }

  /** Moves up a row, and scrolls at the top. */
  feedBack(): void {
    if (this.y === this.top) this.scroll(-1)
    else this.moveBy(0, -1)
  }

  /** Moves the scrolling rows from `first` on upwards, or downwards if `count` is negative. What leaves them is lost. */
  scroll(count: number, first = this.top): void {
    const { lines, bottom } = this
    const end = Math.min(bottom + 1, lines.length + Math.max(0, -count))
    const before = lines.slice(first, end)
    for (let y = first; y < end; y++) {
      const from = y - first + count
      lines[y] = from >= 0 && from < before.length ? before[from] : undefined
    }
  }

  /** Deletes lines at the cursor, or inserts them if `count` is negative. */
  deleteLines(count: number): void {
    if (this.y < this.top || this.y > this.bottom) return this.moveBy(0, 0)
    this.scroll(count, this.y)
    this.x = 0
  }

  /** Mode 0 erases from the cursor on, 1 up to it, and 2 all. */
  eraseInLine(mode: number): void {
    const line = this.lines[this.y]
    if (!line || mode > 2) return
    const from = mode === 0 ? this.x : 0
    line.erase(from, mode === 1 ? this.x + 1 : COLUMNS)
    if (from === 0 && mode !== 1) line.isContinued = false
  }

  /** The modes are those of a line, and 3 for the scrollback. */
  eraseInScreen(mode: number): void {
    const { lines, y } = this
    if (mode < 2) this.eraseInLine(mode)
    if (mode === 0) lines.length = Math.min(lines.length, y + 1)
    else if (mode === 1) lines.fill(undefined, 0, y)
    else if (mode === 2) lines.length = 0
    else if (mode === 3) this.scrollback = []
  }
}
