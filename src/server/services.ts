import type { FastifyBaseLogger } from 'fastify'
import { GalleyError } from '../common/errors.js'
import type { EnginePool } from '../worker/pool.js'
import { openStore } from '../store/index.js'
import { Access } from './access/access.js'
import { Documents } from './work/stored-documents.js'
import { Uploads } from './intake/upload.js'
import { Jobs } from './work/jobs.js'
import { describeFault } from './monitoring/logging.js'
import { Metrics } from './monitoring/metrics.js'
import { ReplyBudget } from './replies/results.js'
import type { Settings } from './settings.js'
import { Lifecycle } from './lifecycle.js'
import { Turns } from './work/turns.js'
import { UploadedFonts } from './work/uploaded-fonts.js'

/** Everything that outlives a request. */
export interface Services {
  settings: Settings
  access: Access
  uploads: Uploads
  replyBudget: ReplyBudget
  pool: EnginePool
  jobs: Jobs
  documents: Documents
  fonts: UploadedFonts
  metrics: Metrics
  lifecycle: Lifecycle
  close: () => Promise<void>
}

/** Takes over the pool, which it closes with the rest. */
export async function startServices(settings: Settings, pool: EnginePool, log: FastifyBaseLogger): Promise<Services> {
  const metrics = new Metrics(pool)
  const store = await openStore({
    redisUrl: settings.redisUrl,
    ttlSeconds: settings.documentTtlSeconds,
    memoryBytes: settings.storeBytes,
    onError: (error) => log.error({ cause: error.message }, 'the document store failed'),
  })
  const fonts = new UploadedFonts(store.fonts, settings.limits)
  const jobs = new Jobs(pool, fonts, metrics)
  const turns = new Turns(settings)
  const uploads = new Uploads(settings)
  const replyBudget = new ReplyBudget(settings.replyBytes)
  const documents = new Documents(store, jobs, turns, (error) => {
    const fault = error instanceof GalleyError ? { code: error.code } : describeFault(error, log)
    log.warn({ fault }, 'a document was not compacted')
  })

  metrics.gauge(
    'galley_queue_depth',
    'Jobs that wait for an engine or a document.',
    () => pool.queue.length + turns.waiting,
  )
  metrics.gauge('galley_queue_bytes', 'The size of the jobs that wait for an engine.', () => pool.queue.bytes)
  metrics.gauge('galley_upload_bytes', 'The size of the bodies in flight.', () => uploads.heldBytes)
  metrics.gauge('galley_reply_bytes', 'The size of the large replies not yet read.', () => replyBudget.heldBytes)
  metrics.gauge('galley_engines_ready', 'Engines that are running.', () => pool.readyEngines)
  metrics.gauge('galley_engines_busy', 'Engines that have a job.', () => pool.busyEngines)
  metrics.gauge('galley_stored_bytes', "The store's memory. NaN while it is out of reach.", () =>
    store.storedBytes().catch(() => NaN),
  )

  const close = async (): Promise<void> => {
    await Promise.all([pool.close(), store.close()])
  }
  const [access, lifecycle] = [new Access(settings), new Lifecycle()]
  return { settings, access, uploads, replyBudget, pool, jobs, documents, fonts, metrics, lifecycle, close }
}
