import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import type { FoldManager } from '../../src/fold/fold-manager.js'
import { barred, boxAt, fakePainter, fakeView, rowsOf, type FakeOptions } from '../support/fake-view.js'
import { joined, LATIN, LINE_ENDS, runs, SCRIPTS } from '../support/property.js'

test.each<[FakeOptions['wrap'], number, string]>([
  ['word', 7, 'one two   |three'],
  ['word', 4, 'a |long|word |b'],
  ['word', 6, 'well-|known'],
  ['word', 4, '  |word'],
  ['word', 0.5, 'a |b|🧑‍🍳'],
  ['space', 7, 'one two |  three'],
  ['space', 6, 'well-k|nown'],
  ['char', 4, 'one |two |thre|e'],
  ['char', 1, 'e\u0301|🇯🇵'],
  ['none', 2, 'one two'],
])('wrap %s at %d cells: %j', (wrap, cells, expected) => {
  expect(barred(expected.replaceAll('|', ''), { wrap, width: 10 * cells })).toBe(expected)
})

test.each<[FakeOptions, number, string]>([
  [{ breaksSpaces: true }, 4, 'one |    |two'],
  [{ wordBreak: 'break-all' }, 5, 'a lon|g one'],
  [{ wordBreak: 'keep-all' }, 4, '한국 |어려운'],
  [{ cutsWords: false }, 4, 'a |toolong |b'],
  [{ hyphens: 'none' }, 6, 'a |hy\u00adphen'],
  [{ textIndent: 30 }, 7, 'one |two six'],
  [{ letterSpacing: 10 }, 7, 'ab |cd'],
  [{ wordSpacing: -10 }, 6, 'one two |six'],
  [{ balances: true }, 12, 'aa bb cc |dd ee'],
])('%j at %d cells: %j', (options, cells, expected) => {
  expect(barred(expected.replaceAll('|', ''), { ...options, width: 10 * cells })).toBe(expected)
})

test('a soft hyphen shows where the row breaks at it, and only if it fits', () => {
  const widths = (width: number) => rowsOf(fakeView('a hy\u00adphen', { width })).map((row) => row.width)
  expect([widths(50), widths(40), widths(80)]).toEqual([[50, 40], [10, 30, 40], [80]])
})

test.each([
  ['same', 20],
  ['indent', 40],
  ['deep', 80],
  ['none', 0],
] as const)('wrapIndent %s starts continuation rows at %d', (wrapIndent, x) => {
  expect(rowsOf(fakeView('  one two three', { wrapIndent, width: 130 })).map((row) => row.x)).toEqual([0, x])
})

test('wrapIndent gives way where no character would fit', () => {
  expect(rowsOf(fakeView('    a b', { wrapIndent: 'deep', width: 50 })).map((row) => row.x)).toEqual([0, 0])
})

test.each([
  ['left', 100],
  ['right', 60],
  ['center', 80],
  ['decimal', 80],
] as const)('a %s tab stop at 100 starts "12.5" at %d', (align, x) => {
  const view = fakeView('\t12.5\tz', { tabStops: [{ position: 100, align }] })
  expect(boxAt(view, 1).x).toBe(x)
  expect(boxAt(view, 6).x % 40).toBe(0)
})

test.each([
  ['start', 'ab', 0],
  ['end', 'ab', 80],
  ['center', 'ab', 40],
  ['start', 'אב', 80],
  ['left', 'אב', 0],
] as const)('align %s puts %s at %d', (align, text, x) => {
  expect(rowsOf(fakeView(text, { align, width: 100 }))[0].x).toBe(x)
})

test('justified rows fill the width, but for the last of a line', () => {
  expect(rowsOf(fakeView('a b cc d\nx y', { align: 'justify', width: 45 })).map((row) => row.width)).toEqual([
    45, 40, 30,
  ])
})

test('mixed sizes share a baseline in a taller row', () => {
  const [tall, plain] = rowsOf(fakeView('ab\ncd', { spans: [{ start: 1, end: 2, size: 30 }] }))
  expect([tall.height, tall.ascent, tall.width, plain.y, plain.height]).toEqual([60, 39, 40, 60, 20])
})

describe('maxRows', () => {
  test.each([
    ['one two three', 'one |two…', true],
    ['one four six', 'one |fou…', true],
    ['a\nb\nc', 'a|b…', true],
    ['a\nb\n', 'a|b', false],
    ['a\nb', 'a|b', false],
  ])('cuts %j to %j', (text, expected, isTruncated) => {
    expect(barred(text, { width: 40, maxRows: 2 })).toBe(expected)
    expect(fakeView(text, { width: 40, maxRows: 2 }).isTruncated).toBe(isTruncated)
  })
})

test('a placeholder that does not fit takes a row of its own', () => {
  expect(barred('abcd\nhidden\nz', { width: 45, folds: [[0, 1]] })).toBe('abcd||z')
})

test('lines that a fold hides wholly are shown as its first line', () => {
  expect(barred('a\nb\nc\nd\ne', { folds: [[0, 3]], lines: { from: 2, to: 3 } })).toBe('a')
})

test('the top of a long document is found without measuring the rest', () => {
  const measured = { units: 0 }
  const view = fakeView('some words\n'.repeat(10_000), { width: 50, painter: fakePainter(10, measured) })
  expect(view.viewToModel({ x: 0, y: 90 })).toMatchObject({ paragraph: 2, column: 0 })
  expect(measured.units).toBeLessThan(50)
})

describe('for any text', () => {
  const text = joined([...LATIN, ...SCRIPTS, ...LINE_ENDS])
  const width = fc.integer({ min: 1, max: 200 })
  const wrap = fc.constantFrom('word', 'space', 'char' as const)
  const graphemesOf = (piece: string) => [...new Intl.Segmenter().segment(piece)]

  test('rows cover it exactly once, split no grapheme, and overflow only with a single one', () => {
    fc.assert(
      fc.property(
        text,
        width,
        wrap,
        fc.constantFrom('none', 'same', 'deep' as const),
        (text, width, wrap, wrapIndent) => {
          const rows = rowsOf(fakeView(text, { width, wrap, wrapIndent }))
          const lines = text.split(/\r\n|\r|\n/)
          expect(
            lines.map((_, line) =>
              rows
                .filter((row) => row.line === line)
                .map((row) => text.slice(row.start, row.end))
                .join(''),
            ),
          ).toEqual(lines)
          const boundaries = new Set([...graphemesOf(text).map(({ index }) => index), text.length])
          for (const row of rows) {
            expect(boundaries).toContain(row.start)
            if (row.indent + row.width > width + 0.02)
              expect(graphemesOf(text.slice(row.start, row.contentEnd))).toHaveLength(1)
          }
        },
      ),
      runs(400),
    )
  })

  test('nothing wraps at the natural width, and no word is split at the minimum', () => {
    fc.assert(
      fc.property(text, (text) => {
        const free = fakeView(text)
        expect(fakeView(text, { width: free.preferredSpan('x') }).rowCount).toBe(free.document.lineCount)
        const words = text.replace(/[^a-zA-Z]+/g, ' ')
        const narrowest = fakeView(words, { width: fakeView(words).minimumSpan('x') })
        for (const { end } of rowsOf(narrowest).slice(0, -1)) expect(words[end - 1]).toBe(' ')
      }),
      runs(200),
    )
  })

  test('collapsing a fold and expanding it restores the layout', () => {
    fc.assert(
      fc.property(text, width, (text, width) => {
        const view = fakeView(`first\n${text}\nlast`, { width, folds: [[0, 1, false]] })
        const before = rowsOf(view)
        const toggle = () => {
          const folds = view.lines!.folds as FoldManager
          folds.toggle(folds.folds[0])
          view.lines!.foldUpdate({ from: 0, to: 1, startLines: [0] })
        }
        toggle()
        expect(rowsOf(view).some((row) => row.line === 1)).toBe(false)
        toggle()
        expect(rowsOf(view)).toEqual(before)
      }),
      runs(100),
    )
  })
})
