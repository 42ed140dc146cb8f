// The server's one door to the pool: it weighs each job, brings the fonts that it needs, and counts what it cost.
import { GalleyError } from '../../common/errors.js'
import { fontIdsIn } from '../../contract/font-uploads.js'
import type { RenderOptions, ThumbnailOptions } from '../../contract/requests.js'
import type { Cold, Job, JobResult } from '../../engine/jobs.js'
import type { EnginePool } from '../../worker/pool.js'
import type { Metrics } from '../monitoring/metrics.js'
import type { UploadedFonts } from './uploaded-fonts.js'

const QUICK_BYTES = 4096
const GEOMETRY = new Set<Job['operation']>(['layout', 'measure', 'modelToView', 'viewToModel', 'navigate'])
const HEAVY_BYTES = 1024 * 1024
const HEAVY_PIXELS = 4_000_000
/** A rough area for a character, to guess the size of an image that is as large as its text. */
const PIXELS_PER_BYTE = 200

/** Who a job is for, and what else the pool needs to know to schedule it. */
export interface Ticket {
  owner: string
  /** The size of the request's body, and of any history that goes with the job. */
  bytes: number
  /** The size of the stored document that the job is about. */
  documentBytes?: number
  /** The revision that a history without a snapshot starts from. */
  since?: string
  /** Whether it goes on with a request that has had its turn in the queue. */
  isResumed?: boolean
  isAbandoned?: () => boolean
}

function pixelsAsked(request: RenderOptions | ThumbnailOptions, textBytes: number): number {
  const { width = request.width, height } = 'size' in request ? request.size : (request.viewport ?? {})
  const rows = request.maxRows ?? (request.lines?.to ?? Infinity) - (request.lines?.from ?? 0) + 1
  const shownBytes = Math.min(textBytes, rows * 200)
  const area = height ? (width ?? 1000) * height : shownBytes * PIXELS_PER_BYTE * ((request.font?.size ?? 14) / 14) ** 2
  return area * request.scale ** 2
}

function isHeavy(job: Job, textBytes: number): boolean {
  if (textBytes > HEAVY_BYTES) return true
  const isImage = job.operation === 'render' || job.operation === 'thumbnail'
  return isImage && pixelsAsked(job.request, textBytes) > HEAVY_PIXELS
}

function isQuick({ operation }: Job, textBytes: number): boolean {
  return textBytes <= QUICK_BYTES && GEOMETRY.has(operation)
}

export class Jobs {
  constructor(
    private readonly pool: EnginePool,
    private readonly fonts: UploadedFonts,
    private readonly metrics: Metrics,
  ) {}

  /** Runs a job that may name a stored document, which the engine may not have. */
  async attempt(job: Job, ticket: Ticket): Promise<JobResult | Cold> {
    let result = await this.submit(job, ticket)
    for (let retries = 0; 'cold' in result && result.fonts && 'request' in job; retries++) {
      if (retries === 2) throw new GalleyError('engine_failed', 'No engine could open the fonts.')
      // A job that is sent again may reach another engine, which lacks other fonts.
      const fontFiles = await this.fonts.files(retries === 0 ? result.fonts : fontIdsIn(job.request), ticket.owner)
      const bytes = Object.values(fontFiles).reduce((sum, file) => sum + file.length, ticket.bytes)
      result = await this.submit({ ...job, fontFiles }, { ...ticket, bytes, isResumed: true })
    }
    return result
  }

  /** Runs a job that brings its own text, or needs none. */
  run(job: Job, ticket: Ticket): Promise<JobResult> {
    return this.attempt(job, ticket) as Promise<JobResult>
  }

  private async submit(job: Job, ticket: Ticket): Promise<JobResult | Cold> {
    const { owner, bytes, documentBytes = 0, since, isResumed, isAbandoned } = ticket
    const startedAt = performance.now()
    const result = await this.pool.run({
      order: { job, since },
      owner,
      bytes,
      isResumed,
      needs: needsOf(job),
      isHeavy: isHeavy(job, Math.max(bytes, documentBytes)),
      isQuick: isQuick(job, bytes + documentBytes),
      affinity: documentOf(job),
      isAbandoned,
    })
    if (!('cold' in result)) this.metrics.recordJob(result, performance.now() - startedAt)
    return result
  }
}

function documentOf(job: Job): string | undefined {
  if (job.operation === 'createDocument') return job.request.id
  return 'source' in job && 'stored' in job.source ? job.source.stored.id : undefined
}

/** The uploaded fonts of a job, and for a picture what its grammar will be chosen by. */
function needsOf(job: Job): string | undefined {
  if (!('request' in job)) return undefined
  const fonts = fontIdsIn(job.request).join()
  if (job.operation !== 'render' && job.operation !== 'thumbnail') return fonts || undefined
  const { language, filename = '' } = job.request
  return `${language ?? filename.slice(filename.lastIndexOf('.') + 1)} ${fonts}`
}
