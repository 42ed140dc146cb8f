// Replays the Dockerfile without Docker: a stage is an empty folder, and the base image is this machine's Node.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { expectWholeService, run, succeed, whileServing } from '../cli/processes.js'

const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url))
const PATIENCE_MS = 1_200_000
const NPM_SETTINGS = { npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false' }

interface Stage {
  name?: string
  root: string
  cwd: string
  env: Record<string, string>
  /** The instructions that only describe the image. */
  notes: Record<string, string>
}

function linesOf(file: string): string[] {
  const lines = readFileSync(path.join(CHECKOUT, file), 'utf8').replaceAll('\\\n', '').split('\n')
  return lines.map((line) => line.trim()).filter((line) => line && !line.startsWith('#'))
}

function matches(pattern: string, name: string): boolean {
  if (!/^[\w.*-]+$/.test(pattern)) throw new Error(`The replay knows only names and *, and not ${pattern}`)
  return new RegExp(`^${pattern.replaceAll('.', '\\.').replaceAll('*', '.*')}$`).test(name)
}

/** The last rule that matches decides. */
function isInContext(name: string): boolean {
  return (
    linesOf('.dockerignore')
      .findLast((rule) => matches(rule.replace(/^!/, ''), name))
      ?.startsWith('!') ?? true
  )
}

function fromContext(pattern: string): string[] {
  const names = readdirSync(CHECKOUT).filter((name) => matches(pattern, name) && isInContext(name))
  if (names.length === 0) throw new Error(`COPY finds no ${pattern} in the build context`)
  return names.map((name) => path.join(CHECKOUT, name))
}

function copy(words: string[], stage: Stage, stages: Stage[]): void {
  const from = /^--from=(.*)/.exec(words[0])?.[1]
  const sources = from
    ? words.slice(1, -1).map((word) => path.join(stages.find(({ name }) => name === from)!.root, word))
    : words.slice(0, -1).flatMap(fromContext)
  const given = words.at(-1)!
  const target = path.join(path.isAbsolute(given) ? stage.root : stage.cwd, given)
  for (const source of sources) {
    const goesInside = given.endsWith('/') && !statSync(source).isDirectory()
    cpSync(source, goesInside ? path.join(target, path.basename(source)) : target, {
      recursive: true,
      verbatimSymlinks: true,
    })
  }
}

async function replay(folder: string): Promise<Stage> {
  const stages: Stage[] = []
  for (const line of linesOf('Dockerfile')) {
    const [instruction, ...words] = line.split(/\s+/)
    const rest = line.slice(instruction.length).trim()
    const stage = stages.at(-1)!
    if (instruction === 'FROM') {
      const root = mkdtempSync(path.join(folder, 'stage-'))
      stages.push({ name: words[2], root, cwd: root, env: {}, notes: {} })
    } else if (instruction === 'WORKDIR') mkdirSync((stage.cwd = path.join(stage.root, rest)), { recursive: true })
    else if (instruction === 'ENV') Object.assign(stage.env, Object.fromEntries(words.map((word) => word.split('='))))
    else if (instruction === 'COPY') copy(words, stage, stages)
    else if (instruction === 'RUN')
      await succeed(['sh', '-c', rest], { cwd: stage.cwd, env: { ...NPM_SETTINGS, ...stage.env } })
    else if (['USER', 'EXPOSE', 'HEALTHCHECK', 'CMD'].includes(instruction)) stage.notes[instruction] = rest
    else throw new Error(`The replay does not know ${instruction}`)
  }
  // Nothing may lean on an earlier stage.
  for (const { root } of stages.slice(0, -1)) rmSync(root, { recursive: true })
  return stages.at(-1)!
}

let folder: string
let image: Stage

beforeAll(async () => {
  folder = mkdtempSync(path.join(tmpdir(), 'galley-docker-'))
  image = await replay(folder)
}, PATIENCE_MS)
afterAll(() => rmSync(folder, { recursive: true }), PATIENCE_MS)

test('the image holds no sources or build tools, and is not run as root', () => {
  expect(readdirSync(image.cwd).sort()).toEqual(['LICENSE', 'dist', 'node_modules', 'package.json'])
  for (const tool of ['typescript', 'vitest'])
    expect(existsSync(path.join(image.cwd, 'node_modules', tool))).toBe(false)
  expect(image.notes.USER).toMatch(/^[1-9]/)
  expect(image.env).toMatchObject({ HOST: '0.0.0.0', PORT: image.notes.EXPOSE })
})

test('its command serves, and its health check passes only meanwhile', async () => {
  const { cwd, notes } = image
  const env = { ...image.env, HOST: '127.0.0.1', PORT: '0', GALLEY_WORKERS: '1' }
  const check = async () => (await run(JSON.parse(/CMD (.*)/.exec(notes.HEALTHCHECK)![1]), { cwd, env })).code
  await whileServing(JSON.parse(notes.CMD), { cwd, env }, async (url) => {
    env.PORT = url.port
    expect(await check()).toBe(0)
    await expectWholeService(url)
  })
  expect(await check()).toBe(1)
})
