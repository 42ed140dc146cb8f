// Gathers a request's options from its body and its query string, whichever way they were sent.
import type { FastifyRequest } from 'fastify'
import type * as z from 'zod'
import { GalleyError, invalidField } from '../../common/errors.js'
import type { Limits } from '../../common/limits.js'
import type { Warning } from '../../contract/replies.js'
import { checkCharset, validate, type Fields } from '../../contract/validate.js'
import { SIGNATURE_PARAMETERS } from '../access/signatures.js'
import { looksLikeRequest, parseJsonBody } from './json.js'
import { parseForm } from './multipart.js'
import { mergeFields, parseQuery, queryOf } from './query.js'

const JSON_TYPE = /^application\/([\w.-]+\+)?json\s*(;|$)/i
const FORM_TYPE = /^multipart\/form-data\b/i
/** What curl and fetch send when they are told nothing. */
const DEFAULT_TYPE = /^(application\/x-www-form-urlencoded|text\/plain|$)/i
const SET_CONTENT_TYPE = 'Set the header "Content-Type: application/json" to send options as JSON.'
const JSON_AS_TEXT: Warning = {
  code: 'json_as_text',
  detail: `The body looks like a JSON request, but was read as the text itself. ${SET_CONTENT_TYPE}`,
}

export interface Input<Options> {
  options: Options
  /** The body, if it is the text or the font itself. */
  file?: { file: Uint8Array; charset?: string }
  /** A large `text` as it stands in the JSON body. The options then have only a stand-in for it. */
  quotedText?: Uint8Array
  bodyBytes: number
  warnings?: Warning[]
}

interface Expectation<Options> {
  request: z.ZodType<Options>
  takes?: 'text' | 'font'
  takesSignature?: boolean
}

function charsetOf(contentType = ''): string | undefined {
  return /;\s*charset="?([^";\s]+)/i.exec(contentType)?.[1]
}

async function readFont<Options>(
  request: FastifyRequest,
  body: Buffer,
  schema: z.ZodType<Options>,
  limits: Limits,
): Promise<Input<Options>> {
  const type = request.headers['content-type'] ?? ''
  const form = FORM_TYPE.test(type) ? await parseForm(body, type) : undefined
  const options = await validate(schema, parseQuery([...queryOf(request.url), ...(form?.fields ?? [])], schema), limits)
  return { options, file: { file: form?.file ?? body }, bodyBytes: body.length }
}

async function readFile<Options>(
  request: FastifyRequest,
  body: Buffer,
  schema: z.ZodType<Options>,
  limits: Limits,
): Promise<Input<Options>> {
  const type = request.headers['content-type'] ?? ''
  const form = FORM_TYPE.test(type) ? await parseForm(body, type) : undefined
  const pairs = [...queryOf(request.url), ...(form?.fields ?? [])]
  const { charset = charsetOf(form?.type) ?? charsetOf(type), ...fields } = parseQuery(pairs, schema)
  const file = { file: form?.file ?? body, charset: checkCharset(charset) }
  if (form?.filename) fields.filename ??= form.filename
  const warnings = DEFAULT_TYPE.test(type) && looksLikeRequest(body) ? [JSON_AS_TEXT] : undefined
  try {
    const options = await validate(schema, fields, limits)
    return { options, file, bodyBytes: body.length, warnings }
  } catch (error) {
    if (!warnings || !(error instanceof GalleyError)) throw error
    throw new GalleyError(error.code, `${error.message}. ${JSON_AS_TEXT.detail}`, error.errors)
  }
}

export async function readInput<Options>(
  request: FastifyRequest,
  body: Buffer | undefined,
  { request: schema, takes, takesSignature }: Expectation<Options>,
  limits: Limits,
): Promise<Input<Options>> {
  if (takes === 'font' && body) return readFont(request, body, schema, limits)
  const type = request.headers['content-type']
  const isJson = type !== undefined && JSON_TYPE.test(type)
  if (body?.length && !isJson) {
    if (!takes) throw invalidField('body', `This route takes no file. ${SET_CONTENT_TYPE}`)
    return readFile(request, body, schema, limits)
  }

  const parsed = body && parseJsonBody(body, limits)
  let fields: Fields = parsed?.fields ?? {}
  if (request.url.includes('?')) {
    const query = queryOf(request.url)
    if (takesSignature) for (const name of SIGNATURE_PARAMETERS) query.delete(name)
    fields = mergeFields(parseQuery(query, schema), fields)
  }
  const isEmptyFile = takes && type !== undefined && !isJson && !('text' in fields || 'document' in fields)
  if (body && isEmptyFile) return readFile(request, body, schema, limits)
  return {
    options: await validate(schema, fields, limits),
    quotedText: parsed?.quotedText,
    bodyBytes: body?.length ?? 0,
  }
}
