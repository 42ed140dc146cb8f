// Reads and checks the command line of `galley render`, before the engine is loaded.
import { parseArgs } from 'node:util'
import * as z from 'zod'
import { GalleyError, type FieldError } from '../common/errors.js'
import type { Limits } from '../common/limits.js'
import { font } from '../contract/font.js'
import { renderOptions, thumbnailOptions } from '../contract/requests.js'
import { parseQuery } from '../server/intake/query.js'
import { isFields, validate, type Fields } from '../contract/validate.js'
import type { ViewOptions } from '../contract/view-options.js'
import { FLAGS, PREVIEWS, toPair } from './flags.js'
import { UsageError } from './usage-error.js'

const charset = z.string().optional()
const SCHEMAS = { render: renderOptions.extend({ charset }), thumbnail: thumbnailOptions.extend({ charset }) }

const OPTIONS = {
  ...Object.fromEntries(
    Object.entries(FLAGS).map(([name, { value, short }]) => [
      name,
      { type: value ? 'string' : 'boolean', ...(short && { short }) } as const,
    ]),
  ),
  output: { type: 'string', short: 'o' },
  'font-file': { type: 'string', multiple: true },
  set: { type: 'string', multiple: true },
  quiet: { type: 'boolean', short: 'q' },
  help: { type: 'boolean', short: 'h' },
} as const

export interface RenderArguments {
  inputs: string[]
  output?: string
  isQuiet: boolean
  route: keyof typeof SCHEMAS
  fields: Fields
  fontFiles: string[]
  namesFamily: boolean
  fontSize: number
}

const DEFAULT_FONT_SIZE = 14

/** Joins to their flags the values that `parseArgs` would not take: a negative number, and that of a bare `--preview`. */
function withJoinedValues(args: string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length
  const joined: string[] = []
  for (let at = 0; at < end; at++) {
    const [arg, next = ''] = args.slice(at, at + 2)
    if (arg === '--preview') joined.push(`${arg}=${PREVIEWS.includes(next) ? args[++at] : 'auto'}`)
    else joined.push(/^--[\w-]+$/.test(arg) && /^-\.?\d/.test(next) ? `${arg}=${args[++at]}` : arg)
  }
  return [...joined, ...args.slice(end)]
}

/** A field cannot be given whole and in parts, so `frame` gives way to its parts, and a font's shorthand becomes parts. */
function withoutWholes(pairs: [string, string][]): [string, string][] {
  const hasParts = (field: string): boolean => pairs.some(([name]) => name.startsWith(`${field}.`))
  return pairs.flatMap(([name, value]): [string, string][] => {
    if (name === 'frame' && hasParts(name)) return []
    const parsed = name === 'font' && hasParts(name) ? font.safeParse(value) : undefined
    if (!parsed) return [[name, value]]
    if (!parsed.data) throw new UsageError(`--font: ${parsed.error.issues[0].message}`)
    const { family, size, weight, style, stretch, smallCaps, lineHeight } = parsed.data
    const parts = Object.entries({ family, size, weight, style, stretch, smallCaps }).filter(([, part]) => part)
    const height: [string, string][] =
      lineHeight && !pairs.some(([name]) => name === 'lineHeight') ? [['lineHeight', `${lineHeight}`]] : []
    return [
      ...parts.map(([part, given]): [string, string] => [
        `font.${part}`,
        typeof given === 'string' ? given : JSON.stringify(given),
      ]),
      ...height,
    ]
  })
}

function splitAssignment(text: string): [string, string] {
  const [, field, value] = /^([^=]+)=(.*)$/s.exec(text) ?? []
  if (!field) throw new UsageError(`--set: Give FIELD=VALUE, not "${text}"`)
  return [field, value]
}

/** Names the flag that was typed, where the API would name its field. */
function describeFault({ path, message }: FieldError, given: string[]): string {
  const flag = given.findLast((name) => `${path}.`.startsWith(`${FLAGS[name].field}.`))
  if (!flag && path === 'fitText.height') return '--fit-text: Give it with --min-size and --max-size'
  return `${flag ? `--${flag}` : `--set ${path}`}: ${message}`
}

/** Gives nothing if help was asked for. */
export async function readRenderArguments(args: string[], limits: Limits): Promise<RenderArguments | undefined> {
  const { values, positionals } = parseArgs({ args: withJoinedValues(args), options: OPTIONS, allowPositionals: true })
  const { output, set = [], quiet = false, help, 'font-file': fontFiles = [], ...flags } = values
  if (help) return undefined
  const route = 'thumbnail' in flags ? 'thumbnail' : 'render'
  if ('fit' in flags && route === 'render') throw new UsageError('--fit: Give it only with --thumbnail')
  const pairs = Object.entries(flags).map(([name, value]) => toPair(name, String(value)))
  const framing = Object.keys(flags).find((name) => FLAGS[name].field.startsWith('frame'))
  if (framing && route === 'thumbnail') throw new UsageError(`--${framing}: A thumbnail has no frame`)
  try {
    const fields = parseQuery(withoutWholes([...pairs, ...set.map(splitAssignment)]), SCHEMAS[route])
    const options = await validate<ViewOptions>(SCHEMAS[route], structuredClone(fields), limits)
    const namesFamily = isFields(fields.font) ? 'family' in fields.font : 'font' in fields
    const fontSize = options.font?.size ?? DEFAULT_FONT_SIZE
    return { inputs: positionals, output, isQuiet: quiet, route, fields, fontFiles, namesFamily, fontSize }
  } catch (error) {
    if (!(error instanceof GalleyError)) throw error
    const faults = error.errors?.map((fault) => describeFault(fault, Object.keys(flags)))
    throw new UsageError(faults?.join('\n') ?? error.message)
  }
}
