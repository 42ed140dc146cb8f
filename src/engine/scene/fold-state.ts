// Folds between a request, the fold manager and a reply.
import { GalleyError } from '../../common/errors.js'
import type { FoldField } from '../../contract/fields.js'
import type { ListedFold } from '../../contract/replies.js'
import type { CrossingPolicy, FoldSpec } from '../../fold/fold.js'
import { FoldManager } from '../../fold/fold-manager.js'
import type { FoldTree } from '../../fold/fold-tree.js'
import type { Document } from '../../model/document.js'
import type { Locations } from './locations.js'

const refuseCrossing: CrossingPolicy = (earlier, later) => {
  const [first, second] = [earlier, later].map(({ startLine, endLine }) => `${startLine} to ${endLine}`)
  throw new GalleyError(
    'crossing_folds',
    `folds: Those on lines ${first} and ${second} overlap. Make one lie inside the other, or after it.`,
  )
}

export function readFolds(fields: FoldField[], document: Document, locations: Locations): FoldManager {
  const specs = fields.map(({ start, end, startLine, endLine, collapsed, kind, collapsedText }, index): FoldSpec => {
    const path = `folds.${index}`
    const spec: FoldSpec = {
      start:
        start === undefined
          ? document.lineStart(locations.line(startLine!, `${path}.startLine`))
          : locations.offset(start, `${path}.start`),
      collapsed,
      kind: kind ?? 'code',
      collapsedText: collapsedText ?? undefined,
    }
    if (end !== undefined) spec.end = locations.offset(end, `${path}.end`)
    else if (endLine !== undefined) spec.end = document.lineEnd(locations.line(endLine, `${path}.endLine`))
    if (spec.end !== undefined && document.lineAt(spec.end) < document.lineAt(spec.start)) {
      throw new GalleyError('bad_location', `${path}: It ends on a line before the one on which it starts.`)
    }
    return spec
  })
  return new FoldManager(document, specs, refuseCrossing)
}

export function listFolds(folds: FoldTree, locations: Locations): ListedFold[] {
  return folds.folds.map((fold) => {
    const { startLine, endLine, kind, collapsed, collapsedText, depth } = fold
    return {
      start: locations.toReply(fold.start),
      end: locations.toReply(fold.end),
      ...{ startLine, endLine, kind, collapsed },
      ...(collapsedText !== undefined && { collapsedText }),
      depth,
      parent: fold.parent?.index ?? null,
      lineCount: endLine - startLine,
      collapsedLineCount: folds.collapsedLineCount(fold),
    }
  })
}
