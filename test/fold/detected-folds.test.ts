import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DetectedFolds } from '../../src/fold/detected-folds.js'
import { FoldManager } from '../../src/fold/fold-manager.js'
import type { FoldTree } from '../../src/fold/fold-tree.js'
import type { FoldChange } from '../../src/fold/fold.js'
import { Document, type DocumentEvent } from '../../src/model/document.js'
import { splitLines } from '../../src/text/lines.js'
import { joined, runs } from '../support/property.js'

const PIECES = [
  ...'{ } ( ) [ ] " \' ` ${ / \\ /* */ // # <a> </a> > <script> </script> <!-- --> ``` """ --- - = a'.split(' '),
  ...['\n// #region\n', '\n// #endregion\n', '\nimport ', '\n# ', '\n  ', '\n  a', ' ', '\n', '\n', '\n', '\r\n', '\r'],
]
const LANGUAGES = 'c javascript html markdown python yaml plain'.split(' ')

const listOf = ({ folds }: FoldTree) =>
  folds.map((f) => [f.start, f.end, f.startLine, f.endLine, f.kind, f.collapsed, f.depth, f.subtreeEnd].join())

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

test.each(LANGUAGES)('in %s, folds that follow edits equal fresh ones, and name the lines that changed', (language) => {
  const sent = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.boolean()), { maxLength: 2 })
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(5), joined(PIECES, 2)), { maxLength: 8, size: 'max' })
  const collapses = fc.constantFrom({}, { depth: 0 }, { depth: 1 }, { kinds: ['comment'], lines: [1, 4] })
  fc.assert(
    fc.property(joined(PIECES, 60), sent, collapses, edits, (text, drawn, collapse, steps) => {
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
    }),
    runs(100),
  )
})
