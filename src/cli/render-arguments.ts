// Reads and checks the command line of `galley render`, before any engine is started.
import { parseArgs } from 'node:util'
import { z } from 'zod'
import { GalleyError, type FieldError } from '../common/errors.js'
import type { Limits } from '../common/limits.js'
import { renderOptions, thumbnailOptions } from '../contract/requests.js'
import { parseQuery } from '../server/intake/query.js'
import { type Fields, validate } from '../contract/validate.js'
import { FLAGS, toPair } from './flags.js'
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
}

function splitAssignment(text: string): [string, string] {
  const [, field, value] = /^([^=]+)=(.*)$/s.exec(text) ?? []
  if (!field) throw new UsageError(`--set: Give FIELD=VALUE, not "${text}"`)
  return [field, value]
}

/** Names the flag that was typed, where the API would name its field. */
function describeFault({ path, message }: FieldError, given: string[]): string {
  const flag = given.find((name) => FLAGS[name].field === path.split('.')[0])
  return `${flag ? `--${flag}` : `--set ${path}`}: ${message}`
}

/** Gives nothing if help was asked for. */
export async function readRenderArguments(args: string[], limits: Limits): Promise<RenderArguments | undefined> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true })
  const { output, set = [], quiet = false, help, ...flags } = values
  if (help) return undefined
  const route = 'thumbnail' in flags ? 'thumbnail' : 'render'
  if ('fit' in flags && route === 'render') throw new UsageError('--fit: Give it only with --thumbnail')
  const pairs = Object.entries(flags).map(([name, value]) => toPair(name, String(value)))
  try {
    const fields = parseQuery([...pairs, ...set.map(splitAssignment)], SCHEMAS[route])
    await validate<unknown>(SCHEMAS[route], structuredClone(fields), limits)
    return { inputs: positionals, output, isQuiet: quiet, route, fields }
  } catch (error) {
    if (!(error instanceof GalleyError)) throw error
    const faults = error.errors?.map((fault) => describeFault(fault, Object.keys(flags)))
    throw new UsageError(faults?.join('\n') ?? error.message)
  }
}
