import fc from 'fast-check'
import { graphemeSegments } from 'unicode-segmenter/grapheme'
import { expect, test } from 'vitest'
import { markGraphemes } from '../../src/text/graphemes.js'
import { joined, runs } from '../support/property.js'

function startsOf(text: string): number[] {
  const flags = new Uint8Array(text.length)
  markGraphemes(text, flags)
  return [...flags.keys()].filter((at) => flags[at] === 0)
}

const expectedStarts = (text: string) => Array.from(graphemeSegments(text), ({ index }) => index)

test('no character that joins its neighbour is passed over', () => {
  const text = Array.from({ length: 0x10000 }, (_, code) => `가${String.fromCharCode(code)}\n`).join('')
  const doubled = text.replace(/가(.)\n/gs, '$1$1a')
  expect(startsOf(text).join() === expectedStarts(text).join()).toBe(true)
  expect(startsOf(doubled).join() === expectedStarts(doubled).join()).toBe(true)
})

test('graphemes among simple characters are those of the whole text', () => {
  const pieces = [...'aa©‼日か가각\r\n\u0301\u3099\u200d\ufe0f\u0600\u1100\u1161\u11a8क्🇯👩🏽', '\ud800']
  fc.assert(
    fc.property(joined(pieces, 12), (text) => {
      expect(startsOf(text)).toEqual(expectedStarts(text))
    }),
    runs(3000),
  )
})
