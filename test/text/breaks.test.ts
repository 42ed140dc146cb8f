import fc from 'fast-check'
import { LineBreaker } from 'linebreak'
import { expect, test } from 'vitest'
import { readDictionary } from '../../src/common/dictionaries.js'
import { loadKernel } from '../../src/common/kernel.js'
import { LayoutContext } from '../../src/layout/layout-context.js'
import { embeddingLevels, startsRightToLeft } from '../../src/text/bidi.js'
import { withVisibleControls } from '../../src/text/characters.js'
import { markGraphemes } from '../../src/text/graphemes.js'
import { scriptRuns } from '../../src/text/scripts.js'
import { BREAK_OPPORTUNITY } from '../../src/text/unit-flags.js'
import { unitTableOf } from '../../src/text/unit-table.js'
import { joined, runs } from '../support/property.js'

const { lineBreaks } = new LayoutContext(readDictionary, loadKernel)

function opportunities(text: string, locale = 'en') {
  const table = unitTableOf(text)
  const { flags } = table
  markGraphemes(text, flags)
  lineBreaks.mark(table, locale)
  return text
    .split('')
    .map((unit, at) => (flags[at] & BREAK_OPPORTUNITY ? `|${unit}` : unit))
    .join('')
}

test.each([
  'one  |two |) |three',
  'well-|known |-5 |ISO-|8859',
  'a/b.c,d?|e=|(f)',
  'no\u00a0break |zero\u200b|width |soft\u00ad|hyphen',
  'dash|—|dash',
  '漢|字。|「引|用」|ち|ょ|っ|と',
  'ภาษา|ไทย|ง่าย',
  '🍓|🧑‍🍳|🇯🇵|🇫🇷',
])('a row may start at each bar of %j', (expected) => {
  expect(opportunities(expected.replaceAll('|', ''))).toBe(expected)
})

test('the locale tailors the rules', () => {
  expect([opportunities('一〜二', 'zh'), opportunities('一〜二', 'ja')]).toEqual(['一|〜|二', '一〜|二'])
})

test('Thai longer than the pieces that the dictionary is given breaks as short Thai does', () => {
  expect(opportunities('ภาษาไทย'.repeat(400))).toBe('|ภาษา|ไทย'.repeat(400).slice(1))
})

test('the first strong character outside an isolate sets the direction', () => {
  expect(['12 שלום a', 'a שלום', '\u2067שלום\u2069 a', '12'].map(startsRightToLeft)).toEqual([
    true,
    false,
    false,
    false,
  ])
})

test('an astral right-to-left letter has one level on both its units', () => {
  expect([...embeddingLevels('a\u{10900}b', false)!]).toEqual([0, 1, 1, 0])
})

test('a closing bracket takes the script of its opening one', () => {
  expect(scriptRuns('ab (漢字) c')).toEqual([
    { end: 4, script: 'Latn' },
    { end: 6, script: 'Hani' },
    { end: 9, script: 'Latn' },
  ])
})

test('controls and lone surrogates become marks at the same offsets', () => {
  expect(withVisibleControls('\0\t\x1b\x7f\ud800\u2028')).toBe('␀\t␛␡\ufffd␤')
})

test('the short cut for curly quotes among ASCII agrees with the full rules', () => {
  const ascii = Array.from({ length: 94 }, (_, at) => String.fromCharCode(0x21 + at))
  fc.assert(
    fc.property(joined([...ascii, ...'‘’“”'.repeat(12)], 8), (word) => {
      const breaker = new LineBreaker(word)
      for (let found; (found = breaker.nextBreak()) && found.position < word.length;) {
        expect(word.slice(found.position - 1, found.position + 1)).not.toMatch(/[‘’“”]/)
      }
      if (!word.includes('|')) expect(opportunities(word)).not.toMatch(/[‘’“”]\||\|[‘’“”]/)
    }),
    runs(2000),
  )
})
