import { fail } from '../harness/command.js'
import { figure, printTable } from '../harness/figures.js'
import { ENGINE_MEGABYTES_AIM, MAX_PNG_SIZE_RATIO, MAX_SVG_BYTES } from './comparisons.js'

/** Beside the fastest of its peers. */
function warmRow({ title, galley, peers, floor, goal }) {
  const peer = peers.reduce((best, each) => (each.perSecond > best.perSecond ? each : best))
  const [ours, theirs] = [galley, peer].map(({ perSecond }) => figure(perSecond, '/s'))
  const hasErrors = galley.errors + peer.errors > 0
  return { title, against: peer.name, ours, theirs, ratio: galley.perSecond / peer.perSecond, floor, goal, hasErrors }
}

function headline({ title, against, ours, theirs, ratio, floor, goal, hasErrors }) {
  const verdict = ratio >= goal ? 'goal met' : ratio >= floor ? 'floor met' : 'MISSED'
  if (ratio < floor) fail(`${title} is below its floor`)
  return {
    work: title,
    against,
    Galley: ours,
    peer: theirs,
    ratio: figure(ratio, '×'),
    floor: `${floor}×`,
    goal: `${goal}×`,
    verdict: hasErrors ? 'VOID: errors' : verdict,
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

export function printSummary(results, coldRows) {
  const sizeRows = results.flatMap(sizes)
  if (sizeRows.length > 0) printTable('Sizes', sizeRows)
  const headlines = [...results.filter(({ floor }) => floor).map(warmRow), ...coldRows].map(headline)
  if (headlines.length > 0) printTable('Headlines', headlines)
}
