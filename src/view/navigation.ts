import type { BoxView } from './box-view.js'
import type { Direction } from './paragraph-view.js'
import { forward, type Caret } from './view.js'

export type Move = Direction | 'up' | 'down'

/** The caret after one move through a box. `goalX` is in the box's own pixels. */
export function moveCaret(box: BoxView, caret: Caret, move: Move, goalX: number): Caret {
  const from = box.modelToView(caret)
  if (move === 'up' || move === 'down') {
    const row = from.row + (move === 'up' ? -1 : 1)
    const line = box.sizes.lineOfRow(row)
    if (line === undefined) return caret
    const placed = box.placed(line)
    const { offset, bias } = placed.paragraph.viewToModel({ x: goalX, y: placed.paragraph.rows[row - placed.row].top })
    return { offset: placed.start + offset, bias }
  }

  const { paragraph, start, row } = box.placedAtOffset(from.offset)
  const shown = paragraph.modelToView({ offset: from.offset - start, bias: from.bias })
  const isOnward = (move === 'right') !== paragraph.rtl
  const isFolded = from.hidden && from.offset > start + paragraph.length
  // Stepping back out of a fold lands at the end of its first line, without crossing a grapheme as well.
  if (isFolded && !isOnward && (move === 'left' || move === 'right')) return forward(start + shown.offset)
  const next = paragraph.nextVisualPosition(isFolded ? forward(shown.offset) : shown, move)
  if (next) return { offset: start + next.offset, bias: next.bias }

  const line = box.sizes.lineOfRow(isOnward ? row + paragraph.rows.length : row - 1)
  if (line === undefined) return caret
  const neighbour = box.placed(line)
  const { offset, bias } = neighbour.paragraph.edge(!isOnward)
  return { offset: neighbour.start + offset, bias }
}
