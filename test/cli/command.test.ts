import {
  copyFileSync,
  linkSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { PNG } from 'pngjs'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { expectDrawnText, expectWholeService, run, whileServing, type Place } from './processes.js'

const require = createRequire(import.meta.url)
const GALLEY = [process.execPath, require.resolve('#dist/src/cli/main.js')]
const CODE = 'function f() {\n  return 1\n}\n'

let cwd: string
const at = (name: string) => path.join(cwd, name)
const galley = (line: string, { env, input }: Partial<Place> = {}) =>
  run([...GALLEY, ...line.split(' ').filter(Boolean)], { cwd, input, env: { GALLEY_WORKERS: '2', ...env } })

beforeEach(() => {
  cwd = mkdtempSync(path.join(tmpdir(), 'galley-cli-'))
  writeFileSync(at('f.js'), CODE)
})
afterEach(() => rmSync(cwd, { recursive: true }))

test('prints its version and its help', async () => {
  expect(`${(await galley('--version')).stdout}`).toBe(`${require('#package').version}\n`)
  for (const line of ['--help', 'render -h', 'serve --help']) {
    const { code, stdout } = await galley(line)
    expect([code, `${stdout}`]).toEqual([0, expect.stringContaining('-n, --line-numbers')])
  }
})

test.each([
  ['', 'Give render, serve or list'],
  ['draw', '"draw" is not a command'],
  ['serve --port 70000', '--port'],
  ['list colours', 'fonts, languages and themes'],
  ['render f.js --bold', "'--bold'"],
  ['render f.js --theme plaid', 'galley list themes'],
])('"galley %s" ends with 2 and writes nothing', async (line, message) => {
  const { code, stdout, stderr } = await galley(line)
  expect([code, stdout.length, readdirSync(cwd)]).toEqual([2, 0, ['f.js']])
  expect(stderr).toContain(message)
})

test('serves where its flags say, and draws the same bytes without a server', async () => {
  const { code, stderr } = await galley('render f.js -o f.png -w 200 -n -t nord --collapse 0')
  expect([code, stderr]).toEqual([0, ''])
  const env = { PORT: 'overridden', GALLEY_WORKERS: '1' }
  await whileServing([...GALLEY, 'serve', '--port', '0', '--host', '127.0.0.1'], { cwd, env }, async (url) => {
    await expectWholeService(url)
    const query = 'language=js&width=200&lineNumbers&theme=nord&collapse.depth=0'
    const reply = await fetch(`${url}v1/render?${query}`, { method: 'POST', body: CODE })
    expect(readFileSync(at('f.png'))).toEqual(Buffer.from(await reply.arrayBuffer()))

    const second = await galley(`serve --port ${url.port}`)
    expect([second.code, second.stderr]).toEqual([1, expect.stringContaining('EADDRINUSE')])
  })
})

test('pipes, with warnings apart from the image', async () => {
  const { code, stdout, stderr } = await galley('render -w 120', { input: 'Ancient \u{13000}' })
  expect(code).toBe(0)
  expectDrawnText(stdout, 120)
  expect(stderr).toMatch(/^galley: standard input: warning: .*U\+13000.*\(missing_glyph\)\n$/)
})

test('reads a named encoding', async () => {
  const latin = await galley('render - -o - --format svg --charset latin1', { input: Buffer.from('café', 'latin1') })
  expect(`${latin.stdout}`).toMatch(/^<svg /)
  expect(latin).toEqual(await galley('render --format svg', { input: 'café' }))
})

test('draws several files into a folder, and goes on past bad ones', async () => {
  mkdirSync(at('more'))
  writeFileSync(at('more/f.js'), '')
  writeFileSync(at('photo'), PNG.sync.write(new PNG({ width: 9, height: 9 })))
  const { code, stderr } = await galley('render missing photo f.js more/f.js --thumbnail 90x60 -o out')
  expect(code).toBe(1)
  expect(readdirSync(at('out'), { recursive: true }).sort()).toEqual([
    'f.js.png',
    'more',
    path.join('more', 'f.js.png'),
  ])
  expect(PNG.sync.read(readFileSync(at('out/f.js.png')))).toMatchObject({ width: 90, height: 60 })
  expect(stderr.match(/^\[\d\/4\]/gm)).toEqual(['[1/4]', '[2/4]', '[3/4]', '[4/4]'])
  for (const said of ['missing: There is no such file.', 'photo: The file is binary', '2 of 4 files failed'])
    expect(stderr).toContain(said)
})

test('overwrites an old image, but never an input or an image of the same run, by whatever name', async () => {
  mkdirSync(at('out'))
  for (const name of ['a', 'b']) writeFileSync(at(name), name)
  linkSync(at('f.js'), at('out/f.js.png'))
  writeFileSync(at('out/a.png'), 'old')
  symlinkSync('a.png', at('out/b.png'))
  const { code, stderr } = await galley('render f.js a b -o out -q -w 50', { env: { GALLEY_WORKERS: '1' } })
  expect(code).toBe(1)
  expect(stderr.split('\n')).toEqual([
    expect.stringContaining('f.js.png is an input'),
    expect.stringContaining('b.png is the image of another input'),
    'galley: 2 of 3 files failed.',
    '',
  ])
  expect(readFileSync(at('f.js'), 'utf8')).toBe(CODE)
  expectDrawnText(readFileSync(at('out/a.png')), 50)
})

test('counts lines from 1 when one is missing', async () => {
  const { code, stderr } = await galley('render f.js --lines 9-')
  expect([code, stderr]).toEqual([1, 'galley: f.js: There is no line 9. The last is 4.\n'])
})

test('obeys the limits and the fonts folder', async () => {
  const limited = await galley('render f.js', { env: { GALLEY_MAX_BODY_BYTES: '10' } })
  expect([limited.code, limited.stderr]).toEqual([1, expect.stringContaining('GALLEY_MAX_BODY_BYTES')])

  mkdirSync(at('fonts'))
  copyFileSync(require.resolve('@expo-google-fonts/inter/100Thin/Inter_100Thin.ttf'), at('fonts/thin.ttf'))
  const env = { GALLEY_FONTS_DIR: at('fonts') }
  const [bundled, custom] = [
    await galley('render f.js -o - --set font.family=Inter'),
    await galley('render f.js -o - --set font.family=Inter', { env }),
  ]
  expect([bundled.code, custom.code, bundled.stdout.equals(custom.stdout)]).toEqual([0, 0, false])
})

test("ignores a server's keys, store, rate limit and log", async () => {
  writeFileSync(at('g.js'), CODE)
  const env = { GALLEY_API_KEYS: 'key', GALLEY_REDIS_URL: 'unread', GALLEY_RATE_LIMIT: '1', GALLEY_LOG_LEVEL: 'debug' }
  const { code, stdout, stderr } = await galley('render f.js g.js -q', { env })
  expect([code, `${stdout}`, stderr]).toEqual([0, '', ''])
  expect(readdirSync(cwd).sort()).toEqual(['f.js', 'f.js.png', 'g.js', 'g.js.png'])
})

test('lists the names that options take', async () => {
  expect(`${(await galley('list themes')).stdout}`).toMatch(/^github-dark\tdark$/m)
})

test('says in plain words that a file is missing or a folder, or cannot be written', async () => {
  mkdirSync(at('sub'))
  const said = async (line: string) => (await galley(line)).stderr
  expect(await said('render nothing.txt')).toBe('galley: nothing.txt: There is no such file.\n')
  expect(await said('render sub')).toMatch(/^galley: sub: It is a folder\./)
  expect(await said('render f.js --font-file no.ttf')).toBe('galley: no.ttf: There is no such file.\n')
  expect(await said('render - -o f.js/a.png')).toContain('f.js/a.png cannot be written: a file is where')
})

test('wraps lines that are too long to read, unless it is told how', async () => {
  writeFileSync(at('long.txt'), 'word '.repeat(100))
  const widthOf = async (line: string) => PNG.sync.read((await galley(`render ${line} -o -`)).stdout).width
  expect([await widthOf('long.txt'), await widthOf('long.txt --wrap none'), await widthOf('f.js')]).toEqual([
    1008, 4200, 118,
  ])
  writeFileSync(at('tall.txt'), 'a\n'.repeat(2000))
  expect((await galley('render tall.txt')).stderr).toContain('--lines, --max-rows or --scale, or for a --thumbnail')
})

test('previews a pipe', async () => {
  const input = '\x1b[31mred\x1b[0m'
  const [previewed, plain] = [await galley('render --preview', { input }), await galley('render', { input })]
  expect(previewed).toEqual(await galley('render --preview terminal', { input }))
  expect([previewed.stderr, plain.stderr]).toEqual(['', expect.stringContaining('Give --preview')])
})

test("draws in a font file's family, unless another is named", async () => {
  const file = require.resolve('@expo-google-fonts/tinos/400Regular/Tinos_400Regular.ttf')
  const drawn = async (flags: string) => (await galley(`render f.js -o - ${flags}`)).stdout.toString('hex')
  expect(await drawn(`--font-file ${file}`)).toBe(await drawn('--set font.family=Tinos'))
  expect(await drawn(`--font-file ${file} --set font.family=Inter`)).toBe(await drawn('--set font.family=Inter'))
  expect((await galley('render f.js --font-file f.js')).stderr).toMatch(/^galley: f\.js: .*font/)
})
