import { GalleyError } from '../common/errors.js'
import { fontIdsIn } from '../contract/font-uploads.js'
import { listLanguages, listThemes } from '../formats/syntax/catalog.js'
import { createContexts, JobContext, type Contexts } from './context.js'
import { createDocument, editDocument, readDocument } from './documents/operations.js'
import { writeSnapshot } from './documents/stored-format.js'
import { WarmDocuments } from './documents/warm-documents.js'
import type { Cold, EngineSettings, Job, Outcome, StoredSource, TextJob, Values } from './jobs.js'
import { thumbnailOfExcerpt, allowsExcerpt } from './pictures/excerpt.js'
import { render } from './pictures/render.js'
import { thumbnail } from './pictures/thumbnail.js'
import { modelToView, navigate, viewToModel } from './queries/carets.js'
import { listAllFolds } from './queries/folds.js'
import { layout } from './queries/layout.js'
import { measure } from './queries/measure.js'
import { openText, type OpenDocument } from './scene/open-document.js'
import { Scene } from './scene/scene.js'
import { textOf } from './source-text.js'

type Value = Values[keyof Values]

async function operate(open: OpenDocument, { operation, request }: TextJob, context: JobContext): Promise<Value> {
  switch (operation) {
    case 'layout':
      return layout(await Scene.of(open, request, context), request)
    case 'modelToView':
      return modelToView(await Scene.of(open, request, context), request)
    case 'viewToModel':
      return viewToModel(await Scene.of(open, request, context), request)
    case 'navigate':
      return navigate(await Scene.of(open, request, context), request)
    case 'folds':
      return listAllFolds(open, request, context)
    case 'render':
      return render(await Scene.of(open, request, context), request)
    case 'thumbnail':
      return thumbnail(await Scene.of(open, request, context, { thumbnail: request }), request)
    case 'createDocument':
      return createDocument(open, request, context)
    case 'readDocument':
      return readDocument(open, request)
    case 'editDocument':
      return editDocument(open, request, context)
    case 'snapshotDocument':
      context.entry = writeSnapshot(open)
      return {}
  }
}

function takeCounts(counts: { hits: number; misses: number }): [hits: number, misses: number] {
  const { hits, misses } = counts
  counts.hits = counts.misses = 0
  return [hits, misses]
}

/** Runs typed operations, one at a time. It knows nothing of HTTP, of JSON or of processes. */
export class Engine {
  private readonly contexts: Contexts
  private readonly warm: WarmDocuments

  private constructor(private readonly settings: EngineSettings) {
    this.contexts = createContexts(settings.fontsDir)
    this.warm = new WarmDocuments(settings.warmBytes)
  }

  static start(settings: EngineSettings): Promise<Engine> {
    return new Promise((resolve) => resolve(new Engine(settings)))
  }

  get fontsFingerprint(): string {
    return this.contexts.fonts.fingerprint
  }

  /** The memory that each context holds between jobs. */
  get bytes(): Record<string, number> {
    const { fonts, layout, paint, syntax } = this.contexts
    return {
      fonts: fonts.bytes,
      layout: layout.bytes,
      paint: paint.bytes,
      syntax: syntax.bytes,
      documents: this.warm.bytes,
    }
  }

  /** With `takeRow`, a layout's rows go to that as they are made, and thousands need not be kept. */
  async run<Asked extends Job>(
    job: Asked,
    takeRow?: JobContext['takeRow'],
  ): Promise<Outcome<Asked['operation']> | Cold> {
    const fonts = this.takeFonts(job)
    if (fonts.length > 0) return { cold: true, fonts }
    const context = new JobContext(
      this.contexts,
      this.settings.limits,
      'source' in job ? [...(job.warnings ?? [])] : [],
      takeRow,
    )
    const value = await this.valueOf(job, context)
    if ('cold' in value) return value
    context.endStage('contentType' in value ? 'encode' : 'layout')
    const { warnings, encoding, entry, stages } = context
    const caches = {
      words: takeCounts(context.fonts.counts),
      glyphs: takeCounts(context.paint.counts),
      documents: takeCounts(this.warm.counts),
    }
    return { value: value as Values[Asked['operation']], warnings, encoding, entry, stages, caches }
  }

  /** Adds the font files that came with the job, and returns the ids of those that it still lacks. */
  private takeFonts(job: Job): string[] {
    if (!('request' in job)) return []
    const { fonts } = this.contexts
    const absent = fontIdsIn(job.request).filter((id) => !fonts.hasUpload(id))
    for (const id of absent) if (job.fontFiles?.[id]) fonts.addUpload(id, job.fontFiles[id])
    return absent.filter((id) => !job.fontFiles?.[id])
  }

  private async valueOf(job: Job, context: JobContext): Promise<Value | Cold> {
    if ('source' in job) return this.runOnSource(job, context)
    if (job.operation === 'measure') return measure(job, context)
    if (job.operation === 'describeFont') return { faces: context.fonts.describeUpload(job.file) }
    if (job.operation === 'fonts') return { fonts: context.fonts.list() }
    return job.operation === 'languages' ? { languages: await listLanguages() } : { themes: await listThemes() }
  }

  private async runOnSource(job: TextJob, context: JobContext): Promise<Value | Cold> {
    const { source } = job
    if ('stored' in source) return this.runOnStored(source.stored, job, context)
    if (job.operation === 'thumbnail' && allowsExcerpt(job.request))
      return thumbnailOfExcerpt(source, job.request, context)
    const open = openText(textOf(source, context), job.operation === 'createDocument', context.limits)
    const value = await operate(open, job, context)
    if (job.operation === 'createDocument') this.warm.keep(job.request.id, job.request.revision, open)
    return value
  }

  private async runOnStored(source: StoredSource, job: TextJob, context: JobContext): Promise<Value | Cold> {
    const open = this.warm.take(source)
    if ('cold' in open) return open
    context.endStage('load')
    const { changes } = open
    try {
      const value = await operate(open, job, context)
      this.warm.keep(source.id, job.operation === 'editDocument' ? job.request.revision : source.revision, open)
      return value
    } catch (error) {
      if (error instanceof GalleyError && open.changes === changes) this.warm.keep(source.id, source.revision, open)
      throw error
    }
  }
}
