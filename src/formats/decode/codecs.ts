import { isUtf8 } from 'node:buffer'
import { createRequire } from 'node:module'
import type Iconv from 'iconv-lite'

const require = createRequire(import.meta.url)

/** Loaded on first use: most files are UTF-8, and never need it. */
const iconv = (): typeof Iconv => require('iconv-lite') as typeof Iconv

/** Names that iconv-lite takes but that are no character encodings. */
const NOT_ENCODINGS = /^(base64|hex|binary|_.*)$/

/** The usual name of an encoding, or undefined if it is unknown. As in browsers, Latin-1 means Windows-1252. */
export function canonicalEncoding(charset: string): string | undefined {
  const label = charset.trim().toLowerCase()
  const unicode = /^utf[-_]?(8|16|32)[-_]?(le|be)?(-sig)?$/.exec(label)
  if (unicode) return `utf-${unicode[1]}${unicode[1] === '8' ? '' : (unicode[2] ?? '')}`
  if (/^(us-)?ascii$/.test(label)) return 'us-ascii'
  const standard = standardName(label.replace(/^latin-/, 'latin'))
  if (standard === 'iso-2022-jp') return standard
  const name = standard ?? label
  const isName = /^[a-z\d][\w.:-]{0,39}$/.test(name) && !NOT_ENCODINGS.test(name.replace(/[\W_]|:\d{4}$/g, ''))
  return isName && iconv().encodingExists(name) ? name : undefined
}

function standardName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding.replace(/^(iso-8859-8)-i$/, '$1').replace(/^x-mac-/, 'mac-')
  } catch {
    return undefined
  }
}

/** The text, with U+FFFD for each invalid sequence. */
export function decodeLossily(bytes: Buffer, encoding: string): string {
  switch (encoding) {
    case 'utf-8':
      return bytes.toString()
    case 'utf-16le':
    case 'utf-16be':
      return utf16Units(bytes, encoding).toWellFormed() + (bytes.length % 2 ? '\ufffd' : '')
    case 'iso-2022-jp':
      return new TextDecoder(encoding).decode(bytes)
    default:
      return iconv().decode(bytes, encoding, { stripBOM: false })
  }
}

/** The text, or undefined if the bytes are not valid in that encoding. */
export function decodeStrictly(bytes: Buffer, encoding: string): string | undefined {
  if (encoding === 'utf-8') return isUtf8(bytes) ? bytes.toString() : undefined
  if (encoding === 'utf-16le' || encoding === 'utf-16be') {
    const text = utf16Units(bytes, encoding)
    return bytes.length % 2 === 0 && text.isWellFormed() ? text : undefined
  }
  if (encoding.startsWith('utf-32') && bytes.length % 4 !== 0) return undefined
  const text = decodeLossily(bytes, encoding)
  if (!text.isWellFormed()) return undefined
  if (!text.includes('\ufffd')) return text
  // An encoding of all Unicode may hold a replacement character of its own.
  return /^(utf|gb18030)/.test(encoding) && iconv().encode(text, encoding).equals(bytes) ? text : undefined
}

export function utf16Units(bytes: Buffer, encoding: 'utf-16le' | 'utf-16be'): string {
  const whole = bytes.subarray(0, bytes.length & ~1)
  return (encoding === 'utf-16le' ? whole : Buffer.from(whole).swap16()).toString('utf16le')
}

export const encodeText = (text: string, encoding: string): Buffer => iconv().encode(text, encoding)
