// A batch of texts is measured a slice at a time, so that other requests get their turns in between.
import type { MeasureReply } from '../../contract/replies.js'
import type { MeasureRequest } from '../../contract/requests.js'
import type { JobResult } from '../../engine/jobs.js'
import type { Jobs, Ticket } from './jobs.js'

/** In characters. A slice takes an engine some tens of milliseconds at most, unless one text alone is larger. */
const SLICE_WEIGHT = 256 * 1024
/** What a text or a span costs besides its characters. */
const ITEM_WEIGHT = 64

/** Where each slice starts, and lastly where the batch ends. */
function cutsOf({ texts, spans = [] }: MeasureRequest): number[] {
  const cuts = [0]
  let weight = 0
  texts.forEach((entry, index) => {
    const [text, ownSpans = spans] = typeof entry === 'string' ? [entry] : [entry.text, entry.spans]
    const added = text.length + ITEM_WEIGHT * (1 + ownSpans.length)
    if (weight > 0 && weight + added > SLICE_WEIGHT) {
      cuts.push(index)
      weight = 0
    }
    weight += added
  })
  return [...cuts, texts.length]
}

export async function measureInSlices(request: MeasureRequest, ticket: Ticket, jobs: Jobs): Promise<JobResult> {
  const cuts = cutsOf(request)
  if (cuts.length === 2) return jobs.run({ operation: 'measure', request }, ticket)
  const sizes: string[] = []
  const warnings = new Map<string, MeasureReply['warnings'][number]>()
  for (let slice = 0; ; slice++) {
    const part = { ...request, texts: request.texts.slice(cuts[slice], cuts[slice + 1]) }
    const job = { operation: 'measure', request: part, firstIndex: cuts[slice] } as const
    const result = await jobs.run(job, { ...ticket, isResumed: slice > 0 })
    sizes.push(JSON.stringify((JSON.parse(Buffer.from(result.body).toString()) as MeasureReply).sizes).slice(1, -1))
    for (const warning of result.warnings) if (!warnings.has(warning.code)) warnings.set(warning.code, warning)
    if (slice < cuts.length - 2) continue
    const all = [...warnings.values()]
    return { ...result, warnings: all, body: `{"sizes":[${sizes.join()}],"warnings":${JSON.stringify(all)}}` }
  }
}
