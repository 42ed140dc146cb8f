// Stands in for the engine. It misbehaves as the text tells it to, and otherwise replies with the job that it was given.
import { setTimeout as sleep } from 'node:timers/promises'
import { existsSync, writeFileSync } from 'node:fs'

const ACTS = {
  crash: () => process.kill(process.pid, 'SIGKILL'),
  hang(signalFile) {
    if (signalFile) writeFileSync(signalFile, String(process.pid))
    for (;;);
  },
  hog() {
    for (const kept = []; ;) kept.push(new Array(100_000).fill(kept.length))
  },
  throw(message) {
    throw new TypeError(`Cannot read ${message}`)
  },
  /** Creates `<gate>.reached`, and holds the engine until the file `gate` exists. */
  async wait(gate) {
    writeFileSync(`${gate}.reached`, String(process.pid))
    while (!existsSync(gate)) await sleep(5)
  },
  pad: (length) => ' '.repeat(Number(length)),
}

export class Engine {
  fontsFingerprint = 'fake'
  jobCount = 0

  static async start({ fontsDir }) {
    if (fontsDir && !existsSync(fontsDir)) throw new Error(`No such folder: ${fontsDir}`)
    return new Engine()
  }

  async run({ operation, source = {}, request, warnings = [] }) {
    const { quotedText, file, charset } = source
    const text = quotedText ? JSON.parse(Buffer.from(quotedText)) : source.text
    const [act, argument] = text?.split(' ', 2) ?? []
    const padding = Object.hasOwn(ACTS, act) ? await ACTS[act](argument) : undefined
    const echo = { operation, request, warnings, charset, length: (text ?? file)?.length, text: text?.slice(0, 100) }
    const body = JSON.stringify({ ...echo, pid: process.pid, jobCount: ++this.jobCount, padding })
    return { body, contentType: 'application/json', warnings, stages: { layout: 0.01 }, caches: { words: [1, 0] } }
  }
}

export const runJob = (engine, job) => engine.run(job)
