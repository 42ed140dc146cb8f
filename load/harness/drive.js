// Closed-loop load: each connection sends its next request as soon as the last is answered.
import { availableParallelism } from 'node:os'
import { setFlagsFromString } from 'node:v8'
import autocannon from 'autocannon'
import { median, percentile } from './figures.js'

export const JSON_HEADERS = { 'content-type': 'application/json' }
export const CONNECTIONS = 8 * availableParallelism()
const SAMPLES = 4
const TURN_SECONDS = 2
/** The compiler is still at work on a syntax highlighter after ten seconds of load. */
const WARM_UP_SHARE = 2
const TIMEOUT_SECONDS = 60

// Fewer full collections, so that the driver takes less of the processor from whoever it drives.
setFlagsFromString('--heap-growing-percent=300')

export async function post(origin, path, body) {
  const response = await fetch(origin + path, { method: 'POST', headers: JSON_HEADERS, body })
  const reply = Buffer.from(await response.arrayBuffer())
  if (response.status !== 200) throw new Error(`${path} answered ${response.status}: ${reply}`)
  return reply
}

/** Autocannon decodes every reply as UTF-8, which spoils an image and can cost more than drawing it did. */
function keepRawReplies(client, onReply) {
  let chunks = []
  client.pipelinedRequests.addBody = (chunk) => chunks.push(chunk)
  client.on('response', (status, _bytes, ms) => {
    onReply(status, chunks, ms)
    chunks = []
  })
}

/** Gives the latency of each good reply. `faults` has all else, and the samples that fail `check`. */
async function drive(origin, { path, check }, nextBody, seconds) {
  const [clients, latencies, samples, faults] = [[], [], [], []]
  let bytes = 0
  let nextSampleAt = 0
  let lastReplyAt = Infinity
  function onReply(status, chunks, ms) {
    if (status !== 200) return void faults.push(`status ${status}: ${Buffer.concat(chunks)}`)
    // Near the end, one process of a contender may be idle while another works off its queue.
    if (latencies.length > 0 && performance.now() - startedAt > 1000 * seconds) return
    lastReplyAt = performance.now()
    latencies.push(ms)
    for (const chunk of chunks) bytes += chunk.length
    if (lastReplyAt < nextSampleAt) return
    nextSampleAt = lastReplyAt + (1000 * seconds) / SAMPLES
    samples.push(Buffer.concat(chunks))
  }

  const [startedAt, cpuBefore] = [performance.now(), process.cpuUsage()]
  const run = autocannon({
    url: origin,
    connections: CONNECTIONS,
    duration: seconds + TIMEOUT_SECONDS,
    timeout: TIMEOUT_SECONDS,
    sampleInt: 100,
    skipAggregateResult: true,
    requests: [
      {
        method: 'POST',
        path,
        headers: JSON_HEADERS,
        setupRequest: (request) => Object.assign(request, { body: nextBody() }),
      },
    ],
    setupClient(client) {
      clients.push(client)
      keepRawReplies(client, onReply)
    },
  })
  run.on('reqError', (error) => faults.push(error.message))
  // Each connection ends after its last reply. Cutting them off would leave work under way for the next turn.
  setTimeout(() => clients.forEach((client) => (client.responseMax = client.reqsMade)), 1000 * seconds)
  await run
  const { user, system } = process.cpuUsage(cpuBefore)
  const driverShare = (user + system) / 1000 / (performance.now() - startedAt) / availableParallelism()

  if (latencies.length === 0) faults.push('no reply in time')
  for (const sample of samples) {
    try {
      await check(sample)
    } catch (error) {
      faults.push(error.message)
    }
  }
  return { latencies, bytes, ms: lastReplyAt - startedAt, driverShare, faults }
}

function summarise(warmUp, rounds) {
  const total = (field) => rounds.reduce((sum, round) => sum + round[field], 0)
  const latencies = rounds.flatMap((round) => round.latencies)
  const faults = [warmUp, ...rounds].flatMap((round) => round.faults)
  return {
    perSecond: (1000 * latencies.length) / total('ms'),
    p50: median(latencies),
    p99: percentile(latencies, 0.99),
    meanBytes: total('bytes') / latencies.length,
    driverShare: total('driverShare') / rounds.length,
    errors: faults.length,
    firstError: faults[0],
  }
}

/**
 * Warms each contender up and then measures it, on one series of bodies so that the warm-up's do not come again.
 * They take turns, so that a machine whose speed drifts treats them alike.
 */
export async function measureInTurns(contenders, seconds) {
  const turns = contenders.length > 1 ? Math.max(1, Math.round(seconds / TURN_SECONDS)) : 1
  const warmUps = []
  for (const { origin, workload, nextBody } of contenders)
    warmUps.push(await drive(origin, { ...workload, check() {} }, nextBody, WARM_UP_SHARE * seconds))
  const rounds = contenders.map(() => [])
  for (let turn = 0; turn < turns; turn++) {
    for (const [index, { origin, workload, nextBody }] of contenders.entries())
      rounds[index].push(await drive(origin, workload, nextBody, seconds / turns))
  }
  return warmUps.map((warmUp, index) => summarise(warmUp, rounds[index]))
}

export async function measure(origin, workload, nextBody, seconds) {
  const [result] = await measureInTurns([{ origin, workload, nextBody }], seconds)
  return result
}
