// JSON.parse can take fifty times a text's size in memory, so a large body is sized up before it is parsed.
import { isAscii, isUtf8, transcode } from 'node:buffer'
import { randomInt, randomUUID } from 'node:crypto'
import { GalleyError, invalidField } from '../../common/errors.js'
import { LIMITS, type Limits } from '../../common/limits.js'
import { isFields, type Fields } from '../../contract/validate.js'
import { findQuotedText } from './quoted-text.js'
import { SMALL_BODY_BYTES } from './upload.js'

const MAX_DEPTH = 16
/** V8 keeps a hidden class for each distinct sequence of keys. */
const MAX_SHAPES = 100_000
const [MIN_TRANSCODED_BYTES, MAX_TRANSCODED_BYTES] = [2048, 1024 * 1024]
/** Stands in a body's fields for a text that was left as bytes. */
const TEXT_STAND_IN = randomUUID()
const SEED = randomInt(2 ** 30)
const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,:[]{}')

function decode(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes)
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes)
  if (isAscii(bytes)) return bytes.toString('latin1')
  if (!isUtf8(bytes)) {
    throw new GalleyError('bad_encoding', 'A JSON body must be UTF-8. Send text in another encoding as a file.')
  }
  const text = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes
  // Several times quicker than V8's own decoding, but it needs a buffer of twice the size.
  const isTranscoded = text.length > MIN_TRANSCODED_BYTES && text.length < MAX_TRANSCODED_BYTES
  return isTranscoded ? transcode(text, 'utf8', 'utf16le').toString('utf16le') : text.toString()
}

function closingQuote(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let before = at - 1
    while (text.charCodeAt(before) === BACKSLASH) before--
    if ((at - before) % 2 === 1) return at
  }
  return text.length
}

function extendHash(hash: number, text: string, start: number, end: number): number {
  for (let i = start; i <= end; i++) {
    hash = Math.imul(hash ^ text.charCodeAt(i), 0x9e3779b1)
    hash ^= hash >>> 15
  }
  return hash
}

function tooManyValues(most: number): GalleyError {
  const settings = [LIMITS.folds, LIMITS.spans, LIMITS.queries, LIMITS.texts].map((limit) => limit.setting).join(', ')
  return new GalleyError('too_large', `The limit is ${most} objects and list items in a body (set by ${settings}).`)
}

/** Refuses a structure that no request within the limits has. Syntax is left to the parser. */
function checkStructure(text: string, limits: Limits): void {
  const maxValues = 4 * limits.folds + 6 * limits.spans + 10 * limits.queries + 3 * limits.texts + 10_000
  /** For each open object a hash of its keys so far, and for each open list undefined. */
  const open: (number | undefined)[] = []
  const shapes = new Set<number>()
  let values = 0
  let stringStart = 0
  let stringEnd = -1
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i)
    if (unit === QUOTE) {
      stringStart = i
      i = stringEnd = closingQuote(text, i)
    } else if (unit === OPEN_LIST || unit === OPEN_OBJECT) {
      if (open.push(unit === OPEN_OBJECT ? SEED : undefined) > MAX_DEPTH)
        throw invalidField('body', 'Nested too deeply')
      if (++values > maxValues) throw tooManyValues(maxValues)
    } else if (unit === CLOSE_LIST || unit === CLOSE_OBJECT) {
      open.pop()
    } else if (unit === COMMA && open.at(-1) === undefined) {
      if (++values > maxValues) throw tooManyValues(maxValues)
    } else if (unit === COLON && open.length > 0) {
      const shape = (open[open.length - 1] = extendHash(open.at(-1) ?? 0, text, stringStart, stringEnd))
      if (shapes.add(shape).size > MAX_SHAPES) throw invalidField('body', 'Too many different field names')
      stringEnd = -1
    }
  }
}

function parseFields(bytes: Buffer, limits: Limits): Fields {
  if (bytes.length === 0) return {}
  const text = decode(bytes)
  if (bytes.length > SMALL_BODY_BYTES) checkStructure(text, limits)
  let body: unknown
  try {
    body = JSON.parse(text)
  } catch (error) {
    throw invalidField('body', `Not valid JSON: ${(error as Error).message.slice(0, 200)}`)
  }
  if (!isFields(body)) throw invalidField('body', 'Give a JSON object. To draw a JSON file, send it as text/plain')
  return body
}

/** A large `text` is not parsed, but given as `quotedText`. */
export function parseJsonBody(bytes: Buffer, limits: Limits): { fields: Fields; quotedText?: Buffer } {
  const found = bytes.length > SMALL_BODY_BYTES ? findQuotedText(bytes, SMALL_BODY_BYTES) : undefined
  if (found) {
    const rest = [bytes.subarray(0, found.start), Buffer.from(`"${TEXT_STAND_IN}"`), bytes.subarray(found.end)]
    try {
      const fields = parseFields(Buffer.concat(rest), limits)
      if (fields.text === TEXT_STAND_IN) return { fields, quotedText: bytes.subarray(found.start, found.end) }
    } catch {
      // The whole body fails too, and its error has the right position.
    }
  }
  return { fields: parseFields(bytes, limits) }
}

/** Whether a file starts like a JSON request: an object with a `text` or `document` field of its own. */
export function looksLikeRequest(bytes: Buffer): boolean {
  if (!/^\s*\{/.test(bytes.toString('utf8', 0, 64))) return false
  let depth = 0
  for (const [token] of bytes.toString('utf8', 0, SMALL_BODY_BYTES).matchAll(/"(?:[^"\\]|\\.)*"?\s*:?|[{}]/g)) {
    if (token === '{') depth++
    else if (token === '}' && --depth === 0) break
    else if (depth === 1 && /^"(text|document)"\s*:/.test(token)) return true
  }
  return false
}
