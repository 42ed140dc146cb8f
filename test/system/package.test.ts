// Installs the package as its users do. It needs the npm registry, or a warm cache.
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { expectDrawnText, expectWholeService, succeed, whileServing } from '../cli/processes.js'

const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url))
const PATIENCE_MS = 1_200_000
const MAX_INSTALL_MB = 230

const CLIENT_USE = `
import { GalleyClient, GalleyError, type RenderedImage, type ViewOptions } from 'galley-render/client'
const galley = new GalleyClient({ url: '/', fetch })
const view: ViewOptions = { width: 200, font: '16px Inter' }
export const image: RenderedImage = await galley.render({ ...view, file: new Blob([]) })
export const blob = new Blob([image.bytes])
export const x: number = (await galley.modelToView({ text: '', positions: [0] })).positions[0].x
// @ts-expect-error There is no such mode.
await galley.layout({ text: '', wrap: 'sometimes' })
// @ts-expect-error A request has one source.
await galley.layout({ text: '', document: 'id' })
// @ts-expect-error And it needs one.
await galley.layout({ width: 1 })
// @ts-expect-error There is no such code.
export const isOdd = (error: GalleyError) => error.code === 'odd'
`

const APP_USE = `
import { createApp } from 'galley-render'
const app = await createApp({ workers: 1, logLevel: 'silent' })
console.log((await app.inject({ method: 'POST', url: '/v1/layout', payload: { text: 'a\\nb' } })).json().rowCount)
await app.close()
`

const LOCAL_USE = `
import { createGalley, GalleyError } from 'galley-render/local'
import * as client from 'galley-render/client'
import { writeFileSync } from 'node:fs'
const galley = await createGalley()
writeFileSync('local.png', (await galley.render({ text: '# Hi\\n\\n~~~js\\nlet a\\n~~~', preview: 'markdown', width: 200 })).bytes)
const { rowCount, warnings } = await galley.layout({ text: 'Silbentrennung ভাষা ภาษาไทย 語', width: 90, hyphens: 'auto', locale: 'de' })
const refusal = await galley.layout({ text: '', font: '9px Nothing' }).catch((error) => error)
console.log(rowCount > 1, warnings, refusal.code, refusal instanceof GalleyError && GalleyError === client.GalleyError)
`

let root: string
let source: string

/** A repository of the tracked files as they now stand, so that nothing is built in the checkout. */
beforeAll(async () => {
  root = mkdtempSync(path.join(tmpdir(), 'galley-package-'))
  source = path.join(root, 'source')
  const tracked = (await succeed(['git', 'ls-files', '-z'], { cwd: CHECKOUT })).split('\0')
  for (const file of tracked.filter((file) => file && existsSync(path.join(CHECKOUT, file)))) {
    cpSync(path.join(CHECKOUT, file), path.join(source, file))
  }
  const git = ['git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false']
  for (const step of ['init', 'add .', 'commit -m Copy']) await succeed([...git, ...step.split(' ')], { cwd: source })
})
afterAll(() => rmSync(root, { recursive: true }), PATIENCE_MS)

async function pack(): Promise<string> {
  symlinkSync(path.join(CHECKOUT, 'node_modules'), path.join(source, 'node_modules'))
  await succeed(['npm', 'pack', '--pack-destination', root], { cwd: source })
  return path.join(
    root,
    readdirSync(root).find((name) => name.endsWith('.tgz'))!,
  )
}

function megabytesIn(folder: string): number {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' })
  return names.reduce((sum, name) => sum + lstatSync(path.join(folder, name)).size, 0) / 1e6
}

describe.each([
  ['tarball', pack],
  ['git', async () => `git+${pathToFileURL(source)}`],
])('an install from %s', (name, specifier) => {
  let cwd: string
  const at = (file: string) => path.join(cwd, file)
  const script = (code: string, folder = cwd) => succeed(['node', '--input-type=module', '-e', code], { cwd: folder })

  beforeAll(async () => {
    mkdirSync((cwd = path.join(root, name)))
    writeFileSync(at('package.json'), '{ "private": true, "type": "module" }')
    await succeed(['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', await specifier()], { cwd })
  }, PATIENCE_MS)

  test('serves', async () => {
    const place = { cwd, env: { GALLEY_WORKERS: '1' } }
    await whileServing([at('node_modules/.bin/galley'), 'serve', '--port', '0'], place, expectWholeService)
  })

  test('runs galley render', async () => {
    writeFileSync(at('a.py'), 'print("Hello")\n')
    await succeed([at('node_modules/.bin/galley'), 'render', 'a.py', '-o', 'a.png', '--width', '200'], { cwd })
    expectDrawnText(readFileSync(at('a.png')), 200)
  })

  test('gives the app factory', async () => {
    expect(await script(APP_USE)).toBe('2\n')
  })

  test('gives the library, which lets its process end', async () => {
    expect(await script(LOCAL_USE)).toBe('true [] unknown_font true\n')
    expectDrawnText(readFileSync(at('local.png')), 200)
  })

  test('has a client that loads with no other code at hand, native or not', async () => {
    const bare = path.join(root, `${name}-client`)
    for (const part of ['package.json', 'dist/src/client']) {
      cpSync(at(`node_modules/galley-render/${part}`), path.join(bare, 'node_modules/galley-render', part), {
        recursive: true,
      })
    }
    expect(await script("console.log(Object.keys(await import('galley-render/client')).join())", bare)).toBe(
      'GalleyClient,GalleyError\n',
    )
  })

  test("has client types that compile for a browser, without Node's", async () => {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      module: 'nodenext',
      target: 'es2022',
      lib: ['es2022', 'dom'],
      types: [],
    }
    writeFileSync(at('use.ts'), CLIENT_USE)
    writeFileSync(at('tsconfig.json'), JSON.stringify({ compilerOptions, files: ['use.ts'] }))
    expect(await succeed(['node', path.join(CHECKOUT, 'node_modules/typescript/bin/tsc')], { cwd })).toBe('')
  })

  test(`takes less than ${MAX_INSTALL_MB} MB`, () => {
    const megabytes = megabytesIn(at('node_modules'))
    console.log(`The install from ${name} takes ${megabytes.toFixed(1)} MB.`)
    expect(megabytes).toBeLessThan(MAX_INSTALL_MB)
  })
})
