import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { DetectedFolds } from '../../src/fold/detected-folds.js'
import { FoldManager } from '../../src/fold/fold-manager.js'
import type { FoldTree } from '../../src/fold/fold-tree.js'
import type { FoldChange } from '../../src/fold/fold.js'
import { Document, type DocumentEvent } from '../../src/model/document.js'
import { splitLines } from '../../src/text/lines.js'
import { joined, runs } from '../support/property.js'
import { piecesOf, SAMPLES } from './samples.js'

const listOf = ({ folds }: FoldTree) =>
  folds.map((f) =>
    [
      f.start,
      f.end,
      f.startLine,
      f.endLine,
      f.kind,
      f.collapsed,
      f.depth,
      f.index,
      f.subtreeEnd,
      f.parent?.index,
    ].join(),
  )

/** For each line, whether it is hidden, and what a fold that starts on it shows. */
const looksOf = (tree: FoldTree, { lineCount }: Document) =>
  Array.from({ length: lineCount }, (_, line) => {
    const fold = tree.foldStartingOn(line)
    return {
      hidden: tree.folds.some((each) => each.collapsed && each.startLine < line && line <= each.endLine),
      mark: fold && `${fold.collapsed} ${fold.placeholder}`,
    }
  })

type Looks = ReturnType<typeof looksOf>

function changeOf(before: Looks, after: Looks, event?: DocumentEvent): FoldChange | undefined {
  const { firstLine = 0, removedLines = 0, addedLines = 0 } = event ?? {}
  const old = before.toSpliced(firstLine, removedLines, ...after.slice(firstLine, firstLine + addedLines))
  const startLines = [...after.keys()].filter((line) => old[line].mark !== after[line].mark)
  const lines = [...after.keys()].filter((line) => old[line].hidden !== after[line].hidden || startLines.includes(line))
  return lines.length > 0 ? { from: lines[0], to: lines.at(-1)!, startLines } : undefined
}

const ALL = [...SAMPLES, ['text', 'a\n  b\n\n    c\nd\n\te']]

test.each(ALL)(
  'in %s, folds that follow edits equal fresh ones, and name the lines that changed',
  (language, sample) => {
    const pieces = piecesOf(sample)
    const texts = fc.oneof(fc.constant(`${sample}\n${sample}`), joined(pieces, 40))
    const sent = fc.oneof(fc.constant([]), fc.array(fc.tuple(fc.nat(), fc.nat(), fc.boolean()), { maxLength: 3 }))
    const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(5), joined(pieces, 2)), { maxLength: 8, size: 'max' })
    const collapses = fc.constantFrom({}, { depth: 0 }, { depth: 1 }, { kinds: ['comment'], lines: [1, 4] })
    fc.assert(
      fc.property(texts, sent, collapses, edits, (text, drawn, collapse, steps) => {
        const document = new Document(splitLines(text))
        const within = (offset: number) => offset % (document.length + 1)
        const specs = drawn.map(([a, b, collapsed]) => ({ start: within(a), end: within(b), collapsed, kind: 'own' }))
        const given = new FoldManager(document, specs)
        const folds = new DetectedFolds(document, language, given, collapse)
        for (const [at, length, inserted] of steps) {
          const before = [given, folds].map((tree) => looksOf(tree, document))
          const event = document.replace(within(at), Math.min(document.length, within(at) + length), inserted)
          for (const [index, tree] of [given, folds].entries())
            expect(tree.follow(event)).toEqual(changeOf(before[index], looksOf(tree, document), event))
          expect(listOf(folds)).toEqual(listOf(new DetectedFolds(document, language, given, collapse)))
        }
        const before = looksOf(folds, document)
        if (given.folds.length > 0) given.toggle(given.folds[0])
        expect(folds.setGiven(given)).toEqual(changeOf(before, looksOf(folds, document)))
        for (const fold of given.folds) {
          given.toggle(fold)
          folds.followToggle(fold)
          expect(listOf(folds)).toEqual(listOf(new DetectedFolds(document, language, given, collapse)))
        }
      }),
      runs(10),
    )
  },
)

test.each([
  ['a letter', 'x', 1],
  ['a line end', '\n', 2],
  ['a bracket', '(', 1],
])('%s reads only its own lines, and leaves other functions their folds', (_, typed, linesRead) => {
  const document = new Document(splitLines('function f() {\n  if (a) {\n    b\n  }\n}\n'.repeat(100)))
  const folds = new DetectedFolds(document, 'javascript', new FoldManager(document, []), { depth: 1 })
  const before = new Set(folds.folds)
  const event = document.replace(document.lineEnd(252), document.lineEnd(252), typed)
  const lineText = vi.spyOn(document, 'lineText')
  expect(folds.follow(event)).toBeUndefined()
  expect(lineText).toHaveBeenCalledTimes(linesRead)
  expect(folds.folds.filter((fold) => !before.has(fold)).length).toBeLessThanOrEqual(2)
})
