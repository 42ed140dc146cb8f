import type { Point } from '../common/geometry.js'
import type { BoxView } from './box-view.js'
import { paintLabel } from './placeholder.js'
import { ascentIn } from './row-stack.js'
import type { TextSettings } from './settings.js'
import { polygonOutline } from '../layout/shapes.js'
import type { Painting } from './view.js'

const OPEN_MARKER = polygonOutline([-290, -450, -220, -520, 0, -300, 220, -520, 290, -450, 0, -160])
const CLOSED_MARKER = polygonOutline([-100, -640, 190, -350, -100, -60, -170, -130, 50, -350, -170, -570])

/** The column of fold markers, in font sizes. */
const MARKER_COLUMN = 1.6
const MIN_DIGITS = 2

/** Line numbers and fold markers, beside the first row of each line. */
export class Gutter {
  readonly width: number
  private readonly numbersWidth: number

  constructor(
    private readonly settings: TextSettings,
    private readonly firstNumber: number,
    lineCount: number,
  ) {
    const { painter } = settings
    const digits = Math.max(MIN_DIGITS, String(firstNumber + lineCount - 1).length)
    this.numbersWidth = Math.ceil(digits * Math.max(painter.spanOf('0'), painter.spanOf('4')))
    this.width = this.numbersWidth + Math.ceil(MARKER_COLUMN * painter.size)
  }

  paint(painting: Painting, box: BoxView, origin: Point): void {
    const { graphics, palette } = painting
    const { painter, lineHeight } = this.settings
    const top = graphics.clip.y - origin.y
    const markerX = origin.x + (this.numbersWidth + this.width) / 2
    for (const { line, paragraph, y } of box.linesAcross(
      top - box.overhang,
      top + graphics.clip.height + box.overhang,
    )) {
      const baseline = origin.y + y + paragraph.rows[0].ascent
      const label = box.createLabel(String(this.firstNumber + line))
      paintLabel(label, painting, {
        x: origin.x + this.numbersWidth - label.preferredSpan('x'),
        y: baseline - ascentIn(lineHeight, painter),
      })
      const fold = box.folds.foldStartingOn(line)
      if (fold?.collapsed) graphics.fillOutline(CLOSED_MARKER, markerX, baseline, painter.size, palette.text)
      else if (fold) graphics.fillOutline(OPEN_MARKER, markerX, baseline, painter.size, palette.muted)
    }
  }
}
