import { isAscii, isUtf8 } from 'node:buffer'
import { createRequire } from 'node:module'
import { GalleyError } from '../../common/errors.js'
import { isBinary } from './binary.js'
import { canonicalEncoding, decodeLossily, isValid } from './codecs.js'
import type * as Detect from './detection/detect.js'
import { escapedEncoding } from './iso-2022.js'
import { decodeMixedUtf8, markedEncoding, unmarkedWideEncoding } from './unicode-forms.js'

export interface DecodedText {
  text: string
  /** In lower case, such as `utf-8` or `windows-1252`. */
  encoding: string
  /** Whether the encoding was inferred from the look of the bytes, and so may be wrong. */
  guessed: boolean
  /** An encoding that gives another text, and fits nearly as well as the guess. */
  rival?: string
  /** Whether a file of a declared encoding ends inside a character, which is given as U+FFFD. */
  isCut?: boolean
}

/** The most bytes that one character takes. */
const LONGEST_CHARACTER = 4
const ESCAPED_SAMPLE_BYTES = 4096

/** Loaded by the first file that is not Unicode. */
const detection = (): typeof Detect =>
  createRequire(import.meta.url)('#dist/src/formats/decode/detection/detect.js') as typeof Detect

/**
 * A file's text, without its byte-order mark. Throws `not_text` or `bad_encoding`. With a `length`, it may stop anywhere
 * after that many units, and then only UTF-8 is checked to its end.
 */
export function decodeText(file: Uint8Array, charset?: string, length = Infinity): DecodedText {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.byteLength)
  const mark = markedEncoding(bytes)
  if (mark) return decodeDeclared(bytes.subarray(mark.length), mark.encoding, 'its byte-order mark', length)
  if (charset) return decodeDeclared(bytes, encodingNamed(charset, bytes), 'charset', length)

  const known = unmarkedWideEncoding(bytes) ?? (isUtf8(bytes) ? (sevenBitEncoding(bytes) ?? 'utf-8') : undefined)
  refuseBinary(bytes, known)
  const found = known ? { encoding: known } : detection().detectEncoding(bytes)
  const isMixed = !known && found.encoding === 'utf-8'
  const { text } = decodeStart(bytes, length, isMixed ? decodeMixedUtf8 : (part) => decodeLossily(part, found.encoding))
  return { text, ...found, guessed: known !== 'utf-8' }
}

/** Decodes enough bytes for `length` units and a few more, since the last may be of a character that was split. */
function decodeStart(bytes: Buffer, length: number, decode: (part: Buffer) => string): { text: string; part: Buffer } {
  const wanted = length + LONGEST_CHARACTER
  for (let size = wanted; ; size *= 2) {
    const part = bytes.subarray(0, size)
    const text = decode(part)
    if (size >= bytes.length || text.length >= wanted) return { text, part }
  }
}

/** ISO-2022, unless what follows its escape is mostly not valid as that. */
function sevenBitEncoding(bytes: Buffer): string | undefined {
  const found = escapedEncoding(bytes)
  if (!found || !isAscii(bytes)) return undefined
  const sample = decodeLossily(bytes.subarray(found.at, found.at + ESCAPED_SAMPLE_BYTES), found.encoding)
  const faults = sample.slice(0, -1).split('\ufffd').length - 1
  return 10 * faults <= (sample.match(/[\x80-\ufffc]/g)?.length ?? 0) ? found.encoding : undefined
}

function encodingNamed(charset: string, bytes: Buffer): string {
  const encoding = canonicalEncoding(charset)
  if (!encoding) {
    const detail = `charset: "${charset.slice(0, 80)}" is not known. Name one such as utf-8 or windows-1252, or leave it out.`
    throw new GalleyError('bad_encoding', detail)
  }
  if (encoding === 'us-ascii' && !isAscii(bytes)) return 'windows-1252'
  if (encoding !== 'utf-16' && encoding !== 'utf-32') return encoding
  return encoding + (unmarkedWideEncoding(bytes)?.endsWith('be') ? 'be' : 'le')
}

function decodeDeclared(bytes: Buffer, encoding: string, declaredBy: string, length: number): DecodedText {
  refuseBinary(bytes, encoding)
  const isFaultyUtf8 = encoding === 'utf-8' && !isUtf8(bytes)
  const { text, part } = decodeStart(bytes, isFaultyUtf8 ? Infinity : length, (each) => decodeLossily(each, encoding))
  const decoded = { text, encoding, guessed: false }
  if (isValid(part, encoding, text)) return decoded
  if (part.length < bytes.length && text.indexOf('\ufffd') >= length) return decoded
  if (endsInsideCharacter(part, encoding, text)) {
    if (part.length < bytes.length) return decoded
    if (declaredBy !== 'charset' || bearsOut(bytes, encoding, text)) return { ...decoded, isCut: true }
  }
  const line = lineNumberAt(text, text.indexOf('\ufffd'))
  const mend = declaredBy === 'charset' ? 'Correct charset, or leave it out to have it detected.' : 'Save it again.'
  throw new GalleyError(
    'bad_encoding',
    `The file is not valid ${encoding} (line ${line}), as ${declaredBy} says. ${mend}`,
  )
}

/** Whether the last character of `text` is its only fault. */
function endsInsideCharacter(bytes: Buffer, encoding: string, text: string): boolean {
  if (!text.endsWith('\ufffd')) return false
  const before = text.slice(0, -1)
  if (!before.includes('\ufffd')) return true
  return [1, 2, 3].some((cut) => isValid(bytes.subarray(0, -cut), encoding, before))
}

/** Whether a text speaks for its encoding. "café" in Windows-1252 is also UTF-8 that was cut, and does not. */
function bearsOut(bytes: Buffer, encoding: string, text: string): boolean {
  if (/^utf-(16|32)/.test(encoding)) return unmarkedWideEncoding(bytes.subarray(0, bytes.length & ~3)) === encoding
  const isMultiByte = text.length < bytes.length
  return isMultiByte && /[\x80-\ufffc]/.test(text)
}

function lineNumberAt(text: string, offset: number): number {
  let line = 1
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++
  return line
}

function refuseBinary(bytes: Buffer, encoding: string | undefined): void {
  if (!isBinary(bytes, encoding)) return
  throw new GalleyError('not_text', 'The file is binary, not text. Send a text file, unpacked if it is in an archive.')
}
