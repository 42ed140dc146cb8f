// A thumbnail shows the top of a text, so what lies below should cost nothing.
import { printTable } from '../harness/figures.js'
import { jobOf, startEngine, timeJobs } from './engine.js'
import { codeOfLength, minifiedOfLength, repeatTo } from './inputs.js'
import { compareInTurns } from '../harness/verdict.js'

const LENGTHS = [10_000, 10_000_000]
const ROUNDS = 60
const BOUND = 2

const repeated = (pattern) => (length) => repeatTo(pattern, length)
const KINDS = {
  'ordinary code': [codeOfLength, { language: 'javascript' }],
  'one minified line': [minifiedOfLength, { language: 'javascript' }],
  'a coloured log': [repeated('\x1b[32m12:00:01\x1b[0m Served a request\n'), { preview: 'terminal' }],
  'a table': [repeated('Oslo,"cold, dry",-3.5\n'), { preview: 'table' }],
  Markdown: [repeated('## Notes\n\nSome *plain* words.\n\n'), { preview: 'markdown' }],
}

export async function thumbnails() {
  const engine = await startEngine()
  const rows = []
  for (const [name, [write, options]] of Object.entries(KINDS)) {
    const jobs = LENGTHS.map((length) => jobOf('thumbnail', { text: write(length) }, options))
    const timers = jobs.map((job) => () => timeJobs(engine, [job]))
    rows.push(await compareInTurns(name, timers, ROUNDS, BOUND))
  }
  printTable('A thumbnail, once the text is decoded: 10 KB against 10 MB', rows)
}
