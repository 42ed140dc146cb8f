// Figures of Galley that need no peer.
import { fail } from '../harness/command.js'
import { measure, post } from '../harness/drive.js'
import { figure, median, percent, percentile, printTable } from '../harness/figures.js'
import { pace } from '../harness/pace.js'
import { withGalley } from '../harness/servers.js'

const COLD_STARTS = 3

async function timeFirstRequests({ origin, startMs }, workload) {
  const nextBody = workload.bodies()
  const times = [startMs]
  for (const body of [nextBody(), nextBody()]) {
    const sentAt = performance.now()
    const reply = await post(origin, workload.path, body)
    times.push(performance.now() - sentAt)
    await workload.check(reply)
  }
  return times
}

export async function coldStart({ workloads }) {
  const rows = []
  for (const work of ['prose', 'code', 'chinese', 'paragraph']) {
    const runs = []
    while (runs.length < COLD_STARTS)
      runs.push(await withGalley({}, (server) => timeFirstRequests(server, workloads[work])))
    const [ready, first, second] = [0, 1, 2].map((at) => figure(median(runs.map((times) => times[at]))))
    rows.push({ work, 'start to ready, ms': ready, 'first request, ms': first, 'second, ms': second })
  }
  printTable(`Cold start, median of ${COLD_STARTS}`, rows)
}

export async function halfLoad({ workloads, seconds }) {
  const rows = []
  for (const work of ['prose', 'code']) {
    await withGalley({}, async ({ origin }) => {
      const workload = workloads[work]
      const nextBody = workload.bodies()
      const full = await measure(origin, workload, nextBody, seconds)
      const { outcomes, offeredPerSecond } = await pace(origin, workload, nextBody, full.perSecond / 2, seconds)
      const { 200: served = [], ...others } = outcomes
      const errors = full.errors + Object.values(others).flat().length
      if (errors > 0) fail(`${work} at half load: ${full.firstError ?? Object.keys(others)}`)
      rows.push({
        work,
        'capacity, req/s': figure(full.perSecond),
        'offered, req/s': figure(offeredPerSecond),
        'p50 ms': figure(median(served)),
        'p99 ms': figure(percentile(served, 0.99)),
        errors,
      })
    })
  }
  printTable('Half load, evenly paced', rows)
}

export async function engines({ workloads, seconds }) {
  const rows = []
  for (const work of ['prose', 'code']) {
    const workload = workloads[work]
    const withEngines = (count) =>
      withGalley({ GALLEY_WORKERS: count }, ({ origin }) => measure(origin, workload, workload.bodies(), seconds))
    const [one, two] = [await withEngines(1), await withEngines(2)]
    if (one.errors + two.errors > 0) fail(`${work}: ${one.firstError ?? two.firstError}`)
    rows.push({
      work,
      'one, req/s': figure(one.perSecond),
      'two, req/s': figure(two.perSecond),
      gain: figure(two.perSecond / one.perSecond, '×'),
      'driver CPU with two': percent(two.driverShare),
    })
  }
  printTable('One engine against two', rows)
}
