import type { LineElement } from '../model/document.js'
import { PLAIN } from '../model/spans.js'
import type { FlowedLine } from './flowed-line.js'
import { FIT_TOLERANCE } from './row-breaker.js'
import { ascentIn, onGrid } from './row-stack.js'
import type { StackedRow } from './row-view.js'
import type { TextSettings } from './settings.js'
import { WordMeasurer } from './word-measurer.js'
import { findWord, MAX_WORD, wordArrays } from './word-table.js'

const { bytes, facts } = wordArrays
const MAX_LINE = bytes.length - 8
const SPACE = 0x20

const codes = new Uint16Array(MAX_LINE)
const codeBytes = Buffer.from(codes.buffer)
const wordStarts = new Int32Array(MAX_LINE + 1)

/** A byte for each character of Western European prose, and 0 for all others, the tab and the soft hyphen among them. */
const BYTES = new Uint8Array(65_536)
for (let code = SPACE; code < 0x100; code++) BYTES[code] = code < 0x7f || (code >= 0xa0 && code !== 0xad) ? code : 0
for (const [at, char] of [...'‐‑‒–—‘’‚“”„†‡•…‰′″‹›€™ŒœŠšŸŽž'].entries()) BYTES[char.charCodeAt(0)] = 0x80 + at

/** Fills `bytes` and `wordStarts`. Returns the count of words, each with the spaces after it, or -1 for other text. */
function readWords(text: string): number {
  const length = codeBytes.write(text, 'utf16le') >> 1
  let count = 1
  let followsSpace = 0
  let outsiders = 0
  // A branch at each space would be mispredicted once a word, so there is none.
  for (let at = 0; at < length; at++) {
    const byte = (bytes[at] = BYTES[codes[at]])
    const isSpace = ((byte ^ SPACE) - 1) >>> 31
    outsiders |= byte - 1
    wordStarts[count] = at
    count += followsSpace & ~isSpace
    followsSpace = isSpace
  }
  wordStarts[count] = length
  return outsiders < 0 ? -1 : length > 0 ? count : 0
}

/**
 * Wraps plain prose from the known widths of its words, without a table of its characters, which is several times
 * quicker than the row breaker and gives the same rows. It leaves to the row breaker every line that needs more.
 */
export class WordWrapper {
  private readonly measurer: WordMeasurer
  private readonly height: number
  private readonly ascent: number

  private constructor(private readonly settings: TextSettings) {
    this.measurer = new WordMeasurer(settings)
    this.height = onGrid(settings.lineHeight)
    this.ascent = ascentIn(settings.lineHeight, settings.painter)
  }

  static for(settings: TextSettings): WordWrapper | undefined {
    const { wrap, wrapIndent, align, direction } = settings
    const isFlushLeft = direction !== 'rtl' && (align === 'start' || align === 'left')
    return wrap === 'word' && wrapIndent === 'none' && isFlushLeft ? new WordWrapper(settings) : undefined
  }

  wrap({ text, runs }: LineElement, width: number): FlowedLine | undefined {
    const wordCount = text.length <= MAX_LINE && runs.length === 1 && runs[0].style === PLAIN ? readWords(text) : -1
    if (wordCount < 0) return undefined
    const { measurer } = this
    const { size } = this.settings.painter
    const limit = width + FIT_TOLERANCE
    const rows: StackedRow[] = []
    measurer.text = text
    // Widths are in ems until a row is made.
    let rowStart = 0
    let offset = 0
    let x = 0
    let contentX = 0
    let natural = 0
    let minimum = 0
    for (let word = 0; word < wordCount; word++) {
      const end = wordStarts[word + 1]
      if (end - offset > MAX_WORD || (word > 0 && !this.isFreeJoint(offset, text.length))) return undefined
      let at = findWord(measurer, offset, end)
      if (facts[at] > minimum) minimum = facts[at]
      if (facts[at + 1] === 0) return undefined
      for (at += 2; offset < end; at += 3) {
        if ((x + facts[at + 2]) * size > limit) {
          if (offset === rowStart || facts[at] < 0 || facts[at + 2] * size > limit) return undefined
          rows.push(this.rowOf(rows.length, rowStart, offset, contentX * size))
          rowStart = offset
          x = 0
        }
        contentX = x + facts[at + 2]
        x += facts[at + 1]
        natural += facts[at + 1]
        offset += Math.abs(facts[at] | 0)
      }
    }
    // At the end of a line, white space takes up what room there is, and only the rest hangs.
    rows.push(this.rowOf(rows.length, rowStart, offset, Math.max(contentX * size, Math.min(x * size, width))))
    return { rows, natural: natural * size, minimum: minimum * size, placeholder: undefined }
  }

  /** It looks as far as the painter does: one character each way, or past a word of one. */
  private isFreeJoint(joint: number, length: number): boolean {
    const { measurer } = this
    const before = joint > 1 ? bytes[joint - 2] : 0
    const after = bytes[joint]
    const reachesBack = joint > 3 && before !== SPACE && bytes[joint - 3] === SPACE
    const reachesOn = joint + 2 < length && bytes[joint + 1] === SPACE
    const pair = (before << 8) | after
    if (!reachesBack && !reachesOn) {
      const { joints } = measurer.memory
      return (joints[pair] ||= measurer.isFree(Math.max(0, joint - 2), joint, joint + 1) ? 1 : 2) === 1
    }
    const key = ((reachesBack ? bytes[joint - 4] : 0) << 24) | (pair << 8) | (reachesOn ? bytes[joint + 2] : 0)
    return measurer.isFreeWide(key, Math.max(0, joint - (reachesBack ? 4 : 2)), joint, joint + (reachesOn ? 3 : 1))
  }

  private rowOf(index: number, start: number, end: number, width: number): StackedRow {
    const { height, ascent } = this
    let contentEnd = end
    while (contentEnd > start && bytes[contentEnd - 1] === SPACE) contentEnd--
    return { start, end, contentEnd, indent: 0, width, hasEllipsis: false, gap: 0, top: index * height, height, ascent }
  }
}
