import { availableParallelism } from 'node:os'
import { setTimeout as sleep } from 'node:timers/promises'
import { fail } from '../harness/command.js'
import { figure, median, printTable } from '../harness/figures.js'
import { withGalley } from '../harness/servers.js'
import { seeded } from '../texts/random.js'
import { SoakTraffic } from './soak-traffic.js'

const PERIODS = 10
const SAMPLES_PER_PERIOD = 12
const COMPARED_PERIODS = 3
const ALLOWED_GROWTH = { share: 0.05, megabytes: 8 }

/** At their defaults, stored documents would take far longer than the run to reach their bounds. */
const SETTINGS = { GALLEY_DOCUMENT_TTL_SECONDS: 60, GALLEY_WARM_BYTES: 32 * 1024 * 1024 }

const nameOf = (index) => (index === 0 ? 'server' : `engine ${index}`)

/** Each sample lists the processes. Medians see through the saw-tooth of garbage collection. */
const typicalMegabytes = (samples, index) => median(samples.map((processes) => processes[index]?.megabytes))

async function watchMemory(server, traffic, seconds) {
  const samples = []
  const startedAt = performance.now()
  for (let period = 1; period <= PERIODS; period++) {
    while (samples.length < period * SAMPLES_PER_PERIOD) {
      const dueAt = startedAt + (1000 * seconds * (samples.length + 1)) / (PERIODS * SAMPLES_PER_PERIOD)
      await sleep(Math.max(0, dueAt - performance.now()))
      samples.push(server.memory())
    }
    const latest = samples.slice(-SAMPLES_PER_PERIOD)
    const sizes = latest[0].map((_, index) => `${nameOf(index)} ${figure(typicalMegabytes(latest, index), ' MB')}`)
    console.log(
      `minute ${figure((period * seconds) / PERIODS / 60)}: ${sizes.join(', ')}; ${figure(traffic.answered)} requests`,
    )
  }
  return samples
}

function judge(samples) {
  const count = COMPARED_PERIODS * SAMPLES_PER_PERIOD
  const rows = samples[0].map(({ pid }, index) => {
    const before = typicalMegabytes(samples.slice(-2 * count, -count), index)
    const after = typicalMegabytes(samples.slice(-count), index)
    const allowed = Math.max(ALLOWED_GROWTH.megabytes, ALLOWED_GROWTH.share * before)
    // A replaced engine starts small again, which would pass for levelling off.
    const survived = samples.at(-1).some((each) => each.pid === pid)
    const fault = !survived ? 'was replaced' : after - before > allowed ? 'did not level off' : undefined
    if (fault) fail(`soak: ${nameOf(index)} ${fault}`)
    return {
      process: nameOf(index),
      'before, MB': figure(before),
      'at the end, MB': figure(after),
      'growth allowed, MB': figure(allowed),
      verdict: fault ?? 'levelled off',
    }
  })
  printTable(`RSS in the last ${COMPARED_PERIODS} of ${PERIODS} periods, against the ${COMPARED_PERIODS} before`, rows)
}

export function soak({ seconds = 600 }) {
  return withGalley(SETTINGS, async (server) => {
    const { fonts } = await (await fetch(`${server.origin}/v1/fonts`)).json()
    const traffic = new SoakTraffic(
      server.origin,
      fonts.map(({ family }) => family),
      seeded(8),
    )
    const errors = { count: 0, first: undefined }
    let isOver = false
    async function keepVisiting() {
      while (!isOver) {
        await traffic.visit().catch((error) => {
          errors.count++
          errors.first ??= error.message
        })
      }
    }

    console.log(
      `\nSoak for ${seconds} s with ${Object.entries(SETTINGS)
        .map((entry) => entry.join('='))
        .join(' ')}\n`,
    )
    const visitors = Array.from({ length: 2 * availableParallelism() }, keepVisiting)
    const samples = await watchMemory(server, traffic, seconds).finally(() => (isOver = true))
    await Promise.all(visitors)
    judge(samples)
    console.log(`\n${figure(traffic.answered)} requests, ${errors.count} errors`)
    if (errors.count > 0) fail(`soak: ${errors.first}`)
  })
}
