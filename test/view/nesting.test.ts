// A box in a box, beside a box. Every grapheme is 10 pixels wide, and every row 20 high.
import { expect, test } from 'vitest'
import type { Block } from '../../src/presentation/blocks.js'
import { ShownTextBuilder } from '../../src/presentation/shown-text.js'
import type { Move } from '../../src/view/block-view.js'
import type { View } from '../../src/view/view.js'
import { boxAt, caretAt, fakeView, withOffset } from '../support/fake-view.js'

const TEXT = 'ab cd|ef|ghi jkl|mn'

function paragraph(text: string): Block {
  const start = TEXT.indexOf(text)
  return { kind: 'paragraph', content: new ShownTextBuilder(start).copy(start, text).build() }
}

const inner: Block = { kind: 'box', padding: { left: 5, top: 3 }, children: [paragraph('ab cd')] }
const left: Block = { kind: 'box', padding: { left: 10, top: 7 }, children: [inner, paragraph('ef')] }
const right: Block = { kind: 'box', margin: { left: 20 }, children: [paragraph('ghi jkl')] }
const blocks: Block[] = [{ kind: 'box', axis: 'x', children: [left, right] }, paragraph('mn')]
const viewAt = (width: number) => fakeView(TEXT, { blocks, width })

const shown = [...TEXT].flatMap((char, offset) => (char === '|' || char === ' ' ? [] : { char, offset }))

test('spans add up across, and take the largest down', () => {
  const sideBySide = viewAt(200).child(0).child(0)
  expect([sideBySide.minimumSpan('x'), sideBySide.preferredSpan('x')]).toEqual([35 + 50, 65 + 90])
  expect([viewAt(155).preferredSpan('y'), viewAt(85).preferredSpan('y')]).toEqual([50 + 20, 70 + 20])
})

test('each child knows its parent, and lies in the area that it was given', () => {
  const areas = (view: View): unknown[] =>
    Array.from({ length: view.childCount }, (_, index) => {
      expect(view.child(index).parent).toBe(view)
      return Object.values(view.allocationOf(index))
    })
  const sideBySide = viewAt(85).child(0).child(0)
  expect([sideBySide, sideBySide.child(0), sideBySide.child(0).child(0)].map(areas)).toEqual([
    [
      [0, 0, 35, 70],
      [35, 0, 50, 40],
    ],
    [
      [10, 7, 25, 43],
      [10, 50, 25, 20],
    ],
    [[5, 3, 20, 40]],
  ])
  expect([sideBySide.childIndexAt(caretAt(viewAt(85), 10)), sideBySide.childIndexAtPoint({ x: 9, y: 9 })]).toEqual([
    1, 0,
  ])
})

test.each([85, 120, 155, 300])('at %d pixels, paint, carets, ranges and hits agree', (width) => {
  const view = viewAt(width)
  const graphics: any = { clip: { x: 0, y: 0, width, height: 500 }, scale: 1, glyphs: [] }
  view.paintAll(graphics, { palette: {} as any, selections: [], tokensOf: undefined })
  for (const { char, offset } of shown) {
    const { x, y } = boxAt(view, offset)
    expect(graphics.glyphs.filter((glyph: any) => glyph.char === char)).toEqual([{ char, x, baseline: y + 13 }])
    const [range] = view.presentation.rangesOf({ start: offset, end: offset + 1 })
    expect([...view.rangeToView(range)]).toEqual([{ x, y, width: 10, height: 20 }])
    expect(withOffset(view, view.viewToModel({ x: x + 2, y: y + 9 }))).toMatchObject({ offset, target: 'text' })
  }
})

test('the caret steps through the boxes in order, and goes up and down within a column', () => {
  const view = viewAt(85)
  const step = (offset: number, move: Move) => {
    const next = view.nextVisualPosition(caretAt(view, offset), move, boxAt(view, offset).x)
    return next && withOffset(view, next).offset
  }
  const offsets = [...TEXT, ''].map((_, offset) => offset)
  expect(offsets.map((offset) => step(offset, 'right'))).toEqual([...offsets.slice(1), undefined])
  expect(offsets.map((offset) => step(offset, 'left'))).toEqual([undefined, ...offsets.slice(0, -1)])
  const below = (char: string) => TEXT[step(TEXT.indexOf(char), 'down')!]
  expect(['a', 'g', 'j', 'e'].map(below)).toEqual(['c', 'j', undefined, 'n'])
})
