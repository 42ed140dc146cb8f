import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FoldManager } from '../../src/fold/fold-manager.js'
import { Document } from '../../src/model/document.js'
import { splitLines } from '../../src/text/lines.js'
import { joined, LINE_ENDS, runs } from '../support/property.js'

function folded(text: string, folds: [number, number?, boolean?][]) {
  const document = new Document(splitLines(text))
  const specs = folds.map(([from, to, collapsed = true]) => ({
    start: document.lineStart(from),
    end: to === undefined ? to : document.lineEnd(to),
    collapsed,
    kind: 'code',
  }))
  const manager = new FoldManager(document, specs)
  return {
    document,
    manager,
    edit: (start: number, end: number, inserted: string) => manager.follow(document.replace(start, end, inserted)),
  }
}

const shapeOf = ({ folds }: FoldManager) => folds.map((fold) => [fold.startLine, fold.endLine, fold.depth])
const SIX_LINES = 'a\nb\nc\nd\ne\nf'

test('folds nest in any order; a single line is dropped, and of two on one line the later stays', () => {
  const { manager } = folded(SIX_LINES, [[1, 2], [3], [0, 1], [0, 3], [4, 4]])
  expect(shapeOf(manager)).toEqual([
    [0, 3, 0],
    [1, 2, 1],
    [3, 5, 0],
  ])
})

test('an open fold counts the lines that its children hide', () => {
  const { manager } = folded(SIX_LINES, [
    [0, 5, false],
    [1, 2],
    [3, 5],
  ])
  expect(manager.folds.map((fold) => manager.collapsedLineCount(fold))).toEqual([3, 1, 2])
  manager.toggle(manager.folds[0])
  expect(manager.collapsedLineCount(manager.folds[0])).toBe(5)
})

test.each([
  ['lines typed before it move it', [0, 0, 'x\ny\n'], [[3, 5, 0]]],
  ['lines typed in it lengthen it', [4, 4, 'x\n'], [[1, 4, 0]]],
  ['a line typed after it stays outside', [7, 7, '\nx'], [[1, 3, 0]]],
  ['it goes with its text', [2, 8, ''], []],
  ['it goes with its first line', [2, 4, ''], []],
  ['it goes when its lines are joined', [3, 6, ''], []],
] as const)('sticky folds: %s', (_, [start, end, text], expected) => {
  const { manager, edit } = folded(SIX_LINES, [[1, 3]])
  edit(start, end, text)
  expect(shapeOf(manager)).toEqual(expected)
})

test('after any edits, the folds are those of a fresh manager and hide the lines that they cover', () => {
  const folds = fc.array(fc.tuple(fc.nat(11), fc.nat(11), fc.boolean()), { maxLength: 8, size: 'max' })
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(7), joined(['x', ...LINE_ENDS], 3)), { maxLength: 6 })
  fc.assert(
    fc.property(folds, edits, fc.nat(), (drawn, steps, probe) => {
      const { document, manager, edit } = folded('ab\r\n'.repeat(12), drawn)
      for (const [at, length, inserted] of steps) {
        const start = at % (document.length + 1)
        edit(start, Math.min(document.length, start + length), inserted)
        expect(shapeOf(manager)).toEqual(
          shapeOf(
            new FoldManager(
              document,
              manager.folds.map((fold) => fold.toSpec()),
            ),
          ),
        )
        const line = probe % document.lineCount
        const isHidden = manager.folds.some((fold) => fold.collapsed && fold.startLine < line && line <= fold.endLine)
        expect(manager.hiddenRanges({ from: line, to: line }).some(({ from, to }) => from <= line && line <= to)).toBe(
          isHidden,
        )
      }
    }),
    runs(1500),
  )
})
