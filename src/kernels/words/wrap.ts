import { get } from '../table'
import { isFree } from './known-joints'
import { factsOf, lookAhead, MAX_WORD, SEGMENT_BYTES } from './known-words'
import { bytes, MAX_LINE, readLine, SPACE, wordEnds } from './line'

const MAX_ROWS = MAX_LINE / 16

/**
 * 64-bit floats: the line's width as one row, its widest word's, and its last row's with the spaces at its end. Then
 * each row's end, the end of its content, and the width of that.
 */
export const result = memory.data(24 * (1 + MAX_ROWS))

function noteRow(index: i32, start: i32, end: i32, width: f64): void {
  let contentEnd = end
  while (contentEnd > start && load<u8>(bytes + contentEnd - 1) === SPACE) contentEnd--
  const to = result + 24 * (1 + index)
  store<f64>(to, f64(end))
  store<f64>(to, f64(contentEnd), 8)
  store<f64>(to, width, 16)
}

/** Returns the count of rows, or 0 for a line that needs more than the widths of its words. */
export function wrap(font: i32, length: i32, size: f64, limit: f64): i32 {
  const wordCount = readLine(length)
  if (wordCount < 0) return 0
  for (let word = 0; word < wordCount - 1; word++) if (!isFree(font, get(wordEnds, word), length)) return 0
  lookAhead(font, wordCount)
  let rowCount = 0
  let rowStart = 0
  let offset = 0
  let x = 0.0
  let contentX = 0.0
  let natural = 0.0
  let minimum = 0.0
  for (let word = 0; word < wordCount; word++) {
    const end = get(wordEnds, word)
    if (end - offset > MAX_WORD) return 0
    const facts = factsOf(font, word, offset, end)
    if (load<f64>(facts) > minimum) minimum = load<f64>(facts)
    for (let segment = facts + 8; offset < end; segment += SEGMENT_BYTES) {
      const signedLength = i32(load<f64>(segment))
      const width = load<f64>(segment, 8)
      const contentWidth = load<f64>(segment, 16)
      if (signedLength === 0) return 0
      if ((x + contentWidth) * size > limit) {
        if (offset === rowStart || signedLength < 0 || contentWidth * size > limit || rowCount + 1 === MAX_ROWS)
          return 0
        noteRow(rowCount++, rowStart, offset, contentX * size)
        rowStart = offset
        x = 0
      }
      contentX = x + contentWidth
      x += width
      natural += width
      offset += abs(signedLength)
    }
  }
  noteRow(rowCount, rowStart, offset, contentX * size)
  store<f64>(result, natural * size)
  store<f64>(result, minimum * size, 8)
  store<f64>(result, x * size, 16)
  return rowCount + 1
}
