// Options from a query string. Every value arrives as text, and the schema tells what it was meant to be.
import * as z from 'zod'
import { invalidField } from '../../common/errors.js'
import { isFields, type Fields } from '../../contract/validate.js'

type Shape = z.core.JSONSchema.JSONSchema

const MAX_NESTING = 4
const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i
const BOOLEANS = new Map(Object.entries({ '': true, true: true, 1: true, false: false, 0: false }))
const shapes = new WeakMap<z.ZodType, Shape>()

function shapeOf(schema: z.ZodType): Shape {
  const shape = shapes.get(schema) ?? z.toJSONSchema(schema, { io: 'input' })
  shapes.set(schema, shape)
  return shape
}

function alternativesOf(shape: Shape): Shape[] {
  return shape.anyOf?.flatMap(alternativesOf) ?? [shape]
}

/** Each form that the field at `path` may take. None, if there is no such field. */
function formsAt(root: Shape, path: string[]): Shape[] {
  const fieldOf = ({ properties = {}, additionalProperties }: Shape, key: string): Shape[] => {
    const field = Object.hasOwn(properties, key) ? properties[key] : additionalProperties
    return typeof field === 'object' ? alternativesOf(field) : []
  }
  return path.reduce((forms, key) => forms.flatMap((form) => fieldOf(form, key)), [root])
}

/** What fits no form stays text, for validation to name. */
function coerce(name: string, text: string, forms: Shape[]): unknown {
  const takes = (...types: string[]): boolean =>
    forms.some(({ type }) => [type].flat().some((t) => types.includes(`${t}`)))
  if (takes('number', 'integer') && NUMBER.test(text)) return Number(text)
  if (takes('boolean') && BOOLEANS.has(text)) return BOOLEANS.get(text)
  if (!takes('array', 'object') || !/^\s*[[{]/.test(text)) return text
  try {
    return JSON.parse(text)
  } catch {
    throw invalidField(name, 'Not valid JSON')
  }
}

function place(options: Fields, path: string[], value: unknown): void {
  const twice = (): Error => invalidField(path.join('.'), 'Given more than once')
  let parent = options
  for (const key of path.slice(0, -1)) {
    if (!Object.hasOwn(parent, key)) parent[key] = {}
    const child = parent[key]
    if (!isFields(child)) throw twice()
    parent = child
  }
  const last = path[path.length - 1]
  if (Object.hasOwn(parent, last)) throw twice()
  parent[last] = value
}

/** Builds the object that a JSON body would have been: dots nest, and lists and objects are written as JSON. */
export function parseQuery(pairs: Iterable<[string, string]>, schema: z.ZodType): Fields {
  const options: Fields = {}
  for (const [name, text] of pairs) {
    const path = name.split('.')
    if (path.length > MAX_NESTING || path.includes('__proto__')) throw invalidField(name.slice(0, 64), 'Unknown field')
    place(options, path, coerce(name, text, formsAt(shapeOf(schema), path)))
  }
  return options
}

/** The inverse of `parseQuery`. */
export function formatQuery(options: Fields): URLSearchParams {
  const textOf = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value))
  return new URLSearchParams(Object.entries(options).map(([name, value]): [string, string] => [name, textOf(value)]))
}

export function queryOf(url: string): URLSearchParams {
  const mark = url.indexOf('?')
  return new URLSearchParams(mark < 0 ? '' : url.slice(mark))
}

/** Where both have a field, `over` wins, down to the fields of nested objects. */
export function mergeFields(under: Fields, over: Fields): Fields {
  const merged = { ...under, ...over }
  for (const [key, value] of Object.entries(under)) {
    if (isFields(value) && Object.hasOwn(over, key) && isFields(over[key])) merged[key] = mergeFields(value, over[key])
  }
  return merged
}
