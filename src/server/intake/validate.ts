import { setImmediate as nextTurn } from 'node:timers/promises'
import type { z } from 'zod'
import { GalleyError, type FieldError } from '../../common/errors.js'
import { checkLimit, type Limits } from '../../common/limits.js'
import { isFields, type Fields } from './json.js'

const MAX_ERRORS = 20
/** Longer lists are validated a slice at a time, which bounds both the issues held and the time others wait. */
const SLICE = 2000

/** The lists that have no length in their schemas, because a setting limits them. */
const LIST_LIMITS = new Map<string, keyof Limits>([
  ['folds', 'folds'],
  ['lines', 'folds'],
  ['spans', 'spans'],
  ...['positions', 'ranges', 'points', 'moves', 'edits', 'selections', 'highlightLines', 'toggleFolds'].map(
    (name): [string, keyof Limits] => [name, 'queries'],
  ),
])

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

async function validateInSlices<Output>(
  schema: z.ZodType<Output>,
  fields: Fields,
  lists: LongList[],
  prefix: string[],
): Promise<Output> {
  const longest = Math.max(...lists.map((list) => list.items.length))
  const outputs = lists.map((): unknown[] => [])
  for (let from = 0; ; from += SLICE) {
    for (const { path, items } of lists) parentOf(fields, path)[path[path.length - 1]] = items.slice(from, from + SLICE)
    const result = schema.safeParse(fields)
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
    await nextTurn()
  }
}

/** Checks the lengths of lists, then the schema. It may change `fields`. `prefix` leads the path of each error. */
export function validate<Output>(
  schema: z.ZodType<Output>,
  fields: Fields,
  limits: Limits,
  prefix: string[] = [],
): Output | Promise<Output> {
  const long: LongList[] = []
  checkLists(fields, limits, [], long)
  checkLimit(limits, 'queries', lengthOf(fields.positions) + lengthOf(fields.ranges), 'Positions and ranges add up.')
  if (long.length > 0) return validateInSlices(schema, fields, long, prefix)
  const result = schema.safeParse(fields)
  if (!result.success) throw invalidRequest(result.error, (path) => [...prefix, ...path])
  return result.data
}
