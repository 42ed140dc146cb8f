// Runs Galley and then each peer, one at a time, on the same series of requests.
import { mkdirSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { fail } from '../harness/command.js'
import { measure, post } from '../harness/drive.js'
import { figure, percent, printTable } from '../harness/figures.js'
import { withGalley, withPeer } from '../harness/servers.js'

/** Rasterisers differ in how heavily they draw the same text, while rows differ only at a few breaks. */
const TOLERANCE = { ink: 0.25, rows: 0.02 }

async function run(server, workload, seconds) {
  const nextBody = workload.bodies()
  const firstReply = await post(server.origin, workload.path, nextBody())
  const content = await workload.check(firstReply)
  return { firstReply, content, ...(await measure(server.origin, workload, nextBody, seconds)) }
}

function describe({ processes, threads, shiki }) {
  return `processes ${processes}, threads ${threads}${shiki ? `, ${shiki} regexes` : ''}`
}

async function runPeer({ name, setups, check }, workload, seconds) {
  const results = []
  for (const setup of setups) {
    const result = await withPeer({ ...setup, family: workload.options.font.family }, (server) =>
      run(server, { ...workload, check: check ?? workload.check }, seconds),
    )
    results.push({ name, setup: describe(setup), ...result })
  }
  return results.sort((one, other) => other.perSecond - one.perSecond)
}

function save(folder, workloadName, { options }, { name, firstReply }) {
  mkdirSync(folder, { recursive: true })
  const file = `${workloadName}-${name.toLowerCase().replaceAll(' ', '-')}.${options.format ?? 'json'}`
  writeFileSync(path.join(folder, file), firstReply)
}

/** Prints every run, and gives Galley's and the best of each peer's. */
export async function compare(comparison, { workloads, seconds, save: folder }) {
  const workload = workloads[comparison.workload]
  const galley = await withGalley({}, async (server) => ({
    name: 'Galley',
    ...(await run(server, workload, seconds)),
    memory: server.memory(),
  }))
  galley.setup = `engines ${galley.memory.length - 1}`
  const peers = []
  for (const peer of comparison.peers) peers.push(await runPeer(peer, workload, seconds))

  const results = [galley, ...peers.flat()]
  const content = workload.options.format ? 'ink' : 'rows'
  printTable(
    comparison.title,
    results.map((result) => ({
      contender: result.name,
      setup: result.setup,
      'req/s': figure(result.perSecond),
      'Galley is': figure(galley.perSecond / result.perSecond, '×'),
      'p50 ms': figure(result.p50),
      'p99 ms': figure(result.p99),
      'mean KB': figure(result.meanBytes / 1000),
      [content]: figure(result.content),
      errors: result.errors,
      'driver CPU': percent(result.driverShare),
    })),
  )
  for (const result of results) {
    if (folder) save(folder, comparison.workload, workload, result)
    if (result.errors > 0) fail(`${result.name}: ${result.firstError}`)
    if (Math.abs(result.content / galley.content - 1) > TOLERANCE[content])
      fail(`${result.name} and Galley differ too much in ${content} to have done the same work`)
  }
  return { ...comparison, galley, peers: peers.map(([best]) => best) }
}
