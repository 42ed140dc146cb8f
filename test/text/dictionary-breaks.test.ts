import { expect, test } from 'vitest'
import { readDictionary } from '../../src/common/dictionaries.js'
import { DictionaryBreaker } from '../../src/text/dictionary-breaks.js'

function withBars(text: string, breaker = new DictionaryBreaker(readDictionary)): string {
  const breaks = [0]
  breaker.addBreaks(text, breaks)
  return breaks.map((start, index) => text.slice(start, breaks[index + 1])).join('|')
}

// As Chromium breaks them. Node's larger word lists give other breaks in the Khmer and the Lao.
test.each(['សេចក្ដី|ថ្លៃថ្នូរ', 'ການ|ຮັບຮູ້', 'ภาษา|ไทย|ง่ายๆ', 'ภาษา|ไทย, ການ|ຮັບຮູ້'])('%s', (expected) => {
  expect(withBars(expected.replaceAll('|', ''))).toBe(expected)
})

test('a word list is read once, when its script first appears', () => {
  const read: string[] = []
  const breaker = new DictionaryBreaker((script) => (read.push(script), readDictionary(script)))
  for (const text of ['café 日本', 'ภาษาไทย', 'ภาษาไทย']) withBars(text, breaker)
  expect([read, breaker.bytes]).toEqual([['thai'], readDictionary('thai').byteLength])
})
