import { isAscii } from 'node:buffer'

const SAMPLE_BYTES = 4096
/** ASCII bytes kept on each side of the others. */
const CONTEXT = 48
const SKIP_BLOCK = 1024
/** How far past the sample a byte that it lacks is looked for. */
const REACH = 2 ** 20
/** No encoding has a lower byte inside a character, so words are split at these. */
const FIRST_WORD_BYTE = 0x30
const MAX_PLAIN_WORDS = 200

/** Distinct words: a header that is repeated on every page is no more evidence than it was the first time. */
export interface Sample {
  /** Those with a byte beyond ASCII, which tell encodings apart. */
  words: Buffer[]
  /** Those of ASCII letters near them, which only hint at the language. */
  plainWords: Buffer[]
}

/** From the first stretches that hold bytes beyond ASCII, wherever in the file they are. */
export function sampleOf(bytes: Buffer): Sample {
  const stretches: string[] = []
  let room = SAMPLE_BYTES
  let at = 0
  while (room > 0) {
    const previousEnd = at
    while (at < bytes.length && isAscii(bytes.subarray(at, at + SKIP_BLOCK))) at += SKIP_BLOCK
    while (at < bytes.length && bytes[at] < 0x80) at++
    if (at >= bytes.length) break
    const start = Math.max(previousEnd, at - CONTEXT)
    for (let last = at; at < bytes.length && at - last <= CONTEXT && at - start < room + CONTEXT; at++) {
      if (bytes[at] >= 0x80) last = at
    }
    stretches.push(bytes.toString('latin1', start, at))
    room -= at - start
  }
  const text = stretches.join(' ')
  const all = [...new Set([...text.split(/[^0-\xff]+/), ...wordsWithOtherBytes(bytes.subarray(at, at + REACH), text)])]
  const toBytes = (word: string): Buffer => Buffer.from(word, 'latin1')
  const plainWords = all.filter((word) => /^[a-z]{2,}$/i.test(word)).slice(0, MAX_PLAIN_WORDS)
  return { words: all.filter((word) => /[\x80-\xff]/.test(word)).map(toBytes), plainWords: plainWords.map(toBytes) }
}

/** Related code pages may differ in one byte, such as that of the euro sign, which may come late. */
function wordsWithOtherBytes(rest: Buffer, seen: string): string[] {
  const words: string[] = []
  for (let byte = 0x80; byte <= 0xff && rest.length > 0; byte++) {
    const at = seen.includes(String.fromCharCode(byte)) ? -1 : rest.indexOf(byte)
    if (at < 0) continue
    let [start, end] = [at, at]
    while (at - start < CONTEXT && rest[start - 1] >= FIRST_WORD_BYTE) start--
    while (end - start < CONTEXT && rest[end] >= FIRST_WORD_BYTE) end++
    if (start > 0 && end - start < CONTEXT) words.push(rest.toString('latin1', start, end))
  }
  return words
}
