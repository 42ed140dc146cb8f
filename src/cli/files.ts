import { createReadStream, fstatSync, mkdirSync, statSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { checkLimit, type Limits } from '../common/limits.js'
import { STANDARD } from './plan.js'

/** Stops at the limit, so that an endless input cannot fill the memory. */
export async function readInput(input: string, limits: Limits): Promise<Buffer> {
  const chunks: Buffer[] = []
  let length = 0
  for await (const chunk of (input === STANDARD ? process.stdin : createReadStream(input)) as AsyncIterable<Buffer>) {
    checkLimit(limits, 'bodyBytes', (length += chunk.length))
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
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
    // Synchronous, so that no other task comes between the check and the write.
    const reason = this.kept.get(identityOf(output) ?? '')
    if (reason) throw new Error(`${output} is ${reason}, and is not overwritten.`)
    mkdirSync(path.dirname(output), { recursive: true })
    writeFileSync(output, bytes)
    this.keep(output, 'the image of another input')
  }

  private keep(file: string, reason: string): void {
    const identity = identityOf(file)
    if (identity) this.kept.set(identity, reason)
  }
}
