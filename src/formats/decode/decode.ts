import { isUtf8 } from 'node:buffer'
import { GalleyError } from '../../common/errors.js'
import { isBinary } from './binary.js'
import { canonicalEncoding, decodeLossily, decodeStrictly } from './codecs.js'
import { detectEncoding } from './detect.js'
import { decodeMixedUtf8 } from './mixed.js'
import { markedEncoding, unmarkedWideEncoding } from './unicode-forms.js'

export interface DecodedText {
  text: string
  /** In lower case, such as `utf-8` or `windows-1252`. */
  encoding: string
  /** Whether the encoding was inferred from the look of the bytes, and so may be wrong. */
  guessed: boolean
}

/** The escape sequence with which ISO-2022-JP, which is all ASCII bytes, turns to kanji. */
const JIS_SHIFT = '\x1b$B'

/** A file's text, without its byte-order mark. Throws `not_text` or `bad_encoding`. */
export function decodeText(file: Uint8Array, charset?: string, maxLength = Infinity): DecodedText {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.byteLength)
  if (bytes.length > 4 * maxLength && !charset && !markedEncoding(bytes) && !unmarkedWideEncoding(bytes)) {
    const head = bytes.toString('utf8', 0, 4 * maxLength + 4)
    if (isUtf8(bytes) && !head.includes(JIS_SHIFT))
      return { text: refuseBinary(head), encoding: 'utf-8', guessed: false }
  }
  const mark = markedEncoding(bytes)
  if (mark) return decodeDeclared(bytes.subarray(mark.length), mark.encoding, 'its byte-order mark')
  if (charset) return decodeDeclared(bytes, encodingNamed(charset, bytes), 'charset')

  const wide = unmarkedWideEncoding(bytes)
  if (wide) return { text: refuseBinary(decodeLossily(bytes, wide)), encoding: wide, guessed: true }
  if (isUtf8(bytes)) {
    const text = refuseBinary(decodeLossily(bytes, 'utf-8'))
    const japanese = text.includes(JIS_SHIFT) ? decodeStrictly(bytes, 'iso-2022-jp') : undefined
    if (japanese) return { text: japanese, encoding: 'iso-2022-jp', guessed: true }
    return { text, encoding: 'utf-8', guessed: false }
  }
  refuseBinary(bytes)
  const encoding = detectEncoding(bytes)
  const text = encoding === 'utf-8' ? decodeMixedUtf8(bytes) : decodeLossily(bytes, encoding)
  return { text, encoding, guessed: true }
}

function encodingNamed(charset: string, bytes: Buffer): string {
  const encoding = canonicalEncoding(charset)
  if (!encoding) {
    const detail = `charset: "${charset.slice(0, 80)}" is not known. Name one such as utf-8 or windows-1252, or leave it out.`
    throw new GalleyError('bad_encoding', detail)
  }
  if (encoding !== 'utf-16' && encoding !== 'utf-32') return encoding
  return encoding + (unmarkedWideEncoding(bytes)?.endsWith('be') ? 'be' : 'le')
}

function decodeDeclared(bytes: Buffer, encoding: string, declaredBy: string): DecodedText {
  const text = decodeStrictly(bytes, encoding)
  if (text !== undefined) return { text: refuseBinary(text), encoding, guessed: false }
  const lossy = refuseBinary(decodeLossily(bytes, encoding))
  const fault = lossy.indexOf('\ufffd')
  const place = fault < 0 ? '' : ` (line ${lineNumberAt(lossy, fault)})`
  const mend = declaredBy === 'charset' ? 'Correct charset, or leave it out to have it detected.' : 'Save it again.'
  throw new GalleyError('bad_encoding', `The file is not valid ${encoding}${place}, as ${declaredBy} says. ${mend}`)
}

function lineNumberAt(text: string, offset: number): number {
  let line = 1
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++
  return line
}

function refuseBinary<Content extends string | Buffer>(content: Content): Content {
  if (!isBinary(content)) return content
  throw new GalleyError('not_text', 'The file is binary, not text. Send a text file, unpacked if it is in an archive.')
}
