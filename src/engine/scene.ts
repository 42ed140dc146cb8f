import { checkLimit } from '../common/limits.js'
import type { ViewOptions } from '../contract/view-options.js'
import { DetectedFolds } from '../fold/detected-folds.js'
import type { FoldTree } from '../fold/fold-tree.js'
import { Spans } from '../model/spans.js'
import type { Highlighter } from '../formats/syntax/highlighter.js'
import { resolveLanguage } from '../formats/syntax/language.js'
import type { Theme } from '../formats/syntax/theme.js'
import { RootView } from '../view/root-view.js'
import type { JobContext } from './context.js'
import { readFolds } from './fold-state.js'
import { Locations } from './locations.js'
import type { OpenDocument } from './open-document.js'
import { viewKeyOf, viewSettingsOf } from './view-settings.js'

export async function languageOf(
  open: OpenDocument,
  options: Pick<ViewOptions, 'language' | 'filename'>,
): Promise<string | undefined> {
  if ((options.language ?? options.filename) === undefined) return open.language
  return resolveLanguage(options, (length) => open.document.head(length))
}

export function readSpans(
  fields: NonNullable<ViewOptions['spans']>,
  locations: Locations,
  { fonts }: JobContext,
): Spans {
  return new Spans(
    fields.map((span, index) => {
      if (span.family) fonts.checkFamilies([span.family].flat())
      return { ...span, ...locations.range(span, `spans.${index}`) }
    }),
  )
}

/** A document as one request sees it: in the request's language, theme and offset unit, and with its folds and spans. */
export class Scene {
  readonly locations: Locations
  private readonly views = new Set<RootView>()
  private storedSpans: Spans | undefined

  private constructor(
    readonly open: OpenDocument,
    readonly options: ViewOptions,
    readonly language: string | undefined,
    readonly theme: Theme,
    readonly context: JobContext,
  ) {
    this.locations = new Locations(open, options.offsetUnit)
  }

  /** Runs `use` on the scene, and leaves the document as it found it. */
  static async with<Result>(
    open: OpenDocument,
    options: ViewOptions,
    context: JobContext,
    use: (scene: Scene) => Result | Promise<Result>,
  ): Promise<Result> {
    const scene = new Scene(
      open,
      options,
      await languageOf(open, options),
      await context.syntax.theme(options.theme),
      context,
    )
    try {
      if (options.spans) scene.borrowSpans(readSpans(options.spans, scene.locations, context))
      return await use(scene)
    } finally {
      if (scene.storedSpans) open.setSpans(scene.storedSpans)
      if (open.isStored) for (const view of scene.views) view.box.endRequest()
    }
  }

  /** The folds that were sent or are stored, and with `detect` those that are found too. */
  folds(detect: boolean): FoldTree {
    const { open, options, locations } = this
    const given = options.folds ? readFolds(options.folds, open.document, locations) : open.folds
    if (!detect) return given
    const folds = new DetectedFolds(open.document, this.language, given, options.collapse)
    checkLimit(this.context.limits, 'folds', folds.detectedCount, `This text has ${folds.detectedCount}.`)
    return folds
  }

  /** The view tree for the document as it now stands. */
  view(): RootView {
    const { open, options } = this
    const folds = this.folds(options.collapse !== undefined)
    const isCode = this.language !== undefined
    const make = (): RootView => new RootView(open.document, folds, viewSettingsOf(options, isCode, this.context.fonts))
    if (options.lines) this.locations.line(options.lines.from ?? 0, 'lines.from')
    // A view of only some lines cannot follow changes, so it is not kept.
    const isKept = open.isStored && options.lines === undefined && options.maxRows === undefined
    const view = isKept ? open.view(viewKeyOf(options, isCode), folds, make) : make()
    this.views.add(view)
    return view
  }

  async highlighter(): Promise<Highlighter | undefined> {
    return this.language === undefined
      ? undefined
      : this.open.highlighter(this.context.syntax, this.language, this.theme.id)
  }

  /** Warns if a line that the answer came from has a character in no font. */
  checkGlyphs({ box }: RootView): void {
    if (box.missing === undefined) return
    const name = `U+${box.missing.toString(16).toUpperCase().padStart(4, '0')}`
    this.context.warn('missing_glyph', `No font has ${name}, so it is drawn as a box. GALLEY_FONTS_DIR adds fonts.`)
  }

  private borrowSpans(spans: Spans): void {
    if (this.open.isStored) this.storedSpans = this.open.document.spans
    this.open.setSpans(spans)
  }
}
