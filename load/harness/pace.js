// Open-loop load: requests leave on schedule, answered or not. Autocannon's own rate limit cannot do that: it waits
// for replies, and spends each second's quota in one burst.
import { Agent, request } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import { JSON_HEADERS } from './drive.js'

const MAX_CONNECTIONS = 4000
const TIMEOUT_MS = 30_000

function send(url, agent, body) {
  return new Promise((resolve) => {
    const drop = (error) => resolve(`dropped (${error.code ?? error.message})`)
    const outgoing = request(url, { method: 'POST', headers: JSON_HEADERS, agent, timeout: TIMEOUT_MS }, (response) => {
      response
        .on('error', drop)
        .on('end', () => resolve(String(response.statusCode)))
        .resume()
    })
    outgoing
      .on('error', drop)
      .on('timeout', () => outgoing.destroy(new Error('timed out')))
      .end(body)
  })
}

/** Gives the latencies by outcome. They count from when a request was due, so that a stall hides nothing. */
export async function pace(origin, { path }, nextBody, perSecond, seconds) {
  const agent = new Agent({ keepAlive: true, maxSockets: MAX_CONNECTIONS, maxFreeSockets: MAX_CONNECTIONS })
  const outcomes = {}
  const replies = []
  const startedAt = performance.now()
  for (let index = 0; index < perSecond * seconds; index++) {
    const dueAt = startedAt + (1000 * index) / perSecond
    while (performance.now() < dueAt) await sleep(dueAt - performance.now())
    // A driver that has fallen behind must still read its replies.
    if (index % 50 === 49) await new Promise(setImmediate)
    const record = (outcome) => (outcomes[outcome] ??= []).push(performance.now() - dueAt)
    replies.push(send(origin + path, agent, nextBody()).then(record))
  }
  const offeredPerSecond = replies.length / Math.max(seconds, (performance.now() - startedAt) / 1000)
  await Promise.all(replies)
  agent.destroy()
  return { outcomes, offeredPerSecond }
}
