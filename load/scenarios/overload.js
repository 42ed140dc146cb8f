import { fail } from '../harness/command.js'
import { CONNECTIONS, measure, post } from '../harness/drive.js'
import { figure, median, percent, percentile, printTable } from '../harness/figures.js'
import { pace } from '../harness/pace.js'
import { withGalley } from '../harness/servers.js'

const FACTOR = 5
const LEAST_SERVED = 0.6
const LONGEST_P99_MS = 2000
const ALLOWED = ['200', '429', '503']

/** The request is a costly one, so that a driver on the same machine can offer five times what the server can do. */
export function overload({ workloads: { largeProse: workload }, seconds = 20 }) {
  return withGalley({}, async ({ origin }) => {
    const nextBody = workload.bodies()
    const capacity = await measure(origin, workload, nextBody, Math.max(1, seconds / 2))
    if (capacity.errors > 0) return fail(`overload, finding the capacity: ${capacity.firstError}`)
    console.log(
      `\nCapacity is ${figure(capacity.perSecond)} pages a second at scale ${workload.options.scale}: ` +
        `what ${CONNECTIONS} connections got from the warm server, each waiting for its reply.`,
    )

    const { outcomes, offeredPerSecond } = await pace(origin, workload, nextBody, FACTOR * capacity.perSecond, seconds)
    const factor = offeredPerSecond / capacity.perSecond
    printTable(
      `Overload: ${figure(offeredPerSecond)} a second (${figure(factor, '×')}) for ${seconds} s, sent without waiting`,
      [...Object.entries(outcomes), ['all', Object.values(outcomes).flat()]].map(([outcome, latencies]) => ({
        outcome,
        requests: figure(latencies.length),
        'p50 ms': figure(median(latencies)),
        'p99 ms': figure(percentile(latencies, 0.99)),
      })),
    )
    for (const outcome in outcomes) if (!ALLOWED.includes(outcome)) fail(`overload: ${outcome}`)
    const { 200: served = [] } = outcomes
    const share = served.length / seconds / capacity.perSecond
    console.log(`\nIt served ${percent(share)} of its capacity.`)
    if (share < LEAST_SERVED) fail(`overload: less than ${percent(LEAST_SERVED)} of capacity was served`)
    if (percentile(served, 0.99) > LONGEST_P99_MS)
      fail(`overload: the p99 of those served is past ${LONGEST_P99_MS} ms`)
    if (factor < 0.9 * FACTOR) fail('overload: the driver could not keep up')
    await workload.check(await post(origin, workload.path, nextBody()))
    console.log('\nThe server drew a good page afterwards.')
  })
}
