import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmod, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises'
import { connect } from 'node:net'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { freePort } from './ports.js'

export interface TestNginx {
  url: string
  /** Its error log, and then its access log. */
  logs(): Promise<string>
  stop(): Promise<void>
}

/** The shipped configuration, with nothing changed but addresses and paths. */
async function localConfig(port: number, replicaPorts: number[], folder: string): Promise<string> {
  const substitutions: [RegExp, string][] = [
    [/\/tmp\//g, `${folder}/`],
    [/\/dev\/stdout/, join(folder, 'access.log')],
    [/listen 8080;/, `listen 127.0.0.1:${port};`],
    [/server galley:3000(.*;)/, replicaPorts.map((replica) => `server 127.0.0.1:${replica}$1`).join('\n')],
  ]
  let config = await readFile(new URL('../../deploy/nginx.conf', import.meta.url), 'utf8')
  for (const [pattern, replacement] of substitutions) {
    if (config.search(pattern) < 0) throw new Error(`deploy/nginx.conf no longer has ${pattern}.`)
    config = config.replace(pattern, replacement)
  }
  return config
}

async function accepts(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1')
  try {
    await once(socket, 'connect')
    return true
  } catch {
    return false
  } finally {
    socket.destroy()
  }
}

/** Starts a private nginx on loopback, in front of the replicas at these ports. */
export async function startNginx(replicaPorts: number[]): Promise<TestNginx> {
  const port = await freePort()
  const folder = await mkdtemp(join(tmpdir(), 'galley-nginx-'))
  // Started by root, nginx runs its workers as another user, who must reach the temporary files.
  await chmod(folder, 0o755)
  const configPath = join(folder, 'nginx.conf')
  await writeFile(configPath, await localConfig(port, replicaPorts, folder))

  const nginx = spawn('nginx', ['-p', folder, '-c', configPath, '-e', 'stderr', '-g', 'daemon off;'], {
    // Debian keeps nginx off the PATH of ordinary users.
    env: { ...process.env, PATH: `${process.env.PATH}${delimiter}/usr/sbin` },
    stdio: ['ignore', 'ignore', 'pipe'],
  })
  let log = ''
  let running = true
  nginx.stderr.on('data', (chunk) => (log += chunk))
  nginx.once('error', (error) => (log += `These tests need nginx on the PATH: ${error.message}`))
  const closed = new Promise((resolve) => nginx.once('close', resolve)).then(() => (running = false))

  async function stop(): Promise<void> {
    if (running) nginx.kill('SIGTERM')
    await closed
    await rm(folder, { recursive: true, force: true })
  }

  while (!(await accepts(port))) {
    await sleep(20)
    if (running) continue
    await stop()
    throw new Error(`nginx did not start:\n${log}`)
  }
  return {
    url: `http://127.0.0.1:${port}`,
    stop,
    logs: async () => log + (await readFile(join(folder, 'access.log'), 'utf8')),
  }
}
