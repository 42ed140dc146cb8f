// Measures one shape at one size and prints the figures as JSON. A process of its own gives it a peak of its own.
import { median } from '../harness/figures.js'
import { startEngine, timeJobs } from './engine.js'
import { SHAPES } from './shapes.js'

const WARM_UP = { size: 1000, rounds: 5 }
const ROUNDS = { least: 3, most: 15, enoughMs: 1500 }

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
const deadline = performance.now() + ROUNDS.enoughMs
while (times.length < ROUNDS.least || (times.length < ROUNDS.most && performance.now() < deadline)) {
  times.push(await timeJobs(engine, jobs))
}
console.log(JSON.stringify({ ms: median(times), megabytes }))
