import { checkLimit } from '../../common/limits.js'
import { allGroupsBut, keyBy, type ViewOptions } from '../../contract/view-options.js'
import { DetectedFolds } from '../../fold/detected-folds.js'
import type { PreviewName } from '../../formats/preview.js'
import type { Highlighter } from '../../formats/syntax/highlighter.js'
import type { Theme } from '../../formats/syntax/theme.js'
import type { RowSource } from '../../view/block-view.js'
import type { RootView } from '../../view/root-view.js'
import type { Caret } from '../../view/view.js'
import type { JobContext } from '../context.js'
import { Locations, type SourceCaret } from './locations.js'
import type { OpenDocument, ShownView } from './open-document.js'
import { languageFor, ViewBuilder, type Purpose } from './view-builder.js'

const layoutKeyOf = keyBy(...allGroupsBut('paint'))

/** Equal for two requests if one view tree can serve both. */
function viewKeyOf(options: ViewOptions, language: string | undefined, { thumbnail }: Purpose): string {
  const { preview, theme, offsetUnit, folds, spans, padding, width } = options
  const purpose =
    thumbnail && (preview !== 'source' ? [thumbnail.size, thumbnail.fit] : padding === undefined || width === undefined)
  // A preview's blocks hold their colours, and places are named in a unit.
  return (
    layoutKeyOf(options) +
    JSON.stringify([language, purpose || false, preview !== 'source' && theme, (folds ?? spans) && offsetUnit])
  )
}

export function warnOfMissingGlyph({ missing }: Pick<RowSource, 'missing'>, context: JobContext): void {
  if (missing === undefined) return
  const name = `U+${missing.toString(16).toUpperCase().padStart(4, '0')}`
  context.warn(
    'missing_glyph',
    `No font can draw ${name}, so it is a box or is left out. POST /v1/fonts or GALLEY_FONTS_DIR adds fonts.`,
  )
}

/** A document as one request sees it: its view tree, in the request's language, theme and offset unit. */
export class Scene {
  readonly root: RootView
  readonly preview: PreviewName
  readonly locations: Locations

  private constructor(
    readonly open: OpenDocument,
    readonly options: ViewOptions,
    private readonly shown: ShownView,
    private readonly language: string | undefined,
    readonly theme: Theme,
    readonly context: JobContext,
  ) {
    this.root = shown.root
    this.preview = shown.preview
    this.locations = new Locations(open, options.offsetUnit)
    for (const { code, detail } of shown.warnings) context.warn(code, detail)
  }

  static async of(
    open: OpenDocument,
    options: ViewOptions,
    context: JobContext,
    purpose: Purpose = {},
  ): Promise<Scene> {
    const language = await languageFor(open, options, purpose.head)
    const builder = await ViewBuilder.for(options, context, purpose)
    const key = open.isStored ? viewKeyOf(options, language, purpose) : undefined
    let shown = key === undefined ? undefined : open.keptView(key)
    if (shown) {
      const folds = shown.root.lines?.folds
      if (folds instanceof DetectedFolds) checkLimit(context.limits, 'folds', folds.detectedCount)
      for (const { family } of options.spans ?? [])
        if (family) context.fonts.checkFamilies([family].flat(), context.fontScope(options.fonts))
    } else {
      shown = await builder.build(open, language)
      if (key !== undefined) open.keepView(key, shown)
    }
    return new Scene(open, options, shown, language, builder.theme, context)
  }

  get followsChanges(): boolean {
    return this.shown.followsChanges
  }

  /** For a reply: the font size, if `fitText` chose it. */
  get fitted(): { fontSize?: number } {
    return this.options.fitText ? { fontSize: this.root.textSettings.painter.size } : {}
  }

  /** A preview has its colours already. */
  async highlighter(): Promise<Highlighter | undefined> {
    const { language, context } = this
    if (language === undefined || this.preview !== 'source') return undefined
    return this.open.highlighter(context.syntax, language, this.theme.id)
  }

  /** `hidden` says that it is only the nearest caret. */
  toShown({ offset, bias }: SourceCaret): Caret & { hidden: boolean } {
    const { paragraph, column, hidden } = this.root.presentation.toShown(offset)
    return { paragraph, column, bias, hidden }
  }

  toSource({ paragraph, column, bias }: Caret): number {
    return this.root.presentation.sourceOf(paragraph).offsetAt(column, bias === 'backward')
  }

  /** Warns if a paragraph that lies at these ys has a character in no font. */
  checkGlyphs(top: number, bottom = top): void {
    this.root.forEachParagraph(top, bottom, (paragraph) => warnOfMissingGlyph(paragraph, this.context))
  }
}
