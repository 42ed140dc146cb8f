// The text is nearly all of a large JSON body. Left as bytes, it crosses to an engine without the server's decoding it.
import { isUtf8 } from 'node:buffer'

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\[]{}')
const TEXT_KEY = /^"text"[ \t\r\n]*:[ \t\r\n]*"/
const LONGEST_KEY = 32

function closingQuote(bytes: Buffer, opening: number): number {
  for (let at = bytes.indexOf(QUOTE, opening + 1); at >= 0; at = bytes.indexOf(QUOTE, at + 1)) {
    let before = at - 1
    while (bytes[before] === BACKSLASH) before--
    if ((at - before) % 2 === 1) return at
  }
  return -1
}

/** Where the body's own `text` string lies, with its quotes, if that begins within `reach` bytes. */
export function findQuotedText(bytes: Buffer, reach: number): { start: number; end: number } | undefined {
  if (!isUtf8(bytes)) return undefined
  let depth = 0
  for (let at = 0; at < Math.min(reach, bytes.length); at++) {
    const byte = bytes[at]
    if (byte === OPEN_LIST || byte === OPEN_OBJECT) depth++
    else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) depth--
    else if (byte === QUOTE) {
      const key = depth === 1 ? TEXT_KEY.exec(bytes.toString('latin1', at, at + LONGEST_KEY)) : null
      const start = key ? at + key[0].length - 1 : at
      at = closingQuote(bytes, start)
      if (at < 0) return undefined
      if (key) return { start, end: at + 1 }
    }
  }
  return undefined
}
