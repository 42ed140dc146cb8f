import type { Color } from '../../common/color.js'
import type { GlyphPainter } from '../../layout/glyph-painter.js'
import type { Graphics } from '../../layout/graphics.js'
import { MeasuredText } from '../../layout/measured-text.js'
import type { TextSettings } from '../../layout/settings.js'
import { PLAIN, type TextStyle } from '../../model/spans.js'
import { inVisualOrder } from '../../text/bidi.js'

/** One row of text that is no part of the document: a line number, a bullet, a hyphen. It has no carets or spacing. */
export class Label {
  readonly width: number
  private readonly measured: MeasuredText
  /** For each unit, the width of the text before it. */
  private readonly stops = [0]

  constructor(
    readonly text: string,
    settings: TextSettings,
    readonly style: TextStyle = PLAIN,
    rtl = false,
  ) {
    const isSpaced = settings.letterSpacing !== 0 || settings.wordSpacing !== 0
    const runs = [{ start: 0, end: text.length, style: style.letterSpacing ? { ...style, letterSpacing: 0 } : style }]
    const content = { text: text.replaceAll('\t', ' '), runs }
    this.measured = new MeasuredText(
      content,
      rtl,
      isSpaced ? { ...settings, letterSpacing: 0, wordSpacing: 0 } : settings,
    )
    for (const [at, advance] of this.measured.advances.entries()) this.stops.push(this.stops[at] + advance)
    this.width = this.stops[text.length]
  }

  get painter(): GlyphPainter {
    return this.measured.runs[0].painter
  }

  paint(graphics: Graphics, left: number, baseline: number, color: Color): void {
    const { measured, stops } = this
    for (const run of inVisualOrder(measured.runs)) {
      const { start, end, rtl } = run
      const xOf = (at: number): number => left + (rtl ? stops[end] - stops[at] : stops[at] - stops[start])
      run.painter.paint(graphics, measured, run, { baseline: baseline - run.rise, xOf, colorAt: () => color })
      left += stops[end] - stops[start]
    }
  }
}
