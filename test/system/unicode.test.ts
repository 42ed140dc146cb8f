// Unicode's own test files, from Debian's unicode-data package.
import fs from 'node:fs'
import { expect, test } from 'vitest'
import { readDictionary } from '../../src/common/dictionaries.js'
import { loadKernel } from '../../src/common/kernel.js'
import { LayoutContext } from '../../src/layout/layout-context.js'
import { embeddingLevels, inVisualOrder, startsRightToLeft } from '../../src/text/bidi.js'
import { markGraphemes } from '../../src/text/graphemes.js'
import { BREAK_OPPORTUNITY, INSIDE_GRAPHEME } from '../../src/text/unit-flags.js'
import { unitTableOf } from '../../src/text/unit-table.js'

const { lineBreaks } = new LayoutContext(readDictionary, loadKernel)

function casesOf(file: string) {
  const lines = fs.readFileSync(`/usr/share/unicode/${file}`, 'utf8').split('\n')
  return lines.map((line) => line.replace(/#.*/, '').trim()).filter(Boolean)
}

const charOf = (hex: string) => String.fromCodePoint(parseInt(hex, 16))

/** Each boundary inside a case such as "÷ 0061 × 0300 ÷", with our flags for it. */
function boundariesOf(line: string) {
  const [, ...tokens] = line.split(/\s+/)
  const chars = tokens.filter((_, at) => at % 2 === 0).map(charOf)
  const text = chars.join('')
  const table = unitTableOf(text)
  const { flags } = table
  markGraphemes(text, flags)
  lineBreaks.mark(table, 'en')
  return chars.slice(1).map((_, index) => {
    const offset = chars.slice(0, index + 1).join('').length
    return {
      before: text.slice(0, offset),
      after: text.slice(offset),
      breaks: tokens[2 * index + 1] === '÷',
      flags: flags[offset],
    }
  })
}

type Boundary = ReturnType<typeof boundariesOf>[0]

function tally(differences: Boundary[], causes: Record<string, (boundary: Boundary) => boolean>) {
  const counts: Record<string, number> = {}
  const unexplained = differences.filter((boundary) => {
    const cause = Object.keys(causes).find((name) => causes[name](boundary))
    if (cause) counts[cause] = (counts[cause] ?? 0) + 1
    return !cause
  })
  console.table(counts)
  const hex = (text: string) => [...text.slice(-12)].map((char) => char.codePointAt(0)!.toString(16)).join(' ')
  return unexplained.map(
    ({ before, after, breaks }) => `${hex(before)} ${breaks ? '÷' : '×'} ${hex(after.slice(0, 4))}`,
  )
}

test('GraphemeBreakTest', () => {
  const boundaries = casesOf('auxiliary/GraphemeBreakTest.txt').flatMap(boundariesOf)
  console.log(boundaries.length, 'boundaries')
  const differences = boundaries.filter(({ breaks, flags }) => breaks === Boolean(flags & INSIDE_GRAPHEME))
  expect(tally(differences, { 'U+2701 is no longer a pictograph': ({ after }) => after.startsWith('\u2701') })).toEqual(
    [],
  )
})

test('LineBreakTest', () => {
  // Line ends never reach the breaker, and other controls reach it as visible marks.
  const cases = casesOf('auxiliary/LineBreakTest.txt').filter((line) => !/\b(000[0-8A-F]|001.|0085|D800)\b/.test(line))
  const boundaries = cases.flatMap(boundariesOf)
  console.log(boundaries.length, 'boundaries')
  const differences = boundaries.filter(({ breaks, flags }) => breaks !== Boolean(flags & BREAK_OPPORTUNITY))
  const unexplained = tally(differences, {
    'no row starts inside a grapheme': ({ flags }) => Boolean(flags & INSIDE_GRAPHEME),
    'Chromium breaks after any run of spaces': ({ before }) => before.endsWith(' '),
    "Chromium's table for two ASCII characters": ({ before, after }) => /[!-~]$/.test(before) && /^[!-~]/.test(after),
    'Chromium treats a tab as a space': ({ before, after }) => /\t\p{M}?$/u.test(before) || after.startsWith('\t'),
    'Chromium lets small kana start a row': ({ before, after }) =>
      /^[ぁっゃょャュョッィァェォー]/.test(after) || /ぁ\p{M}?$/u.test(before),
    'later Unicode keeps a leading hyphen with its word': ({ before }) => /^-\p{M}?$/u.test(before),
    'later Unicode keeps a comma with the digit after it': ({ before, after }) =>
      /,\p{M}?$/u.test(before) && /^\d/.test(after),
    'later Unicode may break after a hyphen between Hebrew letters': ({ before }) => before.endsWith('א-'),
  })
  expect(unexplained).toEqual([])
})

test('BidiCharacterTest', () => {
  const cases = casesOf('BidiCharacterTest.txt')
  const wrong = cases.filter((line) => {
    const [codePoints, direction, , levelList, order] = line.split(';')
    const chars = codePoints.split(' ').map(charOf)
    const text = chars.join('')
    const units = embeddingLevels(text, direction === '2' ? startsRightToLeft(text) : direction === '1')
    const wanted = levelList.split(' ')
    const kept = chars
      .map((_, index) => ({ index, level: units?.[chars.slice(0, index).join('').length] ?? 0 }))
      .filter(({ index }) => wanted[index] !== 'x')
    return (
      kept.some(({ index, level }) => wanted[index] !== String(level)) ||
      inVisualOrder(kept)
        .map(({ index }) => index)
        .join(' ') !== order
    )
  })
  console.log(cases.length, 'cases')
  expect(cases.length).toBeGreaterThan(90_000)
  expect(wrong).toEqual([])
})
