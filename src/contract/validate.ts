// Checks a request against its schema and the limits, and words the refusal, for the server and the library alike.
import type * as z from 'zod'
import { ERROR_STATUS, GalleyError, invalidField, type FieldError } from '../common/errors.js'
import { checkLimit, type Limits } from '../common/limits.js'
import type { Problem } from './problem.js'

const MAX_ERRORS = 20
/** Longer lists are validated a slice at a time, which bounds both the issues held and the time others wait. */
const SLICE = 2000

/** The lists that have no length in their schemas, because a setting limits them. */
const LIST_LIMITS = new Map<string, keyof Limits>([
  ['folds', 'folds'],
  ['lines', 'folds'],
  ['spans', 'spans'],
  ['texts', 'texts'],
  ...['positions', 'ranges', 'points', 'moves', 'edits', 'selections', 'highlightLines', 'toggleFolds'].map(
    (name): [string, keyof Limits] => [name, 'queries'],
  ),
])

const TITLES: Record<(typeof ERROR_STATUS)[keyof typeof ERROR_STATUS], string> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  408: 'Request Timeout',
  409: 'Conflict',
  413: 'Payload Too Large',
  415: 'Unsupported Media Type',
  417: 'Expectation Failed',
  422: 'Unprocessable Entity',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
  503: 'Service Unavailable',
}

export type Fields = Record<string, unknown>

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

interface LongList {
  path: string[]
  items: unknown[]
}

function lengthOf(value: unknown): number {
  return Array.isArray(value) ? value.length : 0
}

/** Throws `too_large` for a list past its limit, and notes those that need slicing. */
function checkLists(fields: Fields, limits: Limits, path: string[], long: LongList[]): void {
  for (const key in fields) {
    const value = fields[key]
    if (Array.isArray(value)) {
      const limit = LIST_LIMITS.get(key)
      if (limit && value.length > limits[limit]) {
        checkLimit(limits, limit, value.length, `${[...path, key].join('.')} has ${value.length}.`)
      }
      if (value.length > SLICE) long.push({ path: [...path, key], items: value })
    } else if ((key === 'view' || key === 'collapse') && path.length < 2 && isFields(value)) {
      checkLists(value, limits, [...path, key], long)
    }
  }
}

/** What a batch's texts share counts once for each of them, or its cost would be the product of two limits. */
function checkBatch({ spans, folds, collapse }: Fields, texts: unknown[], limits: Limits): void {
  const spanCount = texts.reduce((sum: number, entry) => sum + lengthOf((isFields(entry) && entry.spans) || spans), 0)
  checkLimit(limits, 'spans', spanCount, 'The spans of all texts add up.')
  const foldCount = lengthOf(folds) + (isFields(collapse) ? lengthOf(collapse.lines) : 0)
  checkLimit(limits, 'folds', foldCount * texts.length, 'The folds of all texts add up.')
}

/** A union's own message is vague. If the value has the form of just one alternative, that one knows the cause. */
function likeliestBranch(branches: z.core.$ZodIssue[][]): z.core.$ZodIssue[] | undefined {
  const isOtherForm = ({ code, path }: z.core.$ZodIssue): boolean =>
    path.length === 0 && (code === 'invalid_type' || code === 'invalid_value')
  const [best, next] = branches.filter((issues) => !issues.some(isOtherForm)).sort((a, b) => a.length - b.length)
  return next?.length === best?.length ? undefined : best
}

function* errorsOf(issues: z.core.$ZodIssue[], parent: PropertyKey[]): Generator<[PropertyKey[], string]> {
  for (const issue of issues) {
    const path = [...parent, ...issue.path]
    const branch = issue.code === 'invalid_union' ? likeliestBranch(issue.errors) : undefined
    if (branch) yield* errorsOf(branch, path)
    else if (issue.code !== 'unrecognized_keys') yield [path, issue.message.replace(/^Invalid input: e/, 'E')]
    else for (const key of issue.keys) yield [[...path, key.slice(0, 64)], 'Unknown field']
  }
}

function invalidRequest(error: z.ZodError, placeOf: (path: PropertyKey[]) => PropertyKey[]): GalleyError {
  const errors: FieldError[] = []
  for (const [path, message] of errorsOf(error.issues, [])) {
    if (errors.push({ path: placeOf(path).map(String).join('.'), message }) === MAX_ERRORS) break
  }
  const named = errors.slice(0, 3).map(({ path, message }) => `${path}: ${message}`)
  return new GalleyError('invalid_request', named.join('; ') + (errors.length > 3 ? '; and more' : ''), errors)
}

function parentOf(root: unknown, path: string[]): Fields {
  return path.slice(0, -1).reduce((fields, key) => fields[key] as Fields, root as Fields)
}

function withField(fields: Fields, [key, ...rest]: string[], value: unknown): Fields {
  return { ...fields, [key]: rest.length > 0 ? withField(fields[key] as Fields, rest, value) : value }
}

async function validateInSlices<Output>(
  schema: z.ZodType<Output>,
  fields: Fields,
  lists: LongList[],
  prefix: string[],
): Promise<Output> {
  const longest = Math.max(...lists.map((list) => list.items.length))
  const outputs = lists.map((): unknown[] => [])
  for (let from = 0; ; from += SLICE) {
    const slice = lists.reduce((all, { path, items }) => withField(all, path, items.slice(from, from + SLICE)), fields)
    const result = schema.safeParse(slice)
    if (!result.success) {
      throw invalidRequest(result.error, (path) => {
        const at = lists.find((list) => list.path.every((key, i) => key === path[i]))?.path.length
        return [...prefix, ...path.map((key, i) => (i === at && typeof key === 'number' ? from + key : key))]
      })
    }
    lists.forEach(({ path }, i) => {
      const [parent, key] = [parentOf(result.data, path), path[path.length - 1]]
      outputs[i].push(...(parent[key] as unknown[]))
      parent[key] = outputs[i]
    })
    if (from + SLICE >= longest) return result.data
    await new Promise((resolve) => setImmediate(resolve))
  }
}

/** Checks the lengths of lists, then the schema. `prefix` leads the path of each error. */
export function validate<Output>(
  schema: z.ZodType<Output>,
  fields: Fields,
  limits: Limits,
  prefix: string[] = [],
): Output | Promise<Output> {
  const long: LongList[] = []
  checkLists(fields, limits, [], long)
  checkLimit(limits, 'queries', lengthOf(fields.positions) + lengthOf(fields.ranges), 'Positions and ranges add up.')
  if (Array.isArray(fields.texts)) checkBatch(fields, fields.texts, limits)
  if (long.length > 0) return validateInSlices(schema, fields, long, prefix)
  const result = schema.safeParse(fields)
  if (!result.success) throw invalidRequest(result.error, (path) => [...prefix, ...path])
  return result.data
}

export interface SourceFields {
  text?: string
  document?: string
  version?: number
}

/** Throws unless a request names its text in exactly one way. */
export function checkSource({ text, document, version }: SourceFields, hasFile: boolean): void {
  const given = Number(text !== undefined) + Number(document !== undefined) + Number(hasFile)
  if (given === 0) throw invalidField('text', 'Give text, the id of a document, or a file as the body')
  if (given > 1) {
    throw invalidField(text === undefined ? 'document' : 'text', 'Give only one of text, document and a file')
  }
  if (version !== undefined && document === undefined) throw invalidField('version', 'Give it only with document')
}

export function checkCharset(charset: unknown): string | undefined {
  if (charset === undefined || (typeof charset === 'string' && charset.length <= 64)) return charset
  throw invalidField('charset', 'Give the name of an encoding')
}

export function problemOf(code: Problem['code'], detail: string, errors?: FieldError[]): Problem {
  const status = ERROR_STATUS[code]
  if (code === 'invalid_request') errors ??= [{ path: '', message: detail }]
  return { type: 'about:blank', title: TITLES[status], status, code, detail, errors }
}
