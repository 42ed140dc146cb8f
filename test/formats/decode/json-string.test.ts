import fc from 'fast-check'
import { expect, test } from 'vitest'
import { JsonStringReader } from '../../../src/formats/decode/json-string.js'
import { joined, runs } from '../../support/property.js'

const reader = new JsonStringReader()
const VALID = [
  'a',
  'sixteen letters.',
  'é',
  '日',
  '😀',
  '\x7f',
  '\\n',
  '\\t',
  '\\r',
  '\\b',
  '\\f',
  '\\/',
  '\\"',
  '\\\\',
]
const HEX = ['\\u00e9', '\\uD83D', '\\ude00', '\\u0000', '\\uffFF']
const FAULTY = ['\\', '"', '\n', '\0', '\\x', '\\u12', '\\ug000', '\\u000G', '\\é']

function outcome(read: () => string): string | undefined {
  try {
    return read()
  } catch {
    return undefined
  }
}

test('a string is read or refused as JSON.parse does, however little of it is wanted', () => {
  const inside = fc.oneof(joined([...VALID, ...HEX], 30), joined([...VALID, ...HEX, ...FAULTY], 5))
  fc.assert(
    fc.property(inside, fc.oneof(fc.constant(Infinity), fc.nat(20)), (text, length) => {
      const json = `"${text}"`
      const expected = outcome(() => JSON.parse(json))?.slice(0, length)
      expect(outcome(() => reader.read(Buffer.from(json), length))).toBe(expected)
    }),
    runs(3000),
  )
})

test('characters and escapes may lie across the end of a window', () => {
  for (let shift = 0; shift < 18; shift++) {
    const json = `"${'x'.repeat(2 ** 19 - shift)}é日😀\\n\\u00e9 end"`
    expect(reader.read(Buffer.from(json)) === JSON.parse(json)).toBe(true)
  }
})
