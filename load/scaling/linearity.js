// Ten times the input should cost about ten times as much. Quadratic work would cost a hundred times.
import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { fail } from '../harness/command.js'
import { figure, printTable } from '../harness/figures.js'
import { SHAPES } from './shapes.js'
import { judged } from '../harness/verdict.js'

const SCRIPT = fileURLToPath(new URL('measure-shape.js', import.meta.url))
const TIMEOUT_MS = 60_000
/** Leaves room for the garbage collector and the processor's caches, which favour the smaller input. */
const BOUND = 20
/** Less growth than this may fit in pages that the process already has, so it is rounded up. */
const LEAST_MEGABYTES = 8

function measure(name, size) {
  const options = { encoding: 'utf8', timeout: TIMEOUT_MS, stdio: ['ignore', 'pipe', 'inherit'] }
  const { status, stdout, error } = spawnSync(process.execPath, ['--expose-gc', SCRIPT, name, size], options)
  if (status !== 0)
    throw new Error(error?.code === 'ETIMEDOUT' ? `over ${TIMEOUT_MS / 1000} s at ${size}` : `failed at ${size}`)
  return JSON.parse(stdout)
}

function compareSizes(name, { size, unit }) {
  const [small, large] = [measure(name, size / 10), measure(name, size)]
  const time = large.ms / small.ms
  const memory = large.megabytes / Math.max(small.megabytes, LEAST_MEGABYTES)
  return {
    'full size': `${figure(size)} ${unit}s`,
    'CPU ms': `${figure(small.ms)} → ${figure(large.ms)}`,
    'µs each': figure((1000 * large.ms) / size),
    time: figure(time, '×'),
    'peak MB added': `${figure(small.megabytes)} → ${figure(large.megabytes)}`,
    memory: figure(memory, '×'),
    'at most': `${BOUND}×`,
    verdict: judged(name, Math.max(time, memory), BOUND),
  }
}

export function linearity(names) {
  const rows = names.map((name) => {
    console.error(`Measuring ${name}`)
    try {
      return { case: name, ...compareSizes(name, SHAPES[name]) }
    } catch (error) {
      fail(`${name}: ${error.message}`)
      return { case: name, verdict: `MISSED: ${error.message}` }
    }
  })
  printTable('A tenth of the input against all of it: layout, hit test and render, or the operation named', rows)
}
