// Before anything is warm: one run of the command, and the first files after a start.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { measureInk } from '../harness/checks.js'
import { post } from '../harness/drive.js'
import { figure, median } from '../harness/figures.js'
import { withGalley, withPeer } from '../harness/servers.js'
import { codePages } from '../texts/code.js'
import { SHIKI_SERVER } from './comparisons.js'

const COMMAND_RUNS = 9
const STARTS = 3
const FIRST_FILES = 170

const script = (file) => fileURLToPath(new URL(file, import.meta.url))

const row = (title, against, [ours, theirs], floor, goal) => ({
  title,
  against,
  ours: figure(ours, ' ms'),
  theirs: figure(theirs, ' ms'),
  ratio: theirs / ours,
  floor,
  goal,
})

/** Gives each contender's median, of runs that they make in turns. */
async function inTurns(count, contenders) {
  const runs = contenders.map(() => [])
  for (let turn = 0; turn < count; turn++) for (const [at, run] of contenders.entries()) runs[at].push(await run())
  return (read = (value) => value) => runs.map((values) => median(values.map(read)))
}

export async function command() {
  const folder = mkdtempSync(path.join(tmpdir(), 'galley-bench-'))
  const [input, output] = ['page.js', 'page.png'].map((name) => path.join(folder, name))
  writeFileSync(input, codePages('javascript', 27)[0])
  const timed = (args) => async () => {
    rmSync(output, { force: true })
    const startedAt = performance.now()
    execFileSync(process.execPath, args)
    const ms = performance.now() - startedAt
    await measureInk(readFileSync(output), 800, 600)
    return ms
  }
  const size = ['--width=800', '--wrap=none', '--padding=12', '--set=viewport.height=600']
  const medians = await inTurns(COMMAND_RUNS, [
    timed([script('../../dist/src/cli/main.js'), 'render', input, '-q', '-o', output, ...size]),
    timed([script('../peers/command.js'), input, output]),
  ]).finally(() => rmSync(folder, { recursive: true }))
  return [row('`galley render` of one page, whole process', 'a Shiki and takumi script', medians(), 1, 2)]
}

export async function firstFiles({ workloads: { languages: workload } }) {
  async function send({ origin }) {
    const nextBody = workload.bodies()
    const [times, replies] = [[], []]
    while (times.length < FIRST_FILES) {
      const [body, sentAt] = [nextBody(), performance.now()]
      replies.push(await post(origin, workload.path, body))
      times.push(performance.now() - sentAt)
    }
    for (const reply of replies.slice(0, 10)) await workload.check(reply)
    return times
  }
  const medians = await inTurns(STARTS, [() => withGalley({}, send), () => withPeer(SHIKI_SERVER, send)])
  const [totals, slowest] = [medians((times) => times.reduce((a, b) => a + b)), medians((times) => Math.max(...times))]
  return [
    row(`the first ${FIRST_FILES} files after a start`, 'Shiki with takumi', totals, 2, 4),
    row('the slowest of those files', 'Shiki with takumi', slowest, 1, 2),
  ]
}
