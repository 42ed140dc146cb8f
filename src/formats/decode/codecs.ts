// Node's own TextDecoder follows ICU's tables and differs between versions, so a library decodes the encodings of the
// WHATWG standard. iconv-lite decodes the others. Each is loaded on first use: most files are UTF-8, and need neither.
import { isUtf8 } from 'node:buffer'
import { createRequire } from 'node:module'
import type * as Standard from '@exodus/bytes/encoding.js'
import type Iconv from 'iconv-lite'
import { isShifted, toEightBits } from './iso-2022.js'

const require = createRequire(import.meta.url)

const standard = (): typeof Standard => require('@exodus/bytes/encoding.js') as typeof Standard
const iconv = (): typeof Iconv => require('iconv-lite') as typeof Iconv

const EVERY_BYTE = Buffer.from([...Array(256).keys()])

/** Names that iconv-lite takes but that are no character encodings. */
const NOT_ENCODINGS = /^(base64|hex|binary|_.*)$/

/** Names, without their punctuation, that Windows, Python and iconv give to encodings of the standard. */
const OTHER_LABELS = new Map(
  Object.entries({
    cp932: 'shift_jis',
    cp936: 'gbk',
    cp949: 'euc-kr',
    cp950: 'big5',
    cp874: 'windows-874',
    macroman: 'macintosh',
    maccyrillic: 'x-mac-cyrillic',
  }),
)

/** The usual name of an encoding, or undefined if it is unknown. As in browsers, Latin-1 means Windows-1252. */
export function canonicalEncoding(charset: string): string | undefined {
  const label = charset.trim().toLowerCase()
  const unicode = /^utf[-_]?(8|16|32)[-_]?(le|be)?([-_]sig)?$/.exec(label)
  if (unicode) return `utf-${unicode[1]}${unicode[1] === '8' ? '' : (unicode[2] ?? '')}`
  if (/^(us-)?ascii$/.test(label)) return 'us-ascii'
  if (isShifted(label)) return label
  const name = standardName(label)
  if (name && !OTHER_LABELS.has(label)) return name.replace(/^(iso-8859-8)-i$/, '$1').replace(/^x-mac-/, 'mac-')
  const isName = /^[a-z\d][\w.:-]{0,39}$/.test(label) && !NOT_ENCODINGS.test(label.replace(/[\W_]|:\d{4}$/g, ''))
  return isName && iconv().encodingExists(label) ? label : undefined
}

function standardName(label: string): string | undefined {
  const spellings = [label, label.replaceAll('_', '-'), label.replace(/[-_]/g, '')]
  const names = [...spellings, OTHER_LABELS.get(spellings[2]) ?? ''].map(standard().normalizeEncoding)
  // The standard reads a few encodings as one U+FFFD, because scripts could hide in them.
  return names.find((name) => name && name !== 'replacement') ?? undefined
}

/** The text, with U+FFFD for each invalid sequence. */
export function decodeLossily(bytes: Buffer, encoding: string): string {
  if (encoding === 'utf-8') return bytes.toString()
  if (encoding === 'utf-16le' || encoding === 'utf-16be') {
    const units = utf16Units(bytes, encoding)
    // Half a pair and half a unit after it are one fault.
    return units.toWellFormed() + (bytes.length % 2 && !/[\ud800-\udbff]/.test(units.slice(-1)) ? '\ufffd' : '')
  }
  if (isShifted(encoding)) return decodeLossily(...toEightBits(bytes, encoding))
  const name = standardName(encoding)
  if (name) return new (standard().TextDecoder)(name).decode(bytes)
  const leftOver = encoding.startsWith('utf-32') ? bytes.length % 4 : 0
  const text = iconv().decode(bytes.subarray(0, bytes.length - leftOver), encoding, { stripBOM: false })
  return text.toWellFormed() + (leftOver ? '\ufffd' : '')
}

/** Whether `text`, which `decodeLossily` made of the bytes, has no U+FFFD but those that the bytes spell out. */
export function isValid(bytes: Buffer, encoding: string, text: string): boolean {
  if (encoding === 'utf-8') return isUtf8(bytes)
  if (!text.includes('\ufffd')) return true
  if (encoding.startsWith('utf')) return iconv().encode(text, encoding).equals(bytes)
  if (standardName(encoding)?.startsWith('gb') !== true) return false
  try {
    new (standard().TextDecoder)(encoding, { fatal: true }).decode(bytes)
    return true
  } catch {
    return false
  }
}

export function utf16Units(bytes: Buffer, encoding: 'utf-16le' | 'utf-16be'): string {
  const whole = bytes.subarray(0, bytes.length & ~1)
  return (encoding === 'utf-16le' ? whole : Buffer.from(whole).swap16()).toString('utf16le')
}

/** The character of each byte in a single-byte encoding. */
export const charactersOf = (encoding: string): string => decodeLossily(EVERY_BYTE, encoding)
