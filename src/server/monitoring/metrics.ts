import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client'
import type { JobResult } from '../../engine/jobs.js'
import type { EnginePool } from '../../worker/pool.js'

const buckets = [0.0001, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10]

/** What `/metrics` reports. Each app has its own registry, so that several can live in one process. */
export class Metrics {
  readonly registry = new Registry()

  private readonly requests = new Histogram({
    name: 'galley_request_duration_seconds',
    help: 'From the first byte of a request to the last of its reply.',
    labelNames: ['method', 'route', 'status'],
    buckets,
    registers: [this.registry],
  })

  private readonly stages = new Histogram({
    name: 'galley_stage_duration_seconds',
    help: 'Time in each stage of a job. "wait" is the queue and the way to the engine and back.',
    labelNames: ['stage'],
    buckets,
    registers: [this.registry],
  })

  private readonly cacheHits = this.counter('galley_cache_hits_total', "Hits in the engines' caches.", 'cache')
  private readonly cacheMisses = this.counter('galley_cache_misses_total', "Misses in the engines' caches.", 'cache')
  readonly problems = this.counter('galley_problems_total', 'Refused and failed requests.', 'code')

  constructor({ restarts }: Pick<EnginePool, 'restarts'>) {
    new Counter({
      name: 'galley_engine_restarts_total',
      help: 'Engines that were replaced.',
      labelNames: ['reason'],
      registers: [this.registry],
      collect(): void {
        this.reset()
        for (const [reason, count] of Object.entries(restarts)) this.inc({ reason }, count)
      },
    })
  }

  /** Adds Node's own metrics. Their observers cannot be stopped, so this is for a process that only serves. */
  watchProcess(): void {
    collectDefaultMetrics({ register: this.registry })
  }

  gauge(name: string, help: string, read: () => number | Promise<number>): void {
    new Gauge({
      name,
      help,
      registers: [this.registry],
      async collect(): Promise<void> {
        this.set(await read())
      },
    })
  }

  recordRequest(method: string, route: string, status: number, ms: number): void {
    this.requests.observe({ method, route, status }, ms / 1000)
  }

  recordJob({ stages, caches }: JobResult, totalMs: number): void {
    let waitMs = totalMs
    for (const stage in stages) {
      this.stages.observe({ stage }, stages[stage] / 1000)
      waitMs -= stages[stage]
    }
    this.stages.observe({ stage: 'wait' }, Math.max(0, waitMs) / 1000)
    for (const cache in caches) {
      const [hits, misses] = caches[cache]
      if (hits > 0) this.cacheHits.inc({ cache }, hits)
      if (misses > 0) this.cacheMisses.inc({ cache }, misses)
    }
  }

  private counter(name: string, help: string, label: string): Counter {
    return new Counter({ name, help, labelNames: [label], registers: [this.registry] })
  }
}
