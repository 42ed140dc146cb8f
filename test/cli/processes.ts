// Runs commands as a user's shell would, for the tests of the command line and of the packaging.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import path from 'node:path'
import { PNG } from 'pngjs'
import { expect } from 'vitest'
import { until } from '../support/service.js'

export interface Place {
  cwd: string
  env?: Record<string, string>
  input?: string | Buffer
}

export interface Outcome {
  code: number | null
  stdout: Buffer
  stderr: string
}

/** Without what `npm test` adds, so that the checkout's tools cannot stand in for missing ones. */
function plainEnvironment(): NodeJS.ProcessEnv {
  const added =
    /^(GALLEY_|NODE_(ENV|PATH)$|HOST$|PORT$|GIT_(DIR|INDEX_FILE|WORK_TREE)$|npm_(package|lifecycle|config_local))/
  const folders = process.env.PATH!.split(path.delimiter).filter((folder) => !/node_modules.\.bin$/.test(folder))
  const kept = Object.entries(process.env).filter(([name]) => !added.test(name))
  return { ...Object.fromEntries(kept), PATH: folders.join(path.delimiter) }
}

function start([command, ...args]: string[], { cwd, env, input }: Place) {
  const child = spawn(command, args, { cwd, env: { ...plainEnvironment(), ...env } })
  const [out, err]: Buffer[][] = [[], []]
  child.stdout.on('data', (chunk) => out.push(chunk))
  child.stderr.on('data', (chunk) => err.push(chunk))
  // A command that fails early never reads its input.
  child.stdin.on('error', () => {}).end(input)
  const soFar = (): Outcome => ({
    code: child.exitCode,
    stdout: Buffer.concat(out),
    stderr: Buffer.concat(err).toString(),
  })
  return { child, soFar, ended: once(child, 'close').then(soFar) }
}

export function run(command: string[], place: Place): Promise<Outcome> {
  return start(command, place).ended
}

/** Gives what it printed, and throws if it failed. */
export async function succeed(command: string[], place: Place): Promise<string> {
  const { code, stdout, stderr } = await run(command, place)
  if (code !== 0) throw new Error(`${command.join(' ')} ended with ${code}:\n${stdout}${stderr}`)
  return stdout.toString()
}

/** Runs `work` while the command serves on loopback, then checks that SIGTERM ends it cleanly. */
export async function whileServing(command: string[], place: Place, work: (url: URL) => Promise<void>): Promise<void> {
  const { child, soFar, ended } = start(command, place)
  try {
    const [, url] = await until(() => {
      const { code, stdout, stderr } = soFar()
      if (code !== null) throw new Error(`It did not start:\n${stdout}${stderr}`)
      return /listening at (http:\/\/127\.0\.0\.1:\d+)/.exec(stdout.toString())
    })
    await work(new URL(url))
  } finally {
    child.kill('SIGTERM')
    await ended
  }
  expect(child.exitCode).toBe(0)
}

export function expectDrawnText(png: Buffer, width: number): void {
  const image = PNG.sync.read(png)
  expect(image.width).toBe(width)
  expect(new Set(image.data).size).toBeGreaterThan(20)
}

/** A render that needs the fonts and the grammars, and the pages with all that the playground's links to. */
export async function expectWholeService(url: URL): Promise<void> {
  const body = 'const greeting = "Hello, 世界, שלום 👋"'
  const reply = await fetch(new URL('v1/render?width=400&language=ts', url), { method: 'POST', body })
  expect([reply.status, reply.headers.get('galley-warnings')]).toEqual([200, null])
  expectDrawnText(Buffer.from(await reply.arrayBuffer()), 400)

  const links = [...(await (await fetch(url)).text()).matchAll(/(?:src|href)="(.+?)"/g)].map(([, link]) => link)
  expect(links).toEqual(expect.arrayContaining(['assets/playground/main.js', 'docs']))
  for (const link of [...links, 'assets/src/client/index.js', 'openapi.json']) {
    const page = await fetch(new URL(link, url))
    expect([link, page.status, (await page.text()).length > 0]).toEqual([link, 200, true])
  }
}
