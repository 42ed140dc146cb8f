import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Document } from '../../src/model/document.js'
import { OffsetIndex } from '../../src/model/offset-index.js'
import { Positions } from '../../src/model/positions.js'
import { Spans } from '../../src/model/spans.js'
import { splitLines } from '../../src/text/lines.js'
import { joined, LINE_ENDS, runs } from '../support/property.js'

const text = joined(['a', 'bc', 'é', '漢', '🍓', '\u2028', ...LINE_ENDS], 12)
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(5), joined(['x', '🍓', ...LINE_ENDS], 3)), { maxLength: 10 })

test('lines end at LF, CRLF and CR, and at nothing else', () => {
  expect(splitLines('a\r\n\nb\rc\u2028\f\n')).toEqual(['a\r\n', '\n', 'b\r', 'c\u2028\f\n', ''])
  expect(splitLines('')).toEqual([''])
})

test('edits give the lines and wide offsets of the same edits to a string', () => {
  fc.assert(
    fc.property(text, edits, (plain, steps) => {
      const document = new Document(splitLines(plain))
      const [bytes, codePoints] = [new OffsetIndex(document, 'utf8'), new OffsetIndex(document, 'codepoint')]
      for (const [at, length, inserted] of steps) {
        const start = at % (plain.length + 1)
        const end = Math.min(plain.length, start + length)
        const event = document.replace(start, end, inserted)
        for (const index of [bytes, codePoints]) index.follow(event)
        plain = plain.slice(0, start) + inserted + plain.slice(end)
      }
      expect(document.getText()).toBe(plain)
      expect(Array.from({ length: document.lineCount }, (_, line) => document.lineText(line))).toEqual(
        plain.split(/\r\n|\r|\n/),
      )
      let offset = 0
      for (const [count, char] of [...plain, ''].entries()) {
        const byte = Buffer.byteLength(plain.slice(0, offset))
        expect([bytes.fromUtf16(offset), codePoints.fromUtf16(offset)]).toEqual([byte, count])
        expect([bytes.toUtf16(byte), codePoints.toUtf16(count)]).toEqual([offset, offset])
        offset += char.length
      }
    }),
    runs(300),
  )
})

test.each([
  ['before', [1, 3, 9]],
  ['after', [1, 5, 9]],
] as const)('a position sticks %s text that is typed at it', (side, expected) => {
  const positions = new Positions([1, 3, 7], side)
  positions.follow({ start: 3, end: 3, inserted: 2 })
  expect([0, 1, 2].map((rank) => positions.offsetOf(rank))).toEqual(expected)
})

test('a position inside replaced text moves to an end of the new text', () => {
  const moved = (['before', 'after'] as const).map((side) => {
    const positions = new Positions([2, 4, 6], side)
    positions.follow({ start: 2, end: 6, inserted: 1 })
    return [0, 1, 2].map((rank) => positions.offsetOf(rank))
  })
  expect(moved).toEqual([
    [2, 2, 3],
    [2, 3, 3],
  ])
})

test('later spans win, attribute by attribute', () => {
  const span = fc.record(
    { start: fc.nat(20), length: fc.nat(10), bold: fc.boolean(), size: fc.integer({ min: 1, max: 3 }) },
    { requiredKeys: ['start', 'length'] },
  )
  fc.assert(
    fc.property(fc.array(span), (drawn) => {
      const spans = drawn.map(({ start, length, ...style }) => ({ start, end: start + length, ...style }))
      const styles = new Spans(spans)
        .runsIn(0, 30)
        .flatMap(({ start, end, style }) => new Array(end - start).fill(style))
      const expected = Array.from({ length: 30 }, (_, at) => {
        const { bold, size } = Object.assign({}, ...spans.filter(({ start, end }) => start <= at && at < end))
        return { bold, size }
      })
      expect(styles).toEqual(expected)
    }),
    runs(200),
  )
})
