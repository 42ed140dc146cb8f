import { checkLimit } from '../../common/limits.js'
import type { FontUpload } from '../../contract/font.js'
import type { Warning } from '../../contract/replies.js'
import type { ThumbnailOptions } from '../../contract/requests.js'
import { usesOnly, type ViewOptions } from '../../contract/view-options.js'
import { DetectedFolds } from '../../fold/detected-folds.js'
import type { FoldTree } from '../../fold/fold-tree.js'
import { FormatError } from '../../formats/format.js'
import { choosePreview, loadFormat, type FormatName, type PreviewName } from '../../formats/preview.js'
import { resolveLanguage } from '../../formats/syntax/language.js'
import type { Theme } from '../../formats/syntax/theme.js'
import type { Measurer } from '../../layout/measured-paragraph.js'
import { rowHeightOf } from '../../layout/row-stack.js'
import { Spans } from '../../model/spans.js'
import { asOneParagraph, BlockPresentation } from '../../presentation/block-presentation.js'
import { blocksWithin } from '../../presentation/blocks.js'
import { LinePresentation } from '../../presentation/line-presentation.js'
import type { RewriteRules } from '../../presentation/rewrite.js'
import type { Hyphenator } from '../../text/hyphenation.js'
import { RootView, type Content } from '../../view/root-view.js'
import type { ViewSettings } from '../../view/view-factory.js'
import type { JobContext } from '../context.js'
import { fitText } from './fit-text.js'
import { readFolds } from './fold-state.js'
import { Locations } from './locations.js'
import type { OpenDocument, ShownView } from './open-document.js'
import { checkOptions, fillOptions, type FilledOptions } from './options.js'
import { measurerFor, viewSettingsOf, widthOfColumns } from './view-settings.js'

/** Gives the start of a text, up to so many units. */
export type Head = (length: number) => string

export interface Purpose {
  /** Present if the view is for a thumbnail, which has its own defaults and may show only the top. */
  thumbnail?: Pick<ThumbnailOptions, 'size' | 'fit'>
  /** For a document that is only an excerpt: the start of the whole. */
  head?: Head
}

const canFollowChanges = usesOnly('font', 'measuring', 'content', 'breaking', 'folding', 'paint')

/** A preview's smallest text is no less than this share of the font size high. */
const LOWEST_ROW = 0.75

export function languageFor(
  open: OpenDocument,
  hints: Pick<ViewOptions, 'language' | 'filename'>,
  head: Head = (length) => open.document.head(length),
): Promise<string | undefined> | string | undefined {
  return (hints.language ?? hints.filename) === undefined ? open.language : resolveLanguage(hints, head)
}

export function previewFor(options: ViewOptions, storedLanguage: string | undefined, head: Head): PreviewName {
  if (options.preview !== 'auto') return options.preview
  if (options.delimiter !== undefined) return 'table'
  // A stored notebook keeps no file name, and is known as JSON.
  const stored = { language: storedLanguage === 'json' ? undefined : storedLanguage }
  return choosePreview((options.language ?? options.filename) === undefined ? stored : options, head)
}

export function readSpans(
  fields: NonNullable<ViewOptions['spans']>,
  locations: Locations,
  context: JobContext,
  uploads: FontUpload[] | undefined,
): Spans {
  const scope = context.fontScope(uploads)
  return new Spans(
    fields.map((span, index) => {
      if (span.family) context.fonts.checkFamilies([span.family].flat(), scope)
      return { ...span, ...locations.range(span, `spans.${index}`) }
    }),
  )
}

/** The folds that are found in the text, under those that were sent or are stored. */
export function detectFolds(
  open: OpenDocument,
  options: ViewOptions,
  language: string | undefined,
  given: FoldTree,
  { limits }: JobContext,
): DetectedFolds {
  const folds = new DetectedFolds(open.document, language, given, options.collapse)
  checkLimit(limits, 'folds', folds.detectedCount, `This text has ${folds.detectedCount}.`)
  return folds
}

/** Makes view trees under one request's options: one for most requests, and many to measure or to fit. */
export class ViewBuilder {
  private readonly rules: RewriteRules
  private readonly filled: Partial<Record<PreviewName, FilledOptions>> = {}
  private last: { font: FilledOptions['font']; isCode: boolean; measurer: Measurer } | undefined = undefined

  private constructor(
    private readonly request: ViewOptions,
    readonly theme: Theme,
    private readonly hyphenator: Hyphenator | undefined,
    private readonly context: JobContext,
    private readonly purpose: Purpose,
  ) {
    const { whiteSpace, textTransform, locale } = request
    this.rules = { collapsesSpaces: whiteSpace === 'normal' || whiteSpace === 'pre-line', textTransform, locale }
  }

  static async for(request: ViewOptions, context: JobContext, purpose: Purpose = {}): Promise<ViewBuilder> {
    checkOptions(request, purpose.thumbnail !== undefined)
    const { hyphens, locale, font, fonts } = request
    const theme = await context.syntax.theme(request.theme)
    const hyphenator = hyphens === 'auto' ? await context.layout.hyphenatorFor(locale) : undefined
    if (hyphens === 'auto' && !hyphenator)
      context.warn(
        'no_hyphenation',
        `There are no hyphenation patterns for "${locale}", so only soft hyphens split words.`,
      )
    // A view that is kept is not made again, but its warning is due again.
    if (font) context.fonts.checkFamilies(font.family, context.fontScope(fonts))
    return new ViewBuilder(request, theme, hyphenator, context, purpose)
  }

  /** `own` takes the place of the request's options of those names. It is a promise only if it has to wait. */
  build(
    open: OpenDocument,
    language: string | undefined,
    own?: Pick<ViewOptions, 'width' | 'spans'>,
  ): ShownView | Promise<ShownView> {
    const head = this.purpose.head ?? ((length) => open.document.head(length))
    const preview = previewFor(this.request, open.language, head)
    if (preview === 'source') return this.buildSource(open, language, own, [])
    return this.buildPreview(open, preview, own).catch((error: unknown) => {
      if (!(error instanceof FormatError)) throw error
      const detail = `The text is shown as source, since it cannot be read as ${preview}: ${error.message}`
      return this.buildSource(open, language, own, [{ code: 'preview_failed', detail }])
    })
  }

  private buildSource(
    open: OpenDocument,
    language: string | undefined,
    own: object | undefined,
    warnings: Warning[],
  ): ShownView | Promise<ShownView> {
    const options = this.optionsFor('source', own)
    const content = this.sourceContent(open, options, language)
    const followsChanges =
      open.isStored && options.preview === 'source' && 'folds' in content && canFollowChanges(options)
    const rootFor = (tried: FilledOptions): RootView =>
      new RootView(open.document, content, this.settingsFor(tried, language !== undefined, open))
    const shown = (root: RootView): ShownView => ({ root, preview: 'source', warnings, followsChanges })
    return options.fitText ? fitText(options, rootFor).then(shown) : shown(rootFor(options))
  }

  private sourceContent(open: OpenDocument, options: FilledOptions, language: string | undefined): Content {
    const { document } = open
    const locations = new Locations(open, options.offsetUnit)
    const spans = options.spans && readSpans(options.spans, locations, this.context, options.fonts)
    if (options.whiteSpace === 'normal')
      return {
        presentation: new BlockPresentation(
          document,
          asOneParagraph(document.getText()),
          this.rules,
          spans ?? document.spans,
        ),
      }
    const given = options.folds ? readFolds(options.folds, document, locations) : open.folds
    const { lines } = options
    return {
      presentation: new LinePresentation(document, this.rules, spans),
      folds: options.collapse ? detectFolds(open, options, language, given, this.context) : given,
      window: lines && { from: locations.line(lines.from ?? 0, 'lines.from'), to: lines.to ?? Infinity },
    }
  }

  private async buildPreview(open: OpenDocument, preview: FormatName, own: object | undefined): Promise<ShownView> {
    const { document } = open
    const { context, theme } = this
    const options = this.optionsFor(preview, own)
    const locations = new Locations(open, options.offsetUnit)
    const spans = options.spans ? readSpans(options.spans, locations, context, options.fonts) : document.spans
    const { lines, delimiter } = options
    const within = lines && {
      start: document.lineStart(locations.line(lines.from ?? 0, 'lines.from')),
      end: document.lineEnd(Math.min(lines.to ?? Infinity, document.lineCount - 1)),
    }
    const [format, text] = [await loadFormat(preview), document.getText()]
    const rootFor = async (tried: FilledOptions): Promise<RootView> => {
      const settings = this.settingsFor(tried, false, open)
      const blocks = await format({
        text,
        theme,
        fontSize: tried.font.size,
        rowsWanted: within ? Infinity : this.rowsWanted(settings, tried),
        limits: context.limits,
        delimiter,
        tokenizerFor: (language) => context.syntax.tokenizerNamed(language, theme.id),
      })
      const presentation = new BlockPresentation(
        document,
        within ? blocksWithin(blocks, within) : blocks,
        this.rules,
        spans,
      )
      return new RootView(document, { presentation }, settings)
    }
    const root = await (options.fitText ? fitText(options, rootFor) : rootFor(options))
    return { root, preview, warnings: [], followsChanges: false }
  }

  /** No more rows than this can be seen, down the page. One more tells whether anything was cut. */
  private rowsWanted(
    { measurer, width = Infinity }: ViewSettings,
    { maxRows = Infinity, fitText }: FilledOptions,
  ): number {
    const { thumbnail } = this.purpose
    const shownHeight =
      thumbnail?.fit === 'width' ? ((thumbnail.size.height + 1) * width) / thumbnail.size.width : Infinity
    const lowest = Math.min(rowHeightOf(measurer.settings), LOWEST_ROW * 1.5 * measurer.settings.painter.size)
    return Math.min(maxRows + 1, Math.ceil((fitText?.height ?? shownHeight) / lowest) + 2)
  }

  private optionsFor(preview: PreviewName, own: object | undefined): FilledOptions {
    const options = (this.filled[preview] ??= fillOptions(this.request, preview, this.purpose.thumbnail !== undefined))
    return own ? { ...options, ...own } : options
  }

  private settingsFor(options: FilledOptions, isCode: boolean, { document }: OpenDocument): ViewSettings {
    if (this.last?.font !== options.font || this.last.isCode !== isCode)
      this.last = { font: options.font, isCode, measurer: measurerFor(options, isCode, this.hyphenator, this.context) }
    const { measurer } = this.last
    const settings = viewSettingsOf(options, measurer)
    if (this.purpose.thumbnail) settings.width ??= widthOfColumns(settings, measurer.settings, document.lineCount)
    return settings
  }
}
