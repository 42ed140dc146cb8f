// The operations that translate between offsets and points.
import { boundsOf, type Range, type Rect } from '../../common/geometry.js'
import { checkLimit } from '../../common/limits.js'
import type { CaretReply } from '../../contract/replies.js'
import type { ModelToViewRequest, NavigateRequest, ViewToModelRequest } from '../../contract/requests.js'
import { comparePositions } from '../../presentation/presentation.js'
import type { Move } from '../../view/block-view.js'
import { px } from '../context.js'
import type { Values } from '../jobs.js'
import type { SourceCaret } from '../scene/locations.js'
import type { Scene } from '../scene/scene.js'

const describeRect = ({ x, y, width, height }: Rect): Rect => ({
  x: px(x),
  y: px(y),
  width: px(width),
  height: px(height),
})

function describeCaret(scene: Scene, caret: SourceCaret): CaretReply {
  const asked = scene.toShown(caret)
  const box = scene.root.modelToView(asked)
  // Several offsets may have one place, around what is not shown.
  const isAsAsked = !asked.hidden && !scene.root.presentation.isVerbatim && comparePositions(box, asked) === 0
  const { offset, line, column } = scene.locations.place(isAsAsked ? caret.offset : scene.toSource(box))
  scene.checkGlyphs(box.y)
  const { bias, row } = box
  return {
    offset,
    bias,
    line,
    column,
    row,
    x: px(box.x),
    y: px(box.y),
    height: px(box.height),
    hidden: box.hidden || asked.hidden,
  }
}

function* rectsOf(scene: Scene, range: Range): Iterable<Rect> {
  const { root } = scene
  if (range.start < range.end) for (const shown of root.presentation.rangesOf(range)) yield* root.rangeToView(shown)
  else {
    const caret = scene.toShown({ offset: range.start, bias: 'forward' })
    if (!caret.hidden) yield* root.rangeToView({ start: caret, end: caret })
  }
}

export function modelToView(scene: Scene, request: ModelToViewRequest): Values['modelToView'] {
  const { locations, context } = scene
  const carets = request.positions.map((position, index) => locations.caret(position, `positions.${index}`))
  const asked = request.ranges.map((range, index) => locations.range(range, `ranges.${index}`))
  const positions = carets.map((caret) => describeCaret(scene, caret))
  let count = 0
  const ranges = asked.map((range) => {
    const rects = Array.from(rectsOf(scene, range), (rect) => {
      checkLimit(context.limits, 'rows', ++count, 'Each rectangle counts as one. Ask for fewer or shorter ranges.')
      return rect
    })
    const bounds = boundsOf(rects)
    if (bounds) scene.checkGlyphs(bounds.y, bounds.y + bounds.height)
    return { rects: rects.map(describeRect), bounds: bounds && describeRect(bounds) }
  })
  return { positions, ranges, ...scene.fitted }
}

export function viewToModel(scene: Scene, { points }: ViewToModelRequest): Values['viewToModel'] {
  const { root } = scene
  const hits = points.map((point) => {
    const hit = root.viewToModel(point)
    const { bias, row, target, tooltip, link } = hit
    const { offset, line, column } = scene.locations.place(scene.toSource(hit))
    const fold = target === 'placeholder' || target === 'gutter' ? root.foldStartingOn(hit.paragraph) : undefined
    scene.checkGlyphs(point.y)
    return {
      ...{ offset, bias, line, column, row, target },
      ...(fold && { fold: { startLine: fold.startLine, endLine: fold.endLine, collapsed: fold.collapsed } }),
      ...(tooltip !== undefined && { tooltip }),
      ...(link !== undefined && { link }),
    }
  })
  return { hits, ...scene.fitted }
}

/** A step that only crosses something shown for no text, or a part of what one character became, goes on. */
function moved(scene: Scene, from: SourceCaret, move: Move, goalX: number): SourceCaret {
  const { root } = scene
  const start = scene.toShown(from)
  for (
    let next = root.nextVisualPosition(start, move, goalX);
    next;
    next = root.nextVisualPosition(next, move, goalX)
  ) {
    const to = { offset: scene.toSource(next), bias: next.bias }
    const isStep = move === 'left' || move === 'right'
    const isStuck = isStep && comparePositions(next, start) !== 0 && comparePositions(scene.toShown(to), start) === 0
    if (!isStuck) return to
  }
  return from
}

export function navigate(scene: Scene, { moves }: NavigateRequest): Values['navigate'] {
  const positions = moves.map((move, index) => {
    const from = scene.locations.caret(move, `moves.${index}`)
    const goalX = move.goalX ?? scene.root.modelToView(scene.toShown(from)).x
    const to = describeCaret(scene, moved(scene, from, move.direction, goalX))
    return { ...to, goalX: move.direction === 'up' || move.direction === 'down' ? px(goalX) : to.x }
  })
  return { positions, ...scene.fitted }
}
