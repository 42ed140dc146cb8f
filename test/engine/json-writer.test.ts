import fc from 'fast-check'
import { expect, test } from 'vitest'
import { px } from '../../src/engine/context.js'
import { JsonWriter, phrase } from '../../src/worker/json-writer.js'
import { runs } from '../support/property.js'

test('the writer gives what JSON.stringify does', () => {
  const count = fc.oneof(
    fc.nat(20_000),
    fc.maxSafeNat(),
    fc.nat(),
    fc.nat(9).map((power) => 10 ** power),
  )
  const pixels = fc.oneof(
    fc.double({ min: -1e9, max: 1e9, noNaN: true }),
    fc.tuple(fc.nat(), fc.nat(6)).map(([digits, places]) => digits / 10 ** places),
  )
  fc.assert(
    fc.property(fc.array(fc.tuple(count, pixels, fc.string({ unit: 'grapheme' }))), (items) => {
      const out = new JsonWriter()
      for (const [whole, fraction, text] of items) {
        out.count(phrase('['), whole)
        out.pixels(phrase(','), fraction)
        out.text(`,${JSON.stringify(text)}]`)
      }
      const expected = items.map(([whole, fraction, text]) => JSON.stringify([whole, px(fraction), text]))
      expect(Buffer.from(out.bytes).toString()).toBe(expected.join(''))
    }),
    runs(500),
  )
})
