// `JSON.parse` gives no offsets, and would build every picture in a file to show its first cell. Here a value is the
// offset at which it starts, and is read only when it is asked for.
import { ShownTextBuilder, type ShownText } from '../../presentation/shown-text.js'
import { FormatError } from '../format.js'

export type Fields = Map<string, number>

const SPACE = /[ \t\r\n\ufeff]*/y
/** Python, which writes most notebooks, has the last two as well. */
const SCALAR = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|NaN|-?Infinity/y
const ESCAPES: Partial<Record<string, string>> = {
  '"': '"',
  '\\': '\\',
  '/': '/',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
}
const MAX_JSON_DEPTH = 256

export class Json {
  constructor(readonly text: string) {}

  get root(): number {
    return this.skipSpace(0)
  }

  /** Checks that nothing follows the value. */
  expectEndAfter(value: number): void {
    const at = this.skipSpace(this.endOf(value))
    if (at < this.text.length) throw this.fault('the end of the text', at)
  }

  /** The keys and values of an object. Each value is passed over only when the next is asked for. */
  *members(object: number): Generator<[string, number]> {
    for (let at = this.first(object, '{', '}'); at >= 0;) {
      const value = this.valueAfter(at)
      yield [this.string(at)!, value]
      at = this.next(this.endOf(value), '}')
    }
  }

  /** A value that is left out has none. */
  fields(object: number | undefined): Fields {
    return new Map(object === undefined ? [] : this.members(object))
  }

  *items(array: number | undefined): Generator<number> {
    if (array === undefined) return
    for (let at = this.first(array, '[', ']'); at >= 0; at = this.next(this.endOf(at), ']')) yield at
  }

  string(at: number | undefined): string | undefined {
    if (at === undefined || this.text[at] !== '"') return undefined
    const raw = this.text.slice(at + 1, this.stringEnd(at) - 1)
    return raw.includes('\\') ? this.joined([at]).text : raw
  }

  integer(at: number | undefined): number | undefined {
    const number = at === undefined ? NaN : parseInt(this.text.slice(at, at + 16))
    return Number.isNaN(number) ? undefined : number
  }

  /** The first `maxLines` of values that are strings or lists of them, as one text that maps into the JSON. */
  joined(values: number[], maxLines = Infinity, separator = ''): ShownText {
    const builder = new ShownTextBuilder(values[0] + 1)
    let linesLeft = maxLines
    for (const value of values) {
      for (const at of this.text[value] === '[' ? this.items(value) : [value]) {
        if (linesLeft <= 0) return builder.build()
        if (this.text[at] !== '"') throw new FormatError(`A string was expected at ${this.placeOf(at)}.`)
        if (builder.length > 0) builder.replace({ start: at, end: at }, separator)
        linesLeft -= this.decode(at, builder, linesLeft)
      }
    }
    return builder.build()
  }

  endOf(value: number, depth = 0): number {
    const opening = this.text[value]
    if (opening === '"') return this.stringEnd(value)
    if (opening !== '{' && opening !== '[') {
      SCALAR.lastIndex = value
      if (!SCALAR.test(this.text)) throw this.fault('a value', value)
      return SCALAR.lastIndex
    }
    if (depth >= MAX_JSON_DEPTH) throw new FormatError(`Its JSON is nested more than ${MAX_JSON_DEPTH} deep.`)
    const closing = opening === '{' ? '}' : ']'
    let end = value + 1
    for (let at = this.first(value, opening, closing); at >= 0; at = this.next(end, closing))
      end = this.endOf(opening === '{' ? this.valueAfter(at) : at, depth + 1)
    return this.skipSpace(end) + 1
  }

  fault(expected: string, at: number): FormatError {
    const found = at < this.text.length ? `at ${this.placeOf(at)}` : 'where the text ends'
    return new FormatError(`It is not a notebook's JSON: ${expected} was expected ${found}.`)
  }

  /** Gives the number of line ends that it added. */
  private decode(string: number, builder: ShownTextBuilder, maxLines: number): number {
    const start = string + 1
    const raw = this.text.slice(start, this.stringEnd(string) - 1)
    let [from, lines] = [0, 0]
    for (let at = raw.indexOf('\\'); at >= 0 && lines < maxLines; at = raw.indexOf('\\', from)) {
      builder.copy(start + from, raw.slice(from, at))
      const digits = raw[at + 1] === 'u' && /^[\da-f]{4}$/i.exec(raw.slice(at + 2, at + 6))?.[0]
      const character = digits ? String.fromCharCode(parseInt(digits, 16)) : ESCAPES[raw[at + 1]]
      if (!character) throw this.fault('an escape', start + at)
      from = at + (digits ? 6 : 2)
      builder.replace({ start: start + at, end: start + from }, character)
      if (character === '\n') lines++
    }
    if (lines < maxLines) builder.copy(start + from, raw.slice(from))
    return lines
  }

  /** The first thing in an object or an array, or -1. */
  private first(value: number, opening: string, closing: string): number {
    if (this.text[value] !== opening) throw this.fault(opening === '{' ? 'an object' : 'a list', value)
    const at = this.skipSpace(value + 1)
    return this.text[at] === closing ? -1 : at
  }

  private next(end: number, closing: string): number {
    const at = this.skipSpace(end)
    if (this.text[at] === closing) return -1
    if (this.text[at] !== ',') throw this.fault(`a comma or ${closing}`, at)
    return this.skipSpace(at + 1)
  }

  private valueAfter(key: number): number {
    if (this.text[key] !== '"') throw this.fault('a key', key)
    const colon = this.skipSpace(this.stringEnd(key))
    if (this.text[colon] !== ':') throw this.fault('a colon', colon)
    return this.skipSpace(colon + 1)
  }

  private stringEnd(string: number): number {
    const { text } = this
    for (let quote = text.indexOf('"', string + 1); quote >= 0; quote = text.indexOf('"', quote + 1)) {
      let before = quote - 1
      while (text[before] === '\\') before--
      if ((quote - before) % 2 === 1) return quote + 1
    }
    throw this.fault('a closing quote', text.length)
  }

  private skipSpace(at: number): number {
    SPACE.lastIndex = at
    return SPACE.test(this.text) ? SPACE.lastIndex : at
  }

  private placeOf(offset: number): string {
    let [line, start] = [1, 0]
    for (let end = this.text.indexOf('\n'); end >= 0 && end < offset; end = this.text.indexOf('\n', start)) {
      line++
      start = end + 1
    }
    return `line ${line}, column ${offset - start + 1}`
  }
}
