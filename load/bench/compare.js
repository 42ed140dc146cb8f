// Runs Galley and each peer by turns, on the same series of requests.
import { mkdirSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { fail } from '../harness/command.js'
import { measureInTurns, post } from '../harness/drive.js'
import { figure, percent, printTable } from '../harness/figures.js'
import { withGalley, withPeer } from '../harness/servers.js'

/** Rasterisers differ in how heavily they draw the same text, while rows differ only at a few breaks. */
const TOLERANCE = { ink: 0.25, rows: 0.02 }

function describe({ processes, threads, shiki }) {
  return `processes ${processes}, threads ${threads}${shiki ? `, ${shiki} regexes` : ''}`
}

/** Starts every entry's server, and keeps them all until `use` is done. */
function withAll([entry, ...rest], use, started = []) {
  return entry ? entry.start((server) => withAll(rest, use, [...started, { ...entry, ...server }])) : use(started)
}

async function run(servers, seconds) {
  const contenders = []
  for (const server of servers) {
    const { origin, workload } = server
    const nextBody = workload.bodies()
    const firstReply = await post(origin, workload.path, nextBody())
    contenders.push({ ...server, nextBody, firstReply, content: await workload.check(firstReply) })
  }
  const results = await measureInTurns(contenders, seconds)
  return contenders.map((contender, index) => ({ ...contender, ...results[index], memory: contender.memory() }))
}

function entriesOf({ name, setups, check }, workload) {
  return setups.map((setup) => ({
    name,
    setup: describe(setup),
    workload: { ...workload, check: check ?? workload.check },
    start: (use) => withPeer({ ...setup, family: workload.options.font.family }, use),
  }))
}

function save(folder, workloadName, { options }, { name, firstReply }) {
  mkdirSync(folder, { recursive: true })
  const file = `${workloadName}-${name.toLowerCase().replaceAll(' ', '-')}.${options.format ?? 'json'}`
  writeFileSync(path.join(folder, file), firstReply)
}

/** Prints every run, and gives Galley's and the best of each peer's. */
export async function compare(comparison, { workloads, seconds, save: folder }) {
  const workload = workloads[comparison.workload]
  const entries = [
    { name: 'Galley', workload, start: (use) => withGalley({}, use) },
    ...comparison.peers.flatMap((peer) => entriesOf(peer, workload)),
  ]
  const [galley, ...others] = await withAll(entries, (servers) => run(servers, seconds))
  galley.setup = `engines ${galley.memory.length - 1}`
  others.sort((one, other) => other.perSecond - one.perSecond)
  const peers = comparison.peers.map((peer) => others.filter(({ name }) => name === peer.name))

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
