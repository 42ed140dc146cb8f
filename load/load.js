// `npm run load`: starts a server of its own and loads it.
import { fail, printMachine, readCommand } from './harness/command.js'
import { installPeers } from './harness/install-peers.js'
import { createWorkloads } from './harness/workloads.js'
import { overload } from './scenarios/overload.js'
import { soak } from './scenarios/soak.js'
import { THROUGHPUT, throughput } from './scenarios/throughput.js'

const ENDURANCE = { overload, soak }
const USUAL = Object.keys(THROUGHPUT)

const { names, seconds, text } = readCommand([...USUAL, ...Object.keys(ENDURANCE)], USUAL, {
  seconds: 'N',
  text: 'FILE',
})
installPeers()
const options = { workloads: createWorkloads(text), seconds }
const usual = names.filter((name) => name in THROUGHPUT)

printMachine()
try {
  if (usual.length > 0) await throughput(usual, options)
  for (const name of names) await ENDURANCE[name]?.(options)
} catch (error) {
  fail(error.message)
}
