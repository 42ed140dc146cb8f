// `npm run bench`: Galley beside its peers, over HTTP.
import { coldStart, engines, halfLoad } from './bench/alone.js'
import { command, firstFiles } from './bench/cold.js'
import { compare } from './bench/compare.js'
import { COMPARISONS, HEADLINES } from './bench/comparisons.js'
import { features } from './bench/features.js'
import { printSummary } from './bench/summary.js'
import { fail, printMachine, readCommand } from './harness/command.js'
import { CONNECTIONS } from './harness/drive.js'
import { installPeers } from './harness/install-peers.js'
import { createWorkloads } from './harness/workloads.js'

const COLD = { command, 'first-files': firstFiles }
const ALONE = { features, 'cold-start': coldStart, 'half-load': halfLoad, engines }
const ALL = [...Object.keys(COMPARISONS), ...Object.keys(COLD), ...Object.keys(ALONE)]

const {
  names,
  seconds = 6,
  save,
  text,
} = readCommand(['headlines', ...ALL], ALL, { seconds: 'N', save: 'DIR', text: 'FILE' })
const options = { workloads: createWorkloads(text), seconds, save }
const chosen = new Set(names.flatMap((name) => (name === 'headlines' ? Object.keys({ ...HEADLINES, ...COLD }) : name)))

printMachine()
console.log(installPeers().join(', '))
console.log(`${seconds} s a run after a warm-up, ${CONNECTIONS} connections. Driver CPU is its share of all cores.`)

const [results, coldRows] = [[], []]
for (const name of chosen) {
  try {
    if (name in ALONE) await ALONE[name](options)
    else if (name in COLD) coldRows.push(...(await COLD[name](options)))
    else results.push(await compare(COMPARISONS[name], options))
  } catch (error) {
    fail(`${name}: ${error.message}`)
  }
}
printSummary(results, coldRows)
