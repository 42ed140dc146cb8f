import { decodeText, type DecodedText } from '../formats/decode/decode.js'
import type { JobContext } from './context.js'
import type { Source } from './jobs.js'

type SentSource = Exclude<Source, { stored: unknown }>

export interface Head {
  text: string
  /** Whether the source holds nothing more. */
  isWhole: boolean
}

/** The text that a job brings with it. */
export function textOf(source: SentSource, context: JobContext): string {
  return startOf(source, context, Infinity)
}

/** The first `maxLength` units of `textOf`, less one if they would end inside a surrogate pair or a CRLF. */
export function headOf(source: SentSource, context: JobContext, maxLength: number): Head {
  const text = startOf(source, context, maxLength + 1)
  if (text.length <= maxLength) return { text, isWhole: true }
  const splitsPair = /^(?:\r\n|[\ud800-\udbff][\udc00-\udfff])/.test(text.slice(maxLength - 1, maxLength + 1))
  return { text: text.slice(0, splitsPair ? maxLength - 1 : maxLength), isWhole: false }
}

/** At least `length` units, if the text has that many. */
function startOf(source: SentSource, context: JobContext, length: number): string {
  if ('text' in source) return source.text
  if ('quotedText' in source) return context.jsonStrings.read(source.quotedText, length)
  const decoded = decodeText(source.file, source.charset, length)
  context.encoding = decoded.encoding
  warnOfDoubts(decoded, context)
  context.endStage('decode')
  return decoded.text
}

function warnOfDoubts({ encoding, guessed, rival, isCut }: DecodedText, context: JobContext): void {
  if (guessed) {
    const detail = `The file is not UTF-8 and was read as ${encoding}. Give charset if that is wrong.`
    context.warn('encoding_guessed', detail)
  }
  if (rival) {
    const detail = `${rival} fits the file nearly as well as ${encoding}, and gives other characters. Give charset.`
    context.warn('encoding_uncertain', detail)
  }
  if (isCut) context.warn('file_truncated', 'The file ends inside a character, which is shown as U+FFFD.')
}
