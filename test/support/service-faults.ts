// Ways to hold up or mistreat a service that runs the fake engine.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { connect, type Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { FAKE_ENGINE, startService, until, type Service, type ServiceOptions } from './service.js'

/** A service with the fake engine, which ends with the test. */
export async function faultyService(env: Record<string, string> = {}, options: ServiceOptions = {}): Promise<Service> {
  const service = await startService(env, { engine: FAKE_ENGINE, ...options })
  onTestFinished(async () => {
    service.signal('SIGKILL')
    await service.exited
  })
  return service
}

export interface Gate {
  /** A text that holds its engine until the gate opens. */
  text: string
  /** A text that spins for ever. */
  hangingText: string
  isReached(): boolean
  /** Resolves to the id of the engine that has begun on either text. */
  reached(): Promise<number>
  open(): void
}

export function gate(): Gate {
  const folder = mkdtempSync(join(tmpdir(), 'galley-gate-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  const file = join(folder, 'gate')
  const isReached = () => existsSync(`${file}.reached`)
  return {
    text: `wait ${file}`,
    hangingText: `hang ${file}.reached`,
    isReached,
    reached: () => until(() => isReached() && Number(readFileSync(`${file}.reached`, 'utf8'))),
    open: () => writeFileSync(file, ''),
  }
}

export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0)
    // In a container, nothing may be there to reap an orphan.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))
  } catch {
    return false
  }
}

/** Sends the start of a layout request by hand. `reply` is all that arrives until the connection closes. */
export function startUpload(
  service: Service,
  length: number,
  body: string,
): { socket: Socket; reply: Promise<string> } {
  const socket = connect(service.port, '127.0.0.1')
  onTestFinished(() => void socket.destroy())
  let received = ''
  socket.on('data', (chunk) => (received += chunk)).on('error', () => {})
  socket.write(`POST /v1/layout HTTP/1.1\r\nHost: test\r\nContent-Type: application/json\r\n`)
  socket.write(`Content-Length: ${length}\r\n\r\n${body}`)
  return { socket, reply: new Promise((resolve) => socket.once('close', () => resolve(received))) }
}
