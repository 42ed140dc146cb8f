import type { Engine } from '../engine/engine.js'
import type { Cold, Job, JobResult } from '../engine/jobs.js'

export function runJob(engine: Engine, job: Job): Promise<JobResult | Cold> {
  return engine.run(job)
}
