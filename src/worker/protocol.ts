// What the pool and an engine process say to each other, and how it is written on the two pipes between them.
//
// Node's own channel costs more for each message than a small layout does, and copies a large one several times.
// Here a frame is three lengths and then three parts. An answer's body is one of them, and reaches the client as it is.
import { deserialize, serialize } from 'node:v8'
import type { ErrorCode, FieldError } from '../common/errors.js'
import type { Cold, EngineSettings, Job, JobResult } from '../engine/jobs.js'

/** Instructions come on standard input. Answers have a pipe of their own, which no library will print to. */
export const ANSWER_FD = 3

export interface Order {
  job: Job
  /** The revision that the job's history starts from, if that history has no snapshot. */
  since?: string
}

/** First the settings. Then more jobs, or word that so many of the latest have gone to another engine. */
export type Instruction = { settings: EngineSettings } | Order[] | { withdraw: number }

export type Greeting = { fontsFingerprint: string } | { failure: string }

export type Answer =
  | { result: JobResult | Cold }
  | { refusal: { code: ErrorCode; detail: string; errors?: FieldError[] } }
  | { fault: { name: string; message: string; stack?: string } }
  | { skipped: true }

type Parts = [head: Buffer, body: Buffer, entry: Buffer]

const LENGTHS_BYTES = 12
/** A longer part is written from where it lies, and not copied beside the others. */
const MAX_COPIED_BYTES = 16 * 1024

function frameOf(parts: (string | Uint8Array)[]): Uint8Array[] {
  const lengths = parts.map((part) => Buffer.byteLength(part))
  const total = lengths[0] + lengths[1] + lengths[2]
  const isCopied = total <= MAX_COPIED_BYTES
  const frame = Buffer.allocUnsafe(LENGTHS_BYTES + (isCopied ? total : 0))
  lengths.forEach((length, index) => frame.writeUInt32LE(length, 4 * index))
  if (!isCopied) return [frame, ...parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part))]
  let at = LENGTHS_BYTES
  parts.forEach((part, index) => {
    if (typeof part !== 'string') frame.set(part, at)
    else if (part !== '') frame.write(part, at)
    at += lengths[index]
  })
  return [frame]
}

/** Where an order's text is bytes: the object that holds them, and their name in it. */
function bytesIn({ job }: Order): [Record<string, Uint8Array>, string] | undefined {
  if (!('source' in job)) return undefined
  const name = 'quotedText' in job.source ? 'quotedText' : 'file' in job.source ? 'file' : undefined
  return name && [job.source as Record<string, Uint8Array>, name]
}

/** A text that is bytes is the body of a frame of its own, since serialising would copy it twice. */
export function writeInstruction(instruction: Instruction): Uint8Array[] {
  if (!Array.isArray(instruction) || !instruction.some(bytesIn)) return frameOf([serialize(instruction), '', ''])
  return instruction.flatMap((order) => {
    const [source, name] = bytesIn(order) ?? []
    if (!source || !name) return writeInstruction([order])
    const job = { ...order.job, source: { ...source, [name]: null } }
    return frameOf([serialize([{ ...order, job }]), source[name], ''])
  })
}

export function readInstruction([head, body]: Parts): Instruction {
  const instruction = deserialize(head) as Instruction
  const place = Array.isArray(instruction) ? bytesIn(instruction[0]) : undefined
  if (place) place[0][place[1]] = body
  return instruction
}

export function writeAnswer(answer: Greeting | Answer): Uint8Array[] {
  if (!('result' in answer) || 'cold' in answer.result) return frameOf([JSON.stringify(answer), '', ''])
  const { body, entry = '' } = answer.result
  return frameOf([JSON.stringify({ result: { ...answer.result, body: '', entry: undefined } }), body, entry])
}

export function readAnswer([head, body, entry]: Parts): Greeting | Answer {
  const answer = JSON.parse(head.toString()) as Greeting | Answer
  if ('result' in answer && !('cold' in answer.result)) {
    answer.result.body = body
    if (entry.length > 0) answer.result.entry = entry.toString()
  }
  return answer
}

/** Gives the listener for a pipe's chunks, which calls `onFrame` with each whole frame. */
export function frameReader(onFrame: (parts: Parts) => void): (chunk: Buffer) => void {
  const waiting: Buffer[] = []
  let missing = 0
  return (chunk) => {
    missing -= chunk.length
    waiting.push(chunk)
    if (missing > 0) return
    const bytes = waiting.length === 1 ? chunk : Buffer.concat(waiting)
    waiting.length = 0
    let at = 0
    for (;;) {
      const headAt = at + LENGTHS_BYTES
      missing = headAt - bytes.length
      if (missing > 0) break
      const bodyAt = headAt + bytes.readUInt32LE(at)
      const entryAt = bodyAt + bytes.readUInt32LE(at + 4)
      const end = entryAt + bytes.readUInt32LE(at + 8)
      missing = end - bytes.length
      if (missing > 0) break
      onFrame([bytes.subarray(headAt, bodyAt), bytes.subarray(bodyAt, entryAt), bytes.subarray(entryAt, end)])
      at = end
    }
    if (at < bytes.length) waiting.push(bytes.subarray(at))
  }
}
