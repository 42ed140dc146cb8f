// Measures one shape at one size and prints the figures as JSON. A process of its own gives it a peak of its own.
import { median } from '../harness/figures.js'
import { startEngine, timeJobs } from './engine.js'
import { SHAPES } from './shapes.js'

const WARM_UP = { size: 1000, rounds: 5 }
const MAX_ROUNDS = 15
const ENOUGH_MS = 2000

/** Processor time, because the two sizes run apart and the machine may be busier during one. */
async function cpuMsOf(engine, jobs) {
  const before = process.cpuUsage()
  await timeJobs(engine, jobs)
  const { user, system } = process.cpuUsage(before)
  return (user + system) / 1000
}

const { jobs: jobsOf } = SHAPES[process.argv[2]]
const engine = await startEngine()
const warmUpJobs = jobsOf(WARM_UP.size)
for (let round = 0; round < WARM_UP.rounds; round++) await timeJobs(engine, warmUpJobs)

const jobs = jobsOf(Number(process.argv[3]))
globalThis.gc()
const restingBytes = process.memoryUsage.rss()
await timeJobs(engine, jobs)
const megabytes = (1024 * process.resourceUsage().maxRSS - restingBytes) / 1e6

const times = []
const deadline = performance.now() + ENOUGH_MS
while (times.length < MAX_ROUNDS && performance.now() < deadline) times.push(await cpuMsOf(engine, jobs))
console.log(JSON.stringify({ ms: median(times), megabytes }))
