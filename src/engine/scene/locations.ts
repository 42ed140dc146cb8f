import { GalleyError } from '../../common/errors.js'
import type { Range } from '../../common/geometry.js'
import type { OffsetUnit, PositionField } from '../../contract/fields.js'
import type { Document } from '../../model/document.js'
import type { OffsetIndex } from '../../model/offset-index.js'
import type { Caret } from '../../view/view.js'
import type { OpenDocument } from './open-document.js'

/** A caret in the text as it was sent. */
export interface SourceCaret {
  offset: number
  bias: Caret['bias']
}

const badLocation = (path: string, problem: string): GalleyError =>
  new GalleyError('bad_location', `${path}: ${problem}`)

/** Checks the locations of a request and turns them into UTF-16 offsets, and turns those of a reply back. */
export class Locations {
  private readonly document: Document
  private readonly index: OffsetIndex | undefined

  constructor(
    open: OpenDocument,
    private readonly unit: OffsetUnit,
  ) {
    this.document = open.document
    this.index = unit === 'utf16' ? undefined : open.offsetIndex(unit)
  }

  get length(): number {
    return (this.index ?? this.document).length
  }

  toReply(offset: number): number {
    return this.index ? this.index.fromUtf16(offset) : offset
  }

  offset(offset: number, path: string): number {
    if (offset > this.length)
      throw badLocation(path, `${offset} is past the end of the text, whose length is ${this.length} (${this.unit}).`)
    return this.index ? this.index.toUtf16(offset) : offset
  }

  range({ start, end }: Range, path: string): Range {
    return { start: this.offset(start, `${path}.start`), end: this.offset(end, `${path}.end`) }
  }

  line(line: number, path: string): number {
    const { lineCount } = this.document
    if (line >= lineCount)
      throw badLocation(path, `There is no line ${line}. Lines count from 0, and the last is ${lineCount - 1}.`)
    return line
  }

  caret(position: PositionField, path: string): SourceCaret {
    if (typeof position === 'number') return { offset: this.offset(position, path), bias: 'forward' }
    const bias = position.bias ?? 'forward'
    if ('offset' in position) return { offset: this.offset(position.offset, `${path}.offset`), bias }
    const line = this.line(position.line, `${path}.line`)
    const start = this.toReply(this.document.lineStart(line))
    const length = this.toReply(this.document.lineEnd(line)) - start
    if (position.column > length)
      throw badLocation(
        `${path}.column`,
        `${position.column} is past the end of line ${line}, whose length is ${length}.`,
      )
    return { offset: this.offset(start + position.column, path), bias }
  }

  /** An offset as a reply gives it. */
  place(offset: number): { offset: number; line: number; column: number } {
    const line = this.document.lineAt(offset)
    const inUnit = this.toReply(offset)
    return { offset: inUnit, line, column: inUnit - this.toReply(this.document.lineStart(line)) }
  }
}
