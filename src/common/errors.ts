/** Every problem code, with its HTTP status. */
export const ERROR_STATUS = {
  invalid_request: 400,
  unauthorized: 401,
  bad_signature: 403,
  not_found: 404,
  method_not_allowed: 405,
  upload_timeout: 408,
  version_conflict: 409,
  too_large: 413,
  unsupported_encoding: 415,
  expectation_failed: 417,
  bad_location: 422,
  crossing_folds: 422,
  unknown_font: 422,
  unknown_language: 422,
  unknown_theme: 422,
  not_text: 422,
  bad_encoding: 422,
  bad_font: 422,
  rate_limited: 429,
  internal: 500,
  overloaded: 503,
  deadline: 503,
  store_full: 503,
  store_unavailable: 503,
  engine_failed: 503,
} as const

export type ErrorCode = keyof typeof ERROR_STATUS

export interface FieldError {
  path: string
  message: string
}

/** A failure that the client is told about. Its message names the cause and the mend. */
export class GalleyError extends Error {
  constructor(
    readonly code: ErrorCode,
    detail: string,
    readonly errors?: FieldError[],
  ) {
    super(detail)
  }
}

export function invalidField(path: string, message: string): GalleyError {
  return new GalleyError('invalid_request', `${path}: ${message}`, [{ path, message }])
}
