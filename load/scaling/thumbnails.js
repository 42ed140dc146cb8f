// A thumbnail shows the top of a text, so what lies below should cost nothing.
import { printTable } from '../harness/figures.js'
import { jobOf, startEngine, timeJobs } from './engine.js'
import { codeOfLength, minifiedOfLength } from './inputs.js'
import { compareInTurns } from './verdict.js'

const LENGTHS = [10_000, 10_000_000]
const ROUNDS = 60
const BOUND = 2

export async function thumbnails() {
  const engine = await startEngine()
  const rows = []
  for (const [name, write] of Object.entries({
    'ordinary code': codeOfLength,
    'one minified line': minifiedOfLength,
  })) {
    const jobs = LENGTHS.map((length) => jobOf('thumbnail', { text: write(length) }, { language: 'javascript' }))
    const timers = jobs.map((job) => () => timeJobs(engine, [job]))
    rows.push(await compareInTurns(name, timers, ROUNDS, BOUND))
  }
  printTable('A thumbnail, once the text is decoded: 10 KB against 10 MB', rows)
}
