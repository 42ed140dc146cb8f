// Reads source a line at a time and keeps only what folds depend on, so that an edit costs only the lines it affects.
import { GalleyError } from '../../common/errors.js'

const TAB_SIZE = 8

/** Marks are kept, at up to 150 bytes each with their frames, and a text can have one for each character. */
const MAX_MARKS = 4_000_000

export function checkMarkCount(count: number): void {
  if (count <= MAX_MARKS) return
  throw new GalleyError(
    'too_large',
    `To detect folds, the limit is ${MAX_MARKS} brackets and tags that do not pair on their own line.`,
  )
}

const REGION_MARKER =
  /(?:(?:\/\/|\/\*|<!--|--|;{1,4}|%|#) {0,4}#|#(?:pragma)? ?|\/\/)(end ?)?region\b|(?:\/\/|#) ?<(\/)?editor-fold\b/iy

/** The two ends of a bracket, of a frame that folds, of an element, of a template's block and of a marked region. */
export type Pair = 'bracket' | 'frame' | 'element' | 'block' | 'region'

/** Marks that stand alone. */
export type Note =
  /** An HTML start tag that may end elements before it. */
  | 'startTag'
  /** A keyword that cannot be inside brackets. */
  | 'statement'
  /** A backslash that joins the next line to this one. */
  | 'join'
  /** A line that starts with the dash of a list's item, or with the parenthesis that ends a signature. */
  | 'item'
  | 'signatureEnd'
  /** What starts a section: a heading or a table's header. */
  | 'heading'
  /** In Markdown, what the line may be, depending on those around it. */
  | 'underline'
  | 'fence'
  | 'closingFence'
  | 'rawStart'
  | 'rawEnd'
  | 'noParagraph'

/** A place on a line that bears on folds. */
export interface Mark {
  readonly type: Pair | Note
  readonly name: string
  readonly opens: boolean
  column: number
}

/** What a line begins with. One that begins inside a string or a comment is `continued`. */
export type Role = 'blank' | 'code' | 'import' | 'comment' | 'lineComment' | 'continued'

export interface Line {
  role: Role
  /** Where its white space ends, and how wide that is. */
  column: number
  indent: number
  /** Without the pairs that open and close on it. */
  marks: readonly Mark[]
  /** The lexer's state at its end. */
  frame: Frame
  /** Whether the folds before it and those from it on are independent. Set when folds are found. */
  isTopLevel: boolean
}

/** One way to read text: as a language's code, as one kind of its strings, as a tag. */
export interface Mode {
  readonly kind: 'code' | 'string' | 'comment' | 'text'
  /** The fold that it makes if it spans lines. */
  readonly fold?: 'string' | 'comment' | 'element' | 'embedded'
  /** Whether the end of a line ends it, unless a backslash escapes that. */
  readonly endsWithLine?: boolean
  /** Called before a line that is not blank is read. */
  startLine?(lexer: Lexer): void
  /** Reads on until the line ends or the frame changes. */
  read(lexer: Lexer): void
}

/** An entry of the lexer's stack. Frames never change, so lines share them. */
export interface Frame {
  readonly mode: Mode
  /** What its mode needs in order to find its end: usually the closing text. */
  readonly close: string
  readonly parent: Frame | undefined
  /** The nearest mode that reads code, which an interpolation goes back to. */
  readonly code: Mode
  /** Inside another language's text, what ends that text whatever is open in it. */
  readonly until: RegExp | undefined
}

const NO_MARKS: readonly Mark[] = []

export const firstFrame = (mode: Mode): Frame => ({ mode, close: '', parent: undefined, code: mode, until: undefined })

export class Lexer {
  /** The line, without its line end. */
  text = ''
  /** Where the token that was read last starts, and where the next does. */
  start = 0
  at = 0
  /** Where the line's white space ends. */
  column = 0
  role: Role = 'blank'
  /** How many marks the lines that it has read have. */
  markCount = 0
  private readonly marks: Mark[] = []
  private readonly nextLineFrames: { mode: Mode; close: string; start: number }[] = []
  /** What the rest of the line is known to lack. To search for it again could take quadratic time. */
  private readonly absent = new Set<string>()

  constructor(public frame: Frame) {}

  readLine(text: string): Line {
    const indent = this.startLine(text)
    while (this.at < text.length) {
      if (this.frame.until) this.readEmbedded(this.frame.until)
      else this.frame.mode.read(this)
    }
    this.endLine()
    this.markCount += this.marks.length
    const marks = this.marks.length > 0 ? this.marks.splice(0) : NO_MARKS
    return { role: this.role, column: this.column, indent, marks, frame: this.frame, isTopLevel: false }
  }

  /** Passes the match of a sticky pattern, if it matches here. */
  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at
    const match = pattern.exec(this.text)
    if (match) this.pass(match[0].length)
    return match
  }

  pass(length: number): void {
    this.start = this.at
    this.at += length
  }

  /** Whether a sticky pattern matches at `column`. */
  sees(pattern: RegExp, column = this.at): boolean {
    pattern.lastIndex = column
    return pattern.test(this.text)
  }

  /** Whether a sticky lookbehind matches before the white space that leads up to here. */
  follows(lookbehind: RegExp): boolean {
    let column = this.at
    while (column > 0 && this.text.charCodeAt(column - 1) <= 0x20) column--
    return this.sees(lookbehind, column)
  }

  hasAhead(text: string, from: number): boolean {
    if (this.absent.size > 0 && this.absent.has(text)) return false
    if (this.text.includes(text, from)) return true
    this.absent.add(text)
    return false
  }

  push(mode: Mode, close = '', until = this.frame.until): void {
    const { frame, start } = this
    this.frame = { mode, close, parent: frame, code: mode.kind === 'code' ? mode : frame.code, until }
    if (mode.kind === 'comment' && start === this.column && this.role === 'code')
      this.role = !this.readRegionMarker(start) && mode.endsWithLine ? 'lineComment' : 'comment'
    if (mode.fold) this.open('frame', mode.fold)
  }

  /** For a heredoc, whose text starts on the next line, or after the heredocs before it. */
  pushAfterLine(mode: Mode, close: string): void {
    this.nextLineFrames.push({ mode, close, start: this.start })
  }

  /** Reads in `mode` up to a match of the global pattern `until`, which the present mode then reads. */
  embed(mode: Mode, until: RegExp): void {
    this.open('frame', 'embedded')
    this.push(mode, '', until)
  }

  pop(): void {
    const { mode, parent } = this.frame
    if (mode.fold) this.close('frame', mode.fold, Math.min(this.at, this.text.length))
    this.frame = parent!
  }

  /** Takes another mode in the place of one that makes the same fold. */
  replace(mode: Mode, close = this.frame.close): void {
    const { parent, code, until } = this.frame
    this.frame = { mode, close, parent, code: mode.kind === 'code' ? mode : code, until }
  }

  open(type: Pair, name: string, column = this.start): void {
    this.mark({ type, name, opens: true, column })
  }

  close(type: Pair, name: string, column = this.start): void {
    const { marks } = this
    const last = marks.length > 0 ? marks[marks.length - 1] : undefined
    if (last?.opens && last.type === type && last.name === name) marks.pop()
    else this.mark({ type, name, opens: false, column })
  }

  note(type: Note, name = ''): void {
    this.mark({ type, name, opens: false, column: this.start })
  }

  /** Marks `#region` or `#endregion`, in their usual spellings, and says whether one starts at `column`. */
  readRegionMarker(column: number): boolean {
    REGION_MARKER.lastIndex = column
    const match = REGION_MARKER.exec(this.text)
    if (!match) return false
    if (match[1] ?? match[2]) this.close('region', '', column + match[0].length)
    else this.open('region', '', column)
    return true
  }

  private mark(mark: Mark): void {
    checkMarkCount(this.markCount + this.marks.push(mark))
  }

  /** Returns the line's indent. */
  private startLine(text: string): number {
    let column = 0
    let indent = 0
    for (; column < text.length; column++) {
      const code = text.charCodeAt(column)
      if (code === 0x20) indent++
      else if (code === 0x09) indent += TAB_SIZE - (indent % TAB_SIZE)
      else if (code > 0x20) break
    }
    this.text = text
    this.start = this.at = this.column = column
    this.role = column === text.length ? 'blank' : 'code'
    if (this.role === 'blank') return 0
    this.frame.mode.startLine?.(this)
    const { kind } = this.frame.mode
    if (kind === 'string' || kind === 'comment') this.role = 'continued'
    return indent
  }

  private endLine(): void {
    const isEscaped = this.at > this.text.length
    while (this.frame.mode.endsWithLine && !isEscaped) this.pop()
    for (let next; (next = this.nextLineFrames.pop());) {
      this.start = next.start
      this.push(next.mode, next.close)
    }
    if (this.absent.size > 0) this.absent.clear()
  }

  private readEmbedded(until: RegExp): void {
    const { text } = this
    until.lastIndex = this.at
    const end = until.exec(text)?.index
    this.text = text.slice(0, end)
    while (this.at < this.text.length) this.frame.mode.read(this)
    if (end === undefined) return
    this.at = end
    while (this.frame.until) this.pop()
    this.close('frame', 'embedded', end)
    this.text = text
    if (this.absent.size > 0) this.absent.clear()
  }
}
