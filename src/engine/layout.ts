import { checkLimit } from '../common/limits.js'
import type { LayoutReply, Row } from '../contract/replies.js'
import type { LayoutRequest } from '../contract/requests.js'
import type { PlacedLine } from '../view/box-view.js'
import type { RootView } from '../view/root-view.js'
import { JSON_TYPE, px, type Output } from './context.js'
import { JsonWriter, phrase, type Phrase } from './json-writer.js'
import type { Scene } from './scene.js'

const key = (name: keyof Row): Phrase => phrase(`,"${name}":`)
const [LINE, START, END, X, Y] = [key('line'), key('start'), key('end'), key('x'), key('y')]
const [WIDTH, HEIGHT, BASELINE] = [key('width'), key('height'), key('baseline')]
const [FIRST_INDEX, NEXT_INDEX] = [phrase('{"index":'), phrase('},{"index":')]
const [SOFT, HARD, LAST] = ['soft', 'hard', 'end'].map((kind) => phrase(`,"break":"${kind}"`))

const TYPICAL_ROW_BYTES = 140
const HEAD_BYTES = 256

function runsOf({ locations }: Scene, { paragraph, start }: PlacedLine, index: number, x: number): Row['runs'] {
  return paragraph
    .rowView(index)
    .visualRuns()
    .map((run) => ({
      start: locations.toReply(start + run.start),
      end: locations.toReply(start + run.end),
      x: px(x + run.x),
      width: px(run.width),
      direction: run.rtl ? 'rtl' : 'ltr',
    }))
}

/** Writes the list of the rows that reach into the viewport. */
function writeRows(out: JsonWriter, scene: Scene, root: RootView, { viewport, runs }: LayoutRequest): void {
  const { locations } = scene
  const { origin } = root
  const { limits } = scene.context
  const lastLine = root.document.lineCount - 1
  const top = viewport ? viewport.y - origin.y : 0
  const bottom = top + (viewport?.height ?? Infinity)
  let count = 0
  for (const placed of root.box.linesAcross(top, bottom)) {
    const { paragraph, start, line } = placed
    const { rows, placeholder } = paragraph
    for (let index = top > placed.y ? paragraph.rowAt(top - placed.y) : 0; index < rows.length; index++) {
      const row = rows[index]
      if (placed.y + row.top >= bottom) break
      if (placed.y + row.top + row.height <= top) continue
      if (++count > limits.rows) checkRows(scene, count)
      const x = origin.x + paragraph.leftOf(index)
      const y = origin.y + placed.y + row.top
      const isLast = index === rows.length - 1
      out.count(count === 1 ? FIRST_INDEX : NEXT_INDEX, placed.row + index)
      out.count(LINE, line)
      out.count(START, locations.toReply(start + row.start))
      out.count(END, locations.toReply(start + row.end))
      out.pixels(X, x)
      out.pixels(Y, y)
      out.pixels(WIDTH, row.width)
      out.pixels(HEIGHT, row.height)
      out.pixels(BASELINE, y + row.ascent)
      out.phrase(!isLast || row.end < paragraph.length ? SOFT : line < lastLine ? HARD : LAST)
      if (placeholder && isLast) out.text(`,"fold":{"startLine":${line},"endLine":${placeholder.fold.endLine}}`)
      if (runs) out.text(`,"runs":${JSON.stringify(runsOf(scene, placed, index, x))}`)
    }
  }
  out.text(count > 0 ? '}]' : ']')
}

function checkRows({ context }: Scene, count: number): void {
  checkLimit(context.limits, 'rows', count, 'Ask for fewer with viewport, lines or maxRows.')
}

export function layout(scene: Scene, request: LayoutRequest): Output {
  const root = scene.view()
  const { box } = root
  const { viewport } = request
  if (!viewport && box.folds.folds.length === 0) checkRows(scene, box.sizes.lines.to - box.sizes.lines.from + 1)
  // Asking for one row lays out only the lines up to it.
  if (!viewport && box.sizes.lineOfRow(scene.context.limits.rows) !== undefined) checkRows(scene, Infinity)
  const head: Omit<LayoutReply, 'rows' | 'warnings'> = {
    width: px(root.preferredSpan('x')),
    height: px(root.preferredSpan('y')),
    naturalWidth: px(root.maximumSpan('x')),
    minWidth: px(root.minimumSpan('x')),
    lineCount: root.document.lineCount,
    rowCount: box.sizes.rowCount,
    truncated: box.isTruncated,
  }
  const out = new JsonWriter(HEAD_BYTES + TYPICAL_ROW_BYTES * (viewport ? 1 : head.rowCount))
  out.text(`${JSON.stringify(head).slice(0, -1)},"rows":[`)
  writeRows(out, scene, root, request)
  scene.checkGlyphs(root)
  out.text(`,"warnings":${JSON.stringify(scene.context.warnings)}}`)
  return { body: out.bytes, contentType: JSON_TYPE }
}
