import type { FoldTree } from '../fold/fold-tree.js'
import type { Document, LineElement } from '../model/document.js'
import { NO_SPANS } from '../model/spans.js'
import type { BoxView, ChildFactory } from './box-view.js'
import { flowLine, type Flow } from './flowed-line.js'
import { MeasuredLine } from './measured-line.js'
import { ParagraphView } from './paragraph-view.js'
import { Placeholder } from './placeholder.js'
import { PlainView } from './plain-view.js'
import type { ViewSettings } from './settings.js'
import { TabExpander } from './tab-expander.js'
import type { View } from './view.js'
import { WordWrapper } from './word-wrapper.js'
import { WrappedPlainView } from './wrapped-plain-view.js'

function measuredParagraph(
  element: LineElement,
  flow: Flow,
  placeholder?: Placeholder,
  cutAfter?: number,
): ParagraphView {
  const line = new MeasuredLine(element, flow.settings)
  return new ParagraphView(element, flowLine(line, flow, placeholder, cutAfter), flow, line)
}

/** Chooses and makes the view for each element of a document. */
export class ViewFactory implements ChildFactory {
  private readonly words: WordWrapper | undefined
  private labelFlow: Flow | undefined

  constructor(
    private readonly document: Document,
    readonly settings: ViewSettings,
  ) {
    this.words = WordWrapper.for(settings)
  }

  createBox(parent: View, folds: FoldTree): BoxView {
    const { wrap, width } = this.settings
    const Box = wrap === 'none' || width === undefined ? PlainView : WrappedPlainView
    return new Box(parent, this.document, folds, this)
  }

  createParagraph(line: number, flow: Flow, placeholder: Placeholder | undefined, cutAfter?: number): ParagraphView {
    const element = this.document.getElement(line)
    const isOnlyWrapped = flow.wrapWidth < Infinity && !placeholder && cutAfter === undefined
    const wrapped = isOnlyWrapped ? this.words?.wrap(element, flow.wrapWidth) : undefined
    return wrapped
      ? new ParagraphView(element, wrapped, flow, undefined)
      : measuredParagraph(element, flow, placeholder, cutAfter)
  }

  createPlaceholder(line: number, folds: FoldTree): Placeholder | undefined {
    const fold = folds.foldStartingOn(line)
    return fold?.collapsed
      ? new Placeholder(fold, this.createLabel(fold.placeholder), this.settings.painter)
      : undefined
  }

  /** One row of text that is no part of the document. */
  createLabel(text: string): View {
    const flow = (this.labelFlow ??= this.createLabelFlow())
    return measuredParagraph({ text, runs: NO_SPANS.runsIn(0, text.length) }, flow)
  }

  private createLabelFlow(): Flow {
    const settings: ViewSettings = { ...this.settings, align: 'left', direction: 'ltr', tabStops: [] }
    return {
      settings,
      tabs: new TabExpander(settings),
      allottedWidth: Infinity,
      wrapWidth: Infinity,
      alignmentWidth: () => 0,
      createLabel: (text) => this.createLabel(text),
    }
  }
}
