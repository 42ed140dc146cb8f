import { BoxView } from './box-view.js'

/** Lines that wrap at the box's width, so that a line's height is known only once it has been laid out. */
export class WrappedPlainView extends BoxView {
  get wrapWidth(): number {
    return this.allottedWidth
  }

  protected get knownLineHeight(): undefined {
    return undefined
  }
}
