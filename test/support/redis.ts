import { spawn } from 'node:child_process'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { freePort } from './ports.js'

export interface TestRedis {
  url: string
  /** Ends the server and deletes its data. */
  stop(): Promise<void>
  /** Kills the server, if it runs, and starts it on the same port. The data survives unless `stop` came between. */
  restart(): Promise<void>
}

const SETTINGS = ['--bind', '127.0.0.1', '--save', '', '--appendonly', 'yes', '--appendfsync', 'always']

/** Resolves, once the server takes commands, to the function that kills it. */
function launch(settings: string[], folder: string): Promise<() => Promise<void>> {
  const server = spawn('redis-server', [...SETTINGS, ...settings, '--dir', folder])
  const closed = new Promise((resolve) => server.once('close', resolve))
  const kill = async () => {
    server.kill('SIGKILL')
    await closed
  }
  return new Promise((resolve, reject) => {
    let log = ''
    server.once('error', (cause) => reject(new Error('These tests need redis-server on the PATH.', { cause })))
    server.once('close', () => reject(new Error(`redis-server did not start:\n${log}`)))
    server.stderr.on('data', (chunk) => (log += chunk))
    server.stdout.on('data', (chunk) => {
      log += chunk
      if (log.includes('Ready to accept connections')) resolve(kill)
    })
  })
}

/** Starts a private Redis on loopback. Given the files of a certificate, it speaks only TLS. */
export async function startRedis(tls?: { cert: string; key: string }): Promise<TestRedis> {
  const port = await freePort()
  const files = tls && ['--tls-cert-file', tls.cert, '--tls-key-file', tls.key, '--tls-auth-clients', 'no']
  const settings = files ? ['--port', '0', '--tls-port', `${port}`, ...files] : ['--port', `${port}`]
  let folder: string | undefined
  let kill: (() => Promise<void>) | undefined
  const redis: TestRedis = {
    url: `${tls ? 'rediss' : 'redis'}://127.0.0.1:${port}`,
    async stop() {
      await kill?.()
      if (folder) await rm(folder, { recursive: true, force: true })
      folder = undefined
    },
    async restart() {
      await kill?.()
      folder ??= await mkdtemp(join(tmpdir(), 'galley-redis-'))
      kill = await launch(settings, folder)
    },
  }
  await redis.restart()
  return redis
}
