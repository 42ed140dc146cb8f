import { createReadStream, existsSync, fstatSync, mkdirSync, statSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { checkLimit, type Limits } from '../common/limits.js'
import { STANDARD } from './plan.js'

const READ_FAULTS: Partial<Record<string, string>> = {
  ENOENT: 'There is no such file.',
  ENOTDIR: 'There is no such file.',
  EISDIR: 'It is a folder. Name the files in it, as with FOLDER/*.',
  EACCES: 'You are not allowed to read it.',
  EPERM: 'You are not allowed to read it.',
}

const WRITE_FAULTS: Partial<Record<string, string>> = {
  EISDIR: 'it is a folder',
  ENOTDIR: 'a file is where its folder should be',
  EEXIST: 'a file is where its folder should be',
  EACCES: 'you are not allowed to',
  EPERM: 'you are not allowed to',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
}

/** Stops at the limit, so that an endless input cannot fill the memory. */
export async function readInput(input: string, limits: Limits, limit: keyof Limits): Promise<Buffer> {
  const chunks: Buffer[] = []
  let length = 0
  try {
    for await (const chunk of (input === STANDARD ? process.stdin : createReadStream(input)) as AsyncIterable<Buffer>) {
      checkLimit(limits, limit, (length += chunk.length))
      chunks.push(chunk)
    }
  } catch (error) {
    const sentence = READ_FAULTS[(error as NodeJS.ErrnoException).code ?? '']
    throw sentence ? new Error(sentence, { cause: error }) : error
  }
  return Buffer.concat(chunks)
}

/** A name that no file in the current folder has: `stem.png`, `stem-2.png` and so on. */
export function unusedName(stem: string, extension: string): string {
  let name = `${stem}.${extension}`
  for (let count = 2; existsSync(name); count++) name = `${stem}-${count}.${extension}`
  return name
}

/** The same for every name and link of a file. Nothing, for what is not a regular file. */
function identityOf(file: string): string | undefined {
  try {
    const stats = file === STANDARD ? fstatSync(0, { bigint: true }) : statSync(file, { bigint: true })
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined
  } catch {
    return undefined
  }
}

/** Writes images, but never over an input or over one that it wrote before. */
export class ImageWriter {
  private readonly kept = new Map<string, string>()

  constructor(inputs: string[]) {
    for (const input of inputs) this.keep(input, 'an input')
  }

  async write(output: string, bytes: Uint8Array): Promise<void> {
    if (output === STANDARD) return pipeline(Readable.from([bytes]), process.stdout)
    const reason = this.kept.get(identityOf(output) ?? '')
    if (reason) throw new Error(`${output} is ${reason}, and is not overwritten.`)
    try {
      mkdirSync(path.dirname(output), { recursive: true })
      writeFileSync(output, bytes)
    } catch (error) {
      const cause = WRITE_FAULTS[(error as NodeJS.ErrnoException).code ?? '']
      throw cause ? new Error(`${output} cannot be written: ${cause}.`, { cause: error }) : error
    }
    this.keep(output, 'the image of another input')
  }

  private keep(file: string, reason: string): void {
    const identity = identityOf(file)
    if (identity) this.kept.set(identity, reason)
  }
}
