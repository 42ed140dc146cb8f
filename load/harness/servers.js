// Starts and stops the servers under test, always on the loopback address.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'

const HOST = '127.0.0.1'
const START_TIMEOUT_MS = 60_000
const STOP_TIMEOUT_MS = 10_000
const running = new Set()

process.on('exit', () => running.forEach((child) => child.kill()))
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1))

async function freePort() {
  const server = createServer().listen(0, HOST)
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

async function isReady(origin) {
  try {
    const response = await fetch(`${origin}/readyz`, { signal: AbortSignal.timeout(5000) })
    await response.arrayBuffer()
    return response.ok
  } catch {
    return false
  }
}

async function stop(child) {
  if (!running.has(child)) return
  const timer = setTimeout(() => child.kill('SIGKILL'), STOP_TIMEOUT_MS)
  child.kill()
  await once(child, 'exit')
  clearTimeout(timer)
}

/** The resident memory in MB of a process and then of each of its children. */
function memoryOf(serverPid) {
  const lines = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' }).trim().split('\n')
  const all = lines.map((line) => {
    const [pid, parent, kibibytes] = line.trim().split(/\s+/).map(Number)
    return { pid, parent, megabytes: (kibibytes * 1024) / 1e6 }
  })
  return [...all.filter(({ pid }) => pid === serverPid), ...all.filter(({ parent }) => parent === serverPid)]
}

async function withServer(script, args, env, use) {
  const port = await freePort()
  const origin = `http://${HOST}:${port}`
  const startedAt = performance.now()
  const child = spawn(process.execPath, [fileURLToPath(new URL(script, import.meta.url)), ...args], {
    env: { ...process.env, ...env, HOST, PORT: port },
    stdio: ['ignore', 'ignore', 'inherit'],
  })
  running.add(child)
  child.on('exit', () => running.delete(child))
  try {
    while (!(await isReady(origin))) {
      if (!running.has(child) || performance.now() - startedAt > START_TIMEOUT_MS)
        throw new Error('The server did not start')
      await sleep(10)
    }
    return await use({ origin, startMs: performance.now() - startedAt, memory: () => memoryOf(child.pid) })
  } finally {
    await stop(child)
  }
}

/** With the shipped defaults, so it logs each request, which the peers do not. A Redis named in the shell is not ours to load, so it is left out. */
export function withGalley(settings, use) {
  const env = { GALLEY_REDIS_URL: '', ...settings }
  return withServer('../../dist/src/cli/main.js', ['serve'], env, use)
}

export function withPeer(setup, use) {
  const env = { UV_THREADPOOL_SIZE: setup.threads }
  return withServer('../peers/server.js', [JSON.stringify(setup)], env, use)
}
