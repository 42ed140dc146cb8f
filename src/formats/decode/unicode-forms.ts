import { isUtf8 } from 'node:buffer'
import { isOddControl } from './binary.js'
import { charactersOf, utf16Units } from './codecs.js'

const SAMPLE_BYTES = 4096

/** UTF-32LE comes before UTF-16LE, whose mark begins it. */
const MARKS = Object.entries({
  'utf-8': 'efbbbf',
  'utf-32le': 'fffe0000',
  'utf-32be': '0000feff',
  'utf-16le': 'fffe',
  'utf-16be': 'feff',
})

/** The encoding that a byte-order mark names, and the mark's length. */
export function markedEncoding(bytes: Buffer): { encoding: string; length: number } | undefined {
  const start = bytes.toString('hex', 0, 4)
  const found = MARKS.find(([, mark]) => start.startsWith(mark))
  return found && { encoding: found[0], length: found[1].length / 2 }
}

/** UTF-16 or UTF-32 without a mark. Read a byte at a time it is strewn with controls; read properly it has none. */
export function unmarkedWideEncoding(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES)
  let controls = 0
  for (let index = 0; index < sample.length; index++) if (isOddControl(sample[index])) controls++
  if (controls === 0) return undefined
  if (bytes.length % 4 === 0 && isUtf32(sample, (at) => sample.readUInt32LE(at))) return 'utf-32le'
  if (bytes.length % 4 === 0 && isUtf32(sample, (at) => sample.readUInt32BE(at))) return 'utf-32be'
  if (sample.length > 2 && controls === 1 && isUtf8(sample)) return undefined
  const little = likenessToText(utf16Units(sample, 'utf-16le'))
  const big = likenessToText(utf16Units(sample, 'utf-16be'))
  if (little === 0 && big === 0) return undefined
  return little >= big ? 'utf-16le' : 'utf-16be'
}

function isUtf32(sample: Buffer, codePointAt: (offset: number) => number): boolean {
  for (let offset = 0; offset < sample.length; offset += 4) {
    const codePoint = codePointAt(offset)
    if (codePoint >= 0x30000 || isOddControl(codePoint) || (codePoint & 0xffff) === 0) return false
  }
  return true
}

const IMPLAUSIBLE = /[\p{Cn}\p{Co}\p{Cs}\u3400-\u4dbf\ua000-\uabff]/gu
const SEPARATOR = /[\t\n\r ,.、。，\u30a1-\u30fc]/g

/** Higher for UTF-16 units that look more like writing, and 0 for those that look nothing like it. */
function likenessToText(units: string): number {
  let ascii = 0
  let alphabetic = 0
  let odd = units.match(IMPLAUSIBLE)?.length ?? 0
  for (let index = 0; index < units.length; index++) {
    const unit = units.charCodeAt(index)
    if (isOddControl(unit)) odd++
    else if (unit < 0x80) ascii++
    else if (unit < 0x900 || unit >> 8 === 0x0e) alphabetic++
  }
  const separators = units.match(SEPARATOR)?.length ?? 0
  if (odd > 0.02 * units.length + (ascii > 8 ? 1 : 0)) return 0
  // Any two ASCII letters make an ideograph, so ideographs count only where spaces, stops or katakana come between them.
  if (ascii + alphabetic <= units.length / 2 && separators < 0.02 * units.length) return 0
  return 2 * ascii + alphabetic + separators
}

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
