// Decides where each input's image goes, and in which format.
import { existsSync, statSync } from 'node:fs'
import path from 'node:path'
import type { ImageOptions } from '../contract/requests.js'
import { UsageError } from './usage-error.js'

/** Stands for standard input, or standard output. */
export const STANDARD = '-'

export type Format = NonNullable<ImageOptions['format']>

const FORMATS: Partial<Record<string, Format>> = {
  '.png': 'png',
  '.svg': 'svg',
  '.webp': 'webp',
  '.jpg': 'jpeg',
  '.jpeg': 'jpeg',
}

interface Task {
  input: string
  output: string
}

export interface Plan {
  format: Format
  tasks: Task[]
}

const formatOf = (file: string): Format | undefined => FORMATS[path.extname(file).toLowerCase()]

function isFolder(output: string): boolean {
  if (output === STANDARD) return false
  return output.endsWith('/') || output.endsWith(path.sep) || (existsSync(output) && statSync(output).isDirectory())
}

function planOne(input: string, output: string, asked?: Format): Plan {
  const implied = output === STANDARD ? (asked ?? 'png') : formatOf(output)
  const format = asked ?? implied
  if (!format)
    throw new UsageError(`End ${output} in .png, .svg, .webp or .jpg, or in / for a folder, or give --format.`)
  if (implied && implied !== format)
    throw new UsageError(`--format is ${format}, but ${output} is named as ${implied}.`)
  return { format, tasks: [{ input, output }] }
}

/** Each file's path below the folder that all share. Where they share none, a Windows drive becomes a folder. */
export function pathsBelowShared(files: string[], { sep } = path): string[][] {
  const paths = files.map((file) => file.split(sep))
  for (const parts of paths) parts[0] = parts[0].replace(':', '').toUpperCase()
  let shared = 0
  while (paths.every((parts) => shared < parts.length - 1 && parts[shared] === paths[0][shared])) shared++
  return paths.map((parts) => parts.slice(shared).filter(Boolean))
}

/** Each image keeps its input's whole name, and its path below the folder that all share, so that no two collide. */
function planFolder(inputs: string[], folder: string, format: Format = 'png'): Plan {
  const files = new Map(inputs.map((input) => [path.resolve(input), input]))
  const paths = pathsBelowShared([...files.keys()])
  const tasks = [...files.values()].map((input, index) => ({
    input,
    output: `${path.join(folder, ...paths[index])}.${format}`,
  }))
  return { format, tasks }
}

export function planTasks(given: string[], output: string | undefined, format?: Format): Plan {
  const inputs = given.length > 0 ? given : [STANDARD]
  if (inputs.includes(STANDARD)) {
    if (inputs.length > 1) throw new UsageError('Standard input (-) cannot be one of several files.')
    if (output && isFolder(output)) throw new UsageError('Standard input has no name, so give -o a file, not a folder.')
    return planOne(STANDARD, output ?? STANDARD, format)
  }
  if (output === undefined || isFolder(output)) return planFolder(inputs, output ?? '.', format)
  if (inputs.length === 1) return planOne(inputs[0], output, format)
  if (output === STANDARD || formatOf(output)) throw new UsageError('With several files, give -o a folder.')
  return planFolder(inputs, output, format)
}
