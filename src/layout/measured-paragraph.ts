import type { StyledText } from '../model/spans.js'
import { startsRightToLeft } from '../text/bidi.js'
import { BYTES_PER_UNIT } from '../text/unit-table.js'
import { changesFont, MeasuredText } from './measured-text.js'
import type { Segments } from './segments.js'
import type { TextSettings } from './settings.js'
import { TabExpander } from './tab-expander.js'
import type { WordStyle } from './word-cache.js'

/** Measures paragraphs that share their settings. */
export class Measurer {
  private tabExpander: TabExpander | undefined = undefined
  /** For each direction. Null until it is needed. */
  private readonly wordStyles: (WordStyle | undefined | null)[] = [null, null]

  constructor(readonly settings: TextSettings) {}

  get tabs(): TabExpander {
    return (this.tabExpander ??= new TabExpander(this.settings))
  }

  measure(content: StyledText): MeasuredParagraph {
    const { settings } = this
    const { direction, context } = settings
    const rtl = direction === 'auto' ? startsRightToLeft(content.text) : direction === 'rtl'
    const style = content.runs.some((run) => changesFont(run.style)) ? undefined : this.wordStyleFor(rtl)
    const segments = style && context.words.segmentsOf(content.text, style)
    if (segments) return new MeasuredParagraph(this, content, rtl, segments, undefined)
    const text = new MeasuredText(content, rtl, settings)
    return new MeasuredParagraph(this, content, rtl, context.segments.segmentsOf(text), text)
  }

  private wordStyleFor(rtl: boolean): WordStyle | undefined {
    const { settings, wordStyles } = this
    const known = wordStyles[Number(rtl)]
    return known === null ? (wordStyles[Number(rtl)] = settings.context.words.styleOf(settings, rtl)) : known
  }
}

/** A paragraph, measured once. It can be broken at any width, any number of times. */
export class MeasuredParagraph {
  readonly settings: TextSettings
  readonly length: number
  /** Whether all of it is in the paragraph's own font, on its baseline. */
  readonly isUniform: boolean
  /** Its width as one row. */
  readonly naturalWidth: number
  /** The least width that splits no word. */
  readonly minimumWidth: number
  /** The first code point that no font has, if any. */
  readonly missing: number | undefined

  constructor(
    private readonly measurer: Measurer,
    readonly content: StyledText,
    readonly rtl: boolean,
    readonly segments: Segments,
    private table: MeasuredText | undefined,
  ) {
    const { painter, textIndent, lineHeight } = (this.settings = measurer.settings)
    this.length = content.text.length
    this.missing = table?.missing
    this.isUniform =
      !table || (lineHeight !== 'normal' && table.runs.every((run) => run.painter === painter && !run.rise && !run.box))
    this.naturalWidth = Math.max(
      0,
      table?.text.includes('\t') ? this.tabs.endOf(table, 0, this.length, textIndent) : textIndent + segments.width,
    )
    const indentedWord = textIndent > 0 && segments.count > 0 ? textIndent + segments.contentWidthOf(0) : 0
    this.minimumWidth = Math.max(segments.widest, indentedWord)
  }

  /** Its characters one by one. They are measured only if a word has to be cut, or a row is drawn or hit. */
  get text(): MeasuredText {
    return (this.table ??= new MeasuredText(this.content, this.rtl, this.settings))
  }

  get tabs(): TabExpander {
    return this.measurer.tabs
  }

  /** With the whole of any array that it shares. */
  get bytes(): number {
    return this.segments.bytes + (this.table ? BYTES_PER_UNIT * this.length + this.settings.context.tables.bytes : 0)
  }
}
