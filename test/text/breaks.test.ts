import { expect, test } from 'vitest'
import { embeddingLevels, startsRightToLeft } from '../../src/text/bidi.js'
import { withVisibleControls } from '../../src/text/characters.js'
import { markGraphemes } from '../../src/text/graphemes.js'
import { markLineBreaks } from '../../src/text/line-breaks.js'
import { scriptRuns } from '../../src/text/scripts.js'
import { BREAK_OPPORTUNITY } from '../../src/text/unit-flags.js'

function opportunities(text: string, locale = 'en') {
  const flags = new Uint8Array(text.length)
  markGraphemes(text, flags)
  markLineBreaks(text, flags, locale)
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
