import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import type { Move } from '../../src/view/block-view.js'
import type { RootView } from '../../src/view/root-view.js'
import type { Caret } from '../../src/view/view.js'
import { boxAt, caretAt, fakeView, withOffset } from '../support/fake-view.js'
import { joined, LINE_ENDS, runs } from '../support/property.js'

const spansOf = (view: RootView, start: number, end: number) =>
  [...view.rangeToView({ start: caretAt(view, start), end: caretAt(view, end) })].map(({ x, y, width }) => [
    x,
    y,
    width,
  ])

const BIASES = ['backward', 'forward'] as const

function move(view: RootView, from: Caret | number, direction: Move) {
  const caret = typeof from === 'number' ? caretAt(view, from) : from
  return withOffset(
    view,
    view.modelToView(view.nextVisualPosition(caret, direction, view.modelToView(caret).x) ?? caret),
  )
}

test('bias picks the row at a wrap and the side at a change of direction', () => {
  expect(BIASES.map((bias) => boxAt(fakeView('abcdefgh', { width: 40 }), 4, bias))).toMatchObject([
    { x: 40, row: 0 },
    { x: 0, row: 1 },
  ])
  expect(BIASES.map((bias) => boxAt(fakeView('abאבגcd'), 2, bias).x)).toEqual([20, 50])
})

test('an offset inside a grapheme or a CRLF moves back to its start', () => {
  const view = fakeView('e\u0301x\r\ny')
  expect([1, 4].map((offset) => boxAt(view, offset).offset)).toEqual([0, 3])
})

test('a range has a rectangle for each unbroken piece of each row', () => {
  expect(spansOf(fakeView('abאבגcd'), 1, 3)).toEqual([
    [10, 0, 10],
    [40, 0, 10],
  ])
  expect(spansOf(fakeView('abאבגcd'), 1, 6)).toEqual([[10, 0, 50]])
  expect(spansOf(fakeView('ab\n\ncd ef', { width: 30 }), 1, 8)).toEqual([
    [10, 0, 10],
    [0, 20, 0],
    [0, 40, 30],
    [0, 60, 10],
  ])
})

describe('hidden text', () => {
  const text = 'a {\nb\n}\nc\nd'

  test('in a fold lies at the placeholder, and has no rectangles', () => {
    const view = fakeView(text, { folds: [[0, 2]] })
    const caret = boxAt(view, 4)
    expect(caret).toMatchObject({ offset: 4, x: 33, row: 0, hidden: true })
    expect(view.viewToModel(caret)).toMatchObject({ target: 'placeholder', paragraph: 0, column: 3 })
    expect(spansOf(view, 4, 5)).toEqual([])
  })

  test('is stepped over', () => {
    const view = fakeView(text, { folds: [[0, 2]] })
    expect([move(view, 3, 'right'), move(view, 8, 'left'), move(view, 0, 'down')].map(({ offset }) => offset)).toEqual([
      8, 3, 8,
    ])
    expect([move(view, 5, 'left'), move(view, 5, 'right')].map(({ offset }) => offset)).toEqual([3, 8])
  })

  test('outside the lines or rows shown gives the nearest caret', () => {
    const view = fakeView(text, { lines: { from: 1, to: 2 } })
    expect([0, 10].map((offset) => boxAt(view, offset))).toMatchObject([
      { offset: 4, hidden: true },
      { offset: 7, hidden: true },
    ])
    expect(boxAt(fakeView('one two', { width: 40, maxRows: 1 }), 6)).toMatchObject({
      offset: 3,
      hidden: true,
    })
  })
})

test('a hit says what lies under it', () => {
  const view = fakeView('ab\ncd', {
    firstLineNumber: 1,
    width: 200,
    folds: [[0, 1, false]],
    spans: [{ start: 1, end: 2, tooltip: 'b' }],
  })
  const { x } = view.origin
  const hits = [
    [5, 5],
    [5, 25],
    [x + 11, 5],
    [150, 5],
    [x + 1, 99],
    [x + 1, -9],
  ].map(([x, y]) => withOffset(view, view.viewToModel({ x, y })))
  expect(hits.map(({ target, offset, tooltip }) => [target, offset, tooltip])).toEqual([
    ['gutter', 0, undefined],
    ['gutter', 3, undefined],
    ['text', 1, 'b'],
    ['blank', 2, undefined],
    ['blank', 3, undefined],
    ['blank', 0, undefined],
  ])
})

test('the caret stays at the edges of the text, and finds the ends of a wrapped row', () => {
  const view = fakeView('one two', { width: 40 })
  expect([move(view, 0, 'left'), move(view, 7, 'right'), move(view, 1, 'up')].map(({ offset }) => offset)).toEqual([
    0, 7, 1,
  ])
  expect([move(view, 1, 'rowEnd'), move(view, 6, 'rowStart')]).toMatchObject([
    { offset: 4, row: 0 },
    { offset: 4, row: 1 },
  ])
})

describe('for any text', () => {
  const pieces = ['a', 'word', ' ', ' ', '\t', '(12)', 'שלום', 'مرحبا', '漢字', 'e\u0301', '🧑‍🍳']
  const options = fc.record({
    width: fc.integer({ min: 10, max: 200 }),
    wrap: fc.constantFrom('word', 'space', 'char', 'none' as const),
    align: fc.constantFrom('start', 'center', 'justify' as const),
    direction: fc.constantFrom('auto', 'ltr', 'rtl' as const),
  })

  test("a hit at a caret's point gives a caret at that point, and that very caret where the text has one direction", () => {
    fc.assert(
      fc.property(
        joined([...pieces, ...LINE_ENDS]),
        options,
        fc.nat(),
        fc.boolean(),
        (text, options, at, isForward) => {
          const view = fakeView(text, options)
          const caret = boxAt(view, at % (text.length + 1), BIASES[Number(isForward)])
          const found = withOffset(view, view.modelToView(view.viewToModel({ x: caret.x, y: caret.y + 1 })))
          expect(found.row).toBe(caret.row)
          expect(found.x).toBeCloseTo(caret.x)
          if (!/[\u0590-\u06ff]/.test(text) && options.direction !== 'rtl') expect(found.offset).toBe(caret.offset)
        },
      ),
      runs(1000),
    )
  })

  test('stepping through a line crosses each grapheme once, always the same way on the screen', () => {
    fc.assert(
      fc.property(joined(pieces, 12), options, fc.boolean(), (text, options, isOnward) => {
        const view = fakeView(text, options)
        const toRight = isOnward !== view.lines!.child(0).measured.rtl
        let caret = isOnward ? boxAt(view, 0, 'backward') : boxAt(view, text.length)
        for (let left = [...new Intl.Segmenter().segment(text)].length; left >= 0; left--) {
          const next = move(view, caret, toRight ? 'right' : 'left')
          const progress = (next.row - caret.row) * (isOnward ? 1 : -1) || (next.x - caret.x) * (toRight ? 1 : -1)
          expect(Math.sign(progress) + 0).toBe(left > 0 ? 1 : 0)
          caret = next
        }
      }),
      runs(500),
    )
  })
})
