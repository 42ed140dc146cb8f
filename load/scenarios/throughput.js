import { fail } from '../harness/command.js'
import { CONNECTIONS, measure } from '../harness/drive.js'
import { figure, percent, printTable } from '../harness/figures.js'
import { withGalley } from '../harness/servers.js'

/** Each scenario's workload, and what one request of it is. */
export const THROUGHPUT = {
  render: ['prose', '800 × 600 page to PNG'],
  layout: ['paragraph', 'rows of 500 characters'],
  hits: ['hits', '10 points on a page'],
}

export async function throughput(names, { workloads, seconds = 10 }) {
  const rows = []
  await withGalley({}, async ({ origin }) => {
    for (const name of names) {
      const [workloadName, request] = THROUGHPUT[name]
      const workload = workloads[workloadName]
      const result = await measure(origin, workload, workload.bodies(), seconds)
      if (result.errors > 0) fail(`${name}: ${result.firstError}`)
      rows.push({
        scenario: name,
        request,
        'req/s': figure(result.perSecond),
        'p50 ms': figure(result.p50),
        'p99 ms': figure(result.p99),
        errors: result.errors,
        'driver CPU': percent(result.driverShare),
      })
    }
  })
  printTable(`Throughput: ${seconds} s each after a warm-up, ${CONNECTIONS} connections`, rows)
}
