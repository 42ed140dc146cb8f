import { isAscii, transcode } from 'node:buffer'
import { invalidField } from '../common/errors.js'
import { decodeText } from '../formats/decode/decode.js'
import type { JobContext } from './context.js'
import type { Source } from './jobs.js'

function decode({ file, charset }: { file: Uint8Array; charset?: string }, context: JobContext): string {
  const { text, encoding, guessed } = decodeText(file, charset)
  context.encoding = encoding
  if (guessed)
    context.warn(
      'encoding_guessed',
      `The file is not UTF-8 and was read as ${encoding}. Give charset if that is wrong.`,
    )
  context.endStage('decode')
  return text
}

function unquote(bytes: Uint8Array): string {
  // Both are quicker than V8's own decoding of UTF-8.
  const quoted = isAscii(bytes)
    ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1')
    : transcode(bytes, 'utf8', 'utf16le').toString('utf16le')
  try {
    return JSON.parse(quoted) as string
  } catch (error) {
    throw invalidField(
      'body',
      `Not valid JSON, counting from the start of text: ${(error as Error).message.slice(0, 200)}`,
    )
  }
}

/** The text that a job brings with it. */
export function textOf(source: Exclude<Source, { stored: unknown }>, context: JobContext): string {
  return 'text' in source ? source.text : 'file' in source ? decode(source, context) : unquote(source.quotedText)
}
