import { cssOf } from '../../common/color.js'
import { colorOf } from '../../common/css-color.js'
import { checkLimit } from '../../common/limits.js'
import type { Row, Run } from '../../contract/replies.js'
import type { LayoutRequest } from '../../contract/requests.js'
import type { ParagraphSource } from '../../presentation/presentation.js'
import type { Place, RowSource } from '../../view/block-view.js'
import type { VisualRun } from '../../view/inline/row-view.js'
import type { Inks } from '../../view/painting.js'
import { px } from '../context.js'
import type { Values } from '../jobs.js'
import { inksOf } from '../scene/inks.js'
import { warnOfMissingGlyph, type Scene } from '../scene/scene.js'

/** What a client needs to paint a run, whose row's baseline is at `baseline`. */
function lookOf(run: VisualRun, baseline: number): Partial<Run> {
  const { background, underline, strike, link } = run.style
  const { size, ...font } = run.painter.description
  return {
    text: run.text,
    font: { family: font.family, size: px(size), weight: font.weight, style: font.style },
    color: cssOf(run.color),
    ...(background && { background: cssOf(colorOf(background)) }),
    ...(underline && { underline }),
    ...(strike && { strike }),
    ...(link !== undefined && { link }),
    ...(run.rise !== 0 && { baseline: px(baseline - run.rise) }),
    ...(run.letterSpacing !== 0 && { letterSpacing: run.letterSpacing }),
    ...(run.wordSpacing !== 0 && { wordSpacing: px(run.wordSpacing) }),
    ...(run.isGenerated && { generated: true }),
  }
}

/** Lists rows as a reply has them. */
class RowList {
  readonly rows: Row[] = []
  private count = 0

  constructor(
    private readonly scene: Scene,
    private readonly hasRuns: boolean,
    /** Present if the runs are to be styled. */
    private readonly inks: Inks | undefined,
  ) {}

  /** Adds the rows of a paragraph that reach in between two ys. */
  add(view: RowSource, at: Place, top: number, bottom: number): void {
    const { root, locations, context } = this.scene
    const { presentation } = root
    const { rows, text } = view
    const source = presentation.sourceOf(at.paragraph)
    const isLastParagraph = at.paragraph === presentation.paragraphCount - 1
    // Rows leave no gaps in the source, whatever lies hidden between them.
    const offsetAt = (column: number): number =>
      locations.toReply(column === text.length ? source.end : source.offsetAt(column))
    warnOfMissingGlyph(view, context)
    for (let index = top > at.y ? view.rowAt(top - at.y) : 0; index < rows.length; index++) {
      const row = rows[index]
      const y = at.y + row.top
      if (y >= bottom) break
      if (y + row.height <= top) continue
      const isLast = index === rows.length - 1
      const start = index === 0 ? locations.toReply(source.start) : offsetAt(row.start)
      const listed: Row = {
        index: at.row + index,
        line: presentation.lineOf(at.paragraph, row.start),
        start,
        end: Math.max(start, offsetAt(row.end)),
        x: px(at.x + view.leftOf(index)),
        y: px(y),
        width: px(row.width),
        height: px(row.height),
        baseline: px(y + row.ascent),
        break: !isLast || row.end < text.length ? 'soft' : isLastParagraph ? 'end' : 'hard',
      }
      const fold = isLast && view.hasPlaceholder ? root.foldStartingOn(at.paragraph) : undefined
      if (fold) listed.fold = { startLine: fold.startLine, endLine: fold.endLine }
      if (at.cell) listed.cell = at.cell
      if (this.hasRuns)
        listed.runs = view
          .runsOf(index, this.inks, at.paragraph)
          .map((run) => this.describe(run, source, at.x, y + row.ascent))
      if (++this.count > context.limits.rows) refuseRows(this.scene)
      if (context.takeRow) context.takeRow(listed)
      else this.rows.push(listed)
    }
  }

  private describe(run: VisualRun, source: ParagraphSource, left: number, baseline: number): Run {
    const { locations } = this.scene
    const start = source.offsetAt(run.start)
    return {
      start: locations.toReply(start),
      end: locations.toReply(run.end > run.start ? Math.max(start, source.offsetAt(run.end, true)) : start),
      x: px(left + run.x),
      width: px(run.width),
      direction: run.rtl ? 'rtl' : 'ltr',
      ...(this.inks && lookOf(run, baseline)),
    }
  }
}

function refuseRows({ context }: Scene): void {
  checkLimit(context.limits, 'rows', Infinity, 'Ask for fewer with viewport, lines or maxRows.')
}

export async function layout(scene: Scene, { viewport, runs }: LayoutRequest): Promise<Values['layout']> {
  const { root, context } = scene
  if (!viewport && root.hasMoreRowsThan(context.limits.rows)) refuseRows(scene)
  const list = new RowList(scene, runs !== false, runs === 'styled' ? await inksOf(scene) : undefined)
  const totals = {
    width: px(root.shownWidth),
    height: px(root.preferredSpan('y')),
    naturalWidth: px(root.preferredSpan('x')),
    minWidth: px(root.minimumSpan('x')),
    lineCount: root.document.lineCount,
    rowCount: root.rowCount,
    truncated: root.isTruncated,
  }
  const top = viewport?.y ?? 0
  const bottom = top + (viewport?.height ?? Infinity)
  root.forEachParagraph(top, bottom, (view, at) => list.add(view, at, top, bottom))
  return { ...totals, ...scene.fitted, rows: list.rows }
}
