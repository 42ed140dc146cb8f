import type { Problem } from '../contract/problem.js'

/** A reply that was not a success. Its message is the problem's `detail`. */
export class GalleyError extends Error {
  override readonly name = 'GalleyError'
  readonly status: number
  /** `unexpected_reply` means that something else answered, such as a proxy. */
  readonly code: Problem['code'] | 'unexpected_reply'
  /** With `invalid_request`: the wrong fields. */
  readonly errors: NonNullable<Problem['errors']>
  /** Seconds to wait, where trying again can help. */
  readonly retryAfter: number | undefined

  constructor(problem: Problem)
  constructor(response: Response, problem?: Problem)
  constructor(source: Response | Problem, body?: Problem) {
    const { status } = source
    const [headers, problem] = 'headers' in source ? [source.headers, body] : [undefined, source]
    super(problem?.detail ?? `The reply has status ${status}, and is not one of Galley's.`)
    this.status = status
    this.code = problem?.code ?? 'unexpected_reply'
    this.errors = problem?.errors ?? []
    const wait = headers?.get('retry-after') ?? ''
    this.retryAfter = /^\d+$/.test(wait) ? Number(wait) : undefined
  }
}
