import { GalleyError } from '../common/errors.js'
import { FontContext } from '../fonts/font-context.js'
import { JsonStringReader } from '../formats/decode/json-string.js'
import { SyntaxContext } from '../formats/syntax/syntax-context.js'
import { PaintContext } from '../paint/paint-context.js'
import { listLanguages, listThemes } from '../formats/syntax/catalog.js'
import { JobContext, jsonOutput, type Output } from './context.js'
import type { Cold, EngineSettings, Job, JobResult, StoredSource, TextJob } from './jobs.js'
import { openText, operate, operateOnText } from './operations.js'
import { textOf } from './source-text.js'
import { WarmDocuments } from './warm-documents.js'

/** Runs operations on plain data, one at a time. It knows nothing of HTTP or of processes. */
export class Engine {
  private readonly fonts: FontContext
  private readonly paint = new PaintContext()
  private readonly syntax = new SyntaxContext()
  private readonly jsonStrings = new JsonStringReader()
  private readonly warm: WarmDocuments

  private constructor(private readonly settings: EngineSettings) {
    this.fonts = new FontContext(settings.fontsDir)
    this.warm = new WarmDocuments(settings.warmBytes)
  }

  static start(settings: EngineSettings): Promise<Engine> {
    return new Promise((resolve) => resolve(new Engine(settings)))
  }

  get fontsFingerprint(): string {
    return this.fonts.fingerprint
  }

  async run(job: Job): Promise<JobResult | Cold> {
    if (job.operation === 'measure' || job.operation === 'describeFont') throw new Error('Not an operation yet.')
    const context = new JobContext(
      this.fonts,
      this.paint,
      this.syntax,
      this.jsonStrings,
      this.settings.limits,
      'source' in job ? [...(job.warnings ?? [])] : [],
    )
    const output =
      'source' in job ? await this.runOnSource(job, context) : jsonOutput(await this.list(job.operation), context)
    if ('cold' in output) return output
    context.endStage(output.contentType.startsWith('image/') ? 'encode' : 'layout')
    const caches = {
      words: takeCounts(this.fonts.counts),
      glyphs: takeCounts(this.paint.counts),
      documents: takeCounts(this.warm.counts),
    }
    const { body, contentType, entry } = output
    return {
      body,
      contentType,
      entry,
      encoding: context.encoding,
      warnings: context.warnings,
      stages: context.stages,
      caches,
    }
  }

  private async list(what: 'fonts' | 'languages' | 'themes'): Promise<object> {
    return {
      [what]: what === 'fonts' ? this.fonts.list() : await (what === 'languages' ? listLanguages() : listThemes()),
    }
  }

  private async runOnSource(job: TextJob, context: JobContext): Promise<Output | Cold> {
    const { source } = job
    if ('stored' in source) return this.runOnStored(source.stored, job, context)
    const text = textOf(source, context)
    if (job.operation !== 'createDocument') return operateOnText(text, job, context)
    const open = openText(text, true, context)
    const output = await operate(open, job, context)
    this.warm.keep(job.request.id, job.request.revision, open)
    return output
  }

  private async runOnStored(source: StoredSource, job: TextJob, context: JobContext): Promise<Output | Cold> {
    const open = this.warm.take(source)
    if ('cold' in open) return open
    context.endStage('load')
    const { changes } = open
    try {
      const output = await operate(open, job, context)
      this.warm.keep(source.id, job.operation === 'editDocument' ? job.request.revision : source.revision, open)
      return output
    } catch (error) {
      if (error instanceof GalleyError && open.changes === changes) this.warm.keep(source.id, source.revision, open)
      throw error
    }
  }
}

function takeCounts(counts: { hits: number; misses: number }): [hits: number, misses: number] {
  const { hits, misses } = counts
  counts.hits = counts.misses = 0
  return [hits, misses]
}
