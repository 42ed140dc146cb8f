import { checkLimit } from '../common/limits.js'
import type { LayoutReply, Row } from '../contract/replies.js'
import type { LayoutRequest } from '../contract/requests.js'
import type { PlacedLine } from '../view/box-view.js'
import type { RootView } from '../view/root-view.js'
import { JSON_TYPE, px, type Output } from './context.js'
import type { Scene } from './scene.js'

function describeRow(
  { locations, open }: Scene,
  root: RootView,
  placed: PlacedLine,
  index: number,
  withRuns: boolean,
): Row {
  const { paragraph, start, line } = placed
  const { rows, placeholder } = paragraph
  const { origin } = root
  const row = rows[index]
  const x = origin.x + paragraph.leftOf(index)
  const y = origin.y + placed.y + row.top
  const isLast = index === rows.length - 1
  const endsLine = isLast && row.end === paragraph.line.text.length
  const described: Row = {
    index: placed.row + index,
    line,
    start: locations.toReply(start + row.start),
    end: locations.toReply(start + row.end),
    x: px(x),
    y: px(y),
    width: px(row.width),
    height: px(row.height),
    baseline: px(y + row.ascent),
    break: !endsLine ? 'soft' : line < open.document.lineCount - 1 ? 'hard' : 'end',
  }
  if (placeholder && isLast) described.fold = { startLine: line, endLine: placeholder.fold.endLine }
  if (!withRuns) return described
  described.runs = paragraph
    .rowView(index)
    .visualRuns()
    .map((run) => ({
      start: locations.toReply(start + run.start),
      end: locations.toReply(start + run.end),
      x: px(x + run.x),
      width: px(run.width),
      direction: run.rtl ? 'rtl' : 'ltr',
    }))
  return described
}

export function layout(scene: Scene, { viewport, runs }: LayoutRequest): Output {
  const { limits, warnings } = scene.context
  const root = scene.view()
  const { box } = root
  const checkRows = (count: number): void =>
    checkLimit(limits, 'rows', count, 'Ask for fewer with viewport, lines or maxRows.')
  if (!viewport && box.folds.folds.length === 0) checkRows(box.sizes.lines.to - box.sizes.lines.from + 1)

  const top = viewport ? viewport.y - root.origin.y : 0
  const bottom = top + (viewport?.height ?? Infinity)
  const rows: Row[] = []
  for (const placed of box.linesAcross(top, bottom)) {
    const { paragraph, y } = placed
    for (
      let index = paragraph.rowAt(top - y);
      index < paragraph.rows.length && y + paragraph.rows[index].top < bottom;
      index++
    ) {
      const row = paragraph.rows[index]
      if (y + row.top + row.height > top) checkRows(rows.push(describeRow(scene, root, placed, index, runs)))
    }
  }
  scene.checkGlyphs(root)
  const reply: LayoutReply = {
    width: px(root.preferredSpan('x')),
    height: px(root.preferredSpan('y')),
    naturalWidth: px(root.maximumSpan('x')),
    minWidth: px(root.minimumSpan('x')),
    lineCount: root.document.lineCount,
    rowCount: box.sizes.rowCount,
    truncated: box.isTruncated,
    rows,
    warnings,
  }
  return { body: JSON.stringify(reply), contentType: JSON_TYPE }
}
