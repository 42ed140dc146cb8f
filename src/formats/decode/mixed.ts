import { isUtf8 } from 'node:buffer'
import { charactersOf } from './codecs.js'

const CHUNK_BYTES = 4096

/** A sequence shaped like UTF-8, whole or cut short, or else one stray byte. */
const SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{1,2}|[\xf0-\xf4][\x80-\xbf]{1,3}|[\xc2-\xf4]$|([\x80-\xff])/g

/** UTF-8 with bytes of Windows-1252 in it, as in a log that two programs write. A character cut short gives U+FFFD. */
export function decodeMixedUtf8(bytes: Buffer): string {
  const western = charactersOf('windows-1252')
  const repair = (sequence: string, stray?: string): string =>
    stray ? western[stray.charCodeAt(0)] : Buffer.from(sequence, 'latin1').toString()
  const pieces: string[] = []
  for (let start = 0, end: number; start < bytes.length; start = end) {
    // Ending on an ASCII byte splits no sequence.
    for (end = start + CHUNK_BYTES; end < bytes.length && bytes[end - 1] >= 0x80;) end++
    const chunk = bytes.subarray(start, end)
    pieces.push(isUtf8(chunk) ? chunk.toString() : chunk.toString('latin1').replace(SEQUENCE, repair))
  }
  return pieces.join('')
}
