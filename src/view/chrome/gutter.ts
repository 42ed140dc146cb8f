import type { Fold } from '../../fold/fold.js'
import { unselectable, type Graphics } from '../../layout/graphics.js'
import type { TextSettings } from '../../layout/settings.js'
import { polygonOutline } from '../../layout/shapes.js'
import { Label } from '../inline/label.js'
import type { Palette } from '../painting.js'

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

  /** `left` is the gutter's own edge. */
  paintLine(
    graphics: Graphics,
    palette: Palette,
    line: number,
    fold: Fold | undefined,
    left: number,
    baseline: number,
  ): void {
    const { size } = this.settings.painter
    const label = new Label(String(this.firstNumber + line), this.settings)
    label.paint(unselectable(graphics), left + this.numbersWidth - label.width, baseline, palette.muted)
    const markerX = left + (this.numbersWidth + this.width) / 2
    if (fold?.collapsed) graphics.fillOutline(CLOSED_MARKER, markerX, baseline, size, palette.text)
    else if (fold) graphics.fillOutline(OPEN_MARKER, markerX, baseline, size, palette.muted)
  }
}
