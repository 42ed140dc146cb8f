import { BoxView } from './box-view.js'

/** Lines that never wrap. In one font each is a row of known height, so finding one lays out none before it. */
export class PlainView extends BoxView {
  get wrapWidth(): number {
    return Infinity
  }

  protected get knownLineHeight(): number | undefined {
    return this.document.spans.isEmpty ? this.settings.lineHeight : undefined
  }
}
