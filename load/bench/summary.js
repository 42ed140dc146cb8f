import { fail } from '../harness/command.js'
import { figure, printTable } from '../harness/figures.js'
import { ENGINE_MEGABYTES_AIM, MAX_PNG_SIZE_RATIO, MAX_SVG_BYTES } from './comparisons.js'

function headline({ title, galley, peers: [peer], floor, goal }) {
  const ratio = galley.perSecond / peer.perSecond
  const verdict = ratio >= goal ? 'goal met' : ratio >= floor ? 'floor met' : 'MISSED'
  if (ratio < floor) fail(`${title} is below its floor`)
  return {
    work: title,
    against: peer.name,
    'Galley req/s': figure(galley.perSecond),
    'peer req/s': figure(peer.perSecond),
    ratio: figure(ratio, '×'),
    floor: `${floor}×`,
    goal: `${goal}×`,
    verdict: galley.errors + peer.errors > 0 ? 'VOID: errors' : verdict,
  }
}

function bounded(what, value, bound, unit) {
  if (value > bound) fail(`${what} is past its bound`)
  return {
    what,
    measured: figure(value, unit),
    'at most': figure(bound, unit),
    verdict: value > bound ? 'MISSED' : 'met',
  }
}

function sizes({ title, workload, galley, peers, floor }) {
  if (workload === 'svg') return [bounded(`${title}: mean size`, galley.meanBytes / 1000, MAX_SVG_BYTES / 1000, ' KB')]
  const takumi = peers.find(({ name }) => name.endsWith('takumi'))
  if (!takumi) return []
  const rows = [
    bounded(`${title}: mean size over takumi's`, galley.meanBytes / takumi.meanBytes, MAX_PNG_SIZE_RATIO, '×'),
  ]
  if (workload === 'prose' && floor) {
    const [server, ...engines] = galley.memory.map(({ megabytes }) => megabytes)
    rows.push(
      ...engines.map((megabytes, at) =>
        bounded(`RSS of engine ${at + 1} after prose`, megabytes, ENGINE_MEGABYTES_AIM, ' MB'),
      ),
      { what: 'RSS of the server after prose', measured: figure(server, ' MB') },
    )
  }
  return rows
}

export function printSummary(results) {
  const sizeRows = results.flatMap(sizes)
  if (sizeRows.length > 0) printTable('Sizes', sizeRows)
  const headlines = results.filter(({ floor }) => floor).map(headline)
  if (headlines.length > 0) printTable('Headlines', headlines)
}
