// The children of a row that are not cut: a box in the text, and the hyphen at its end.
import { colorOf } from '../../common/css-color.js'
import type { Point } from '../../common/geometry.js'
import type { InlineBox } from '../../model/spans.js'
import type { ParagraphInks, ParagraphPainting } from '../painting.js'
import type { Axis } from '../view.js'
import { InlineView, type Look } from './inline-view.js'
import { Label } from './label.js'

abstract class AtomView extends InlineView {
  protected distanceTo(column: number): number {
    return column > this.start || this.start === this.end ? this.preferredSpan('x') : 0
  }

  protected graphemeAt(): number {
    return this.end - 1
  }

  protected lookOf(text: string, isGenerated: boolean, inks: ParagraphInks | undefined): Look {
    const { start, end } = this
    const [style, color] = [this.text.styleAt(end - 1), inks ? this.colorAt(inks, end - 1) : 0]
    return { start, end, text, style, painter: this.run.painter, color, isGenerated }
  }
}

/** Holds room for something that the client draws, as Swing's icon and component views do. */
export class InlineBoxView extends AtomView {
  private get box(): InlineBox {
    return this.run.box!
  }

  preferredSpan(axis: Axis): number {
    return axis === 'x' ? this.box.width : this.box.height
  }

  alignment(axis: Axis): number {
    const { height, baseline = height } = this.box
    return axis === 'x' || height === 0 ? 0 : (baseline + this.run.rise) / height
  }

  looks(inks?: ParagraphInks): Look[] {
    return [this.lookOf('', false, inks)]
  }

  paint({ graphics, layer }: ParagraphPainting, origin: Point): void {
    const { background } = this.text.styleAt(this.start)
    if (layer === 'background' && background) graphics.fillRect({ ...origin, ...this.box }, colorOf(background))
  }
}

/** It stands for a soft hyphen, or for no text at all where the word was split by its language's patterns. */
export class HyphenView extends AtomView {
  preferredSpan(axis: Axis): number {
    return axis === 'x' ? this.text.hyphenBefore(this.end) : this.row.height
  }

  alignment(axis: Axis): number {
    return axis === 'x' ? 0 : this.row.ascent / this.row.height
  }

  override get top(): number {
    return 0
  }

  looks(inks?: ParagraphInks): Look[] {
    return [this.lookOf(this.run.painter.hyphen, true, inks)]
  }

  paint(painting: ParagraphPainting, origin: Point): void {
    const [look] = this.looks(painting.layer === 'text' ? painting : undefined)
    const baseline = origin.y + this.row.ascent
    if (painting.layer === 'text')
      new Label(look.text, this.text.settings, look.style).paint(painting.graphics, origin.x, baseline, look.color)
    const area = { x: 0, y: 0, width: this.preferredSpan('x'), height: this.row.height }
    this.decorate(painting, look, area, { x: origin.x, y: baseline - this.run.rise })
  }
}
