// The operations that translate between offsets and points, and the list of folds.
import { boundsOf, type Rect } from '../common/geometry.js'
import { checkLimit } from '../common/limits.js'
import type { Caret, FoldsReply, ModelToViewReply, NavigateReply, ViewToModelReply } from '../contract/replies.js'
import type { ModelToViewRequest, NavigateRequest, ViewToModelRequest } from '../contract/requests.js'
import type { CaretBox } from '../view/view.js'
import { px } from './context.js'
import { listFolds } from './fold-state.js'
import type { Scene } from './scene.js'

const describeRect = ({ x, y, width, height }: Rect): Rect => ({
  x: px(x),
  y: px(y),
  width: px(width),
  height: px(height),
})

function describeCaret({ locations }: Scene, box: CaretBox): Caret {
  const { offset, line, column } = locations.place(box.offset)
  return {
    offset,
    bias: box.bias,
    line,
    column,
    row: box.row,
    x: px(box.x),
    y: px(box.y),
    height: px(box.height),
    hidden: box.hidden,
  }
}

export function modelToView(scene: Scene, request: ModelToViewRequest): ModelToViewReply {
  const { locations, context } = scene
  const carets = request.positions.map((position, index) => locations.caret(position, `positions.${index}`))
  const asked = request.ranges.map((range, index) => locations.range(range, `ranges.${index}`))
  const root = scene.view()
  const positions = carets.map((caret) => describeCaret(scene, root.modelToView(caret)))
  let count = 0
  const ranges = asked.map((range) => {
    const rects = Array.from(root.rangeToView(range), (rect) => {
      checkLimit(context.limits, 'rows', ++count, 'Each rectangle counts as one. Ask for fewer or shorter ranges.')
      return rect
    })
    const bounds = boundsOf(rects)
    return { rects: rects.map(describeRect), bounds: bounds && describeRect(bounds) }
  })
  scene.checkGlyphs(root)
  return { positions, ranges }
}

export function viewToModel(scene: Scene, { points }: ViewToModelRequest): ViewToModelReply {
  const root = scene.view()
  const hits = points.map((point) => {
    const { bias, row, target, fold, tooltip, ...hit } = root.viewToModel(point)
    const { offset, line, column } = scene.locations.place(hit.offset)
    const foldHit = fold && { startLine: fold.startLine, endLine: fold.endLine, collapsed: fold.collapsed }
    return { offset, bias, line, column, row, target, fold: foldHit, tooltip }
  })
  scene.checkGlyphs(root)
  return { hits }
}

export function navigate(scene: Scene, { moves }: NavigateRequest): NavigateReply {
  const root = scene.view()
  const positions = moves.map((move, index) => {
    const from = scene.locations.caret(move, `moves.${index}`)
    const goalX = move.goalX ?? root.modelToView(from).x
    const to = describeCaret(scene, root.modelToView(root.nextVisualPosition(from, move.direction, goalX)))
    return { ...to, goalX: move.direction === 'up' || move.direction === 'down' ? px(goalX) : to.x }
  })
  scene.checkGlyphs(root)
  return { positions }
}

export function folds(scene: Scene): FoldsReply {
  return { language: scene.language ?? 'text', folds: listFolds(scene.folds(true), scene.locations) }
}
