import { spawn } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'

/** The value of NODE_OPTIONS under which engine processes run the fake engine. */
export const FAKE_ENGINE = `--import=${new URL('fake-engine-hooks.js', import.meta.url).href}`

type Headers = Record<string, string>

export interface Service {
  url: string
  port: number
  pid: number
  /** The exit code, or the signal that ended it. */
  exited: Promise<number | string>
  /** All that it has written to standard output and standard error. */
  output(): string
  /** The engines that have started so far, oldest first. */
  enginePids(): number[]
  /** Sends bytes and forms as they are, and any other body as JSON. */
  send(method: string, path: string, body?: unknown, headers?: Headers): Promise<Response>
  /** Posts to `/v1/<route>` and gives the JSON reply. It throws unless the reply is a success. */
  post(route: string, body: unknown, headers?: Headers): Promise<any>
  /** The value of a series in `/metrics`, such as `galley_engine_restarts_total{reason="crash"}`. */
  metric(series: string): Promise<number>
  signal(name: NodeJS.Signals): void
  stop(): Promise<void>
}

export interface ServiceOptions {
  /** `FAKE_ENGINE`, in place of the real one. */
  engine?: string
  /** Options for the server's Node. */
  execArgv?: string[]
}

/** Polls until `check` gives something truthy. The test's own timeout is what ends a wait in vain. */
export async function until<Value>(check: () => Value | Promise<Value>): Promise<NonNullable<Value>> {
  for (const giveUpAt = Date.now() + 100_000; Date.now() < giveUpAt; await sleep(10)) {
    const value = await check()
    if (value) return value
  }
  throw new Error(`Waited in vain for ${check}`)
}

/** The status and problem code of a reply. */
export async function outcome(pending: Response | Promise<Response>): Promise<[status: number, code?: string]> {
  const reply = await pending
  const text = await reply.text()
  return reply.ok ? [reply.status] : [reply.status, JSON.parse(text).code]
}

/** Starts the built server as a process of its own, on a free loopback port. Its log level must show `info`. */
export async function startService(env: Record<string, string> = {}, options: ServiceOptions = {}): Promise<Service> {
  const entry = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url))
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('GALLEY_'))
  const child = spawn(process.execPath, [...(options.execArgv ?? []), entry, 'serve'], {
    env: {
      ...Object.fromEntries(inherited),
      HOST: '127.0.0.1',
      PORT: '0',
      GALLEY_WORKERS: '2',
      NODE_OPTIONS: options.engine,
      ...env,
    },
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  let output = ''
  let isRunning = true
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk))
  const kill = () => child.kill('SIGKILL')
  process.once('exit', kill)
  const exited = new Promise<number | string>((resolve) =>
    child.once('close', (code, signal) => {
      isRunning = false
      process.off('exit', kill)
      resolve(signal ?? code!)
    }),
  )
  const [, url, port] = await until(() => {
    if (!isRunning) throw new Error(`The server did not start:\n${output}`)
    return /listening at (http:\/\/127\.0\.0\.1:(\d+))/.exec(output)
  })

  const send: Service['send'] = (method, path, body, headers = {}) => {
    const isJson = body !== undefined && !(body instanceof Uint8Array || body instanceof FormData)
    return fetch(url + path, {
      method,
      body: isJson ? JSON.stringify(body) : (body as RequestInit['body']),
      headers: { ...(isJson && { 'content-type': 'application/json' }), ...headers },
    })
  }
  return {
    url,
    port: Number(port),
    pid: child.pid!,
    exited,
    output: () => output,
    enginePids: () => [...output.matchAll(/"enginePid":(\d+)/g)].map(([, pid]) => Number(pid)),
    send,
    async post(route, body, headers) {
      const reply = await send('POST', `/v1/${route}`, body, headers)
      if (!reply.ok) throw new Error(`${route}: ${reply.status} ${await reply.text()}`)
      return reply.json()
    },
    async metric(series) {
      const authorization = `Bearer ${env.GALLEY_API_KEYS?.split(',')[0]}`
      const lines = (await (await send('GET', '/metrics', undefined, { authorization })).text()).split('\n')
      return Number(lines.find((line) => line.startsWith(`${series} `))?.slice(series.length))
    },
    signal: (name) => void child.kill(name),
    async stop() {
      child.kill('SIGTERM')
      await exited
    },
  }
}
