import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import path from 'node:path'
import type { Browser, BrowserContextOptions, Page } from 'playwright-core'
import { PNG } from 'pngjs'
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest'
import { GalleyClient } from '../../src/client/index.js'
import { succeed } from '../cli/processes.js'
import { openBrowser } from '../support/chromium.js'
import { startService, until, type Service } from '../support/service.js'

const CODE = 'function f() {\n  return 1\n}\nf()'
const KEY = 'a-test-key'

let browser: Browser
let service: Service
let galley: GalleyClient
let page: Page
let faults: string[]

beforeAll(async () => {
  browser = await openBrowser()
  service = await startService({ GALLEY_WORKERS: '1' })
  galley = new GalleyClient({ url: service.url })
})
afterAll(() => Promise.all([browser?.close(), service?.stop()]))
afterEach(async () => {
  await page.context().close()
  expect(faults).toEqual([])
})

/** Waits until no step of the caret and no drawing is under way. */
const settled = () => page.waitForSelector('#stage[aria-busy=false]:not(:has([aria-busy=true]))')
const textOf = async (selector: string) => (await settled(), (await page.textContent(selector))!)

async function open(options: BrowserContextOptions = {}, url = service.url): Promise<void> {
  page = await (await browser.newContext({ viewport: { width: 1360, height: 820 }, ...options })).newPage()
  page.setDefaultTimeout(60_000)
  faults = []
  page.on('pageerror', (error) => faults.push(error.message))
  page.on('console', (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()))
  page.on('request', (request) => request.url().replace('blob:', '').startsWith(url) || faults.push(request.url()))
  await page.goto(url)
  await settled()
}

async function openWith(text: string, options?: BrowserContextOptions): Promise<void> {
  await open(options)
  await page.fill('#text', text)
  await settled()
}

/** The request that the page says it is showing. */
async function shownRequest(): Promise<any> {
  return JSON.parse(/<<'JSON'\n(.*)\nJSON\n/s.exec(await textOf('#curl'))![1])
}

/** Compares the pixels in the page with a render of the request that it shows. */
async function expectPicture(extra: object = {}): Promise<void> {
  const request = { ...(await shownRequest()), scale: 1, viewport: undefined, ...extra }
  const { bytes } = await galley['size' in request ? 'thumbnail' : 'render'](JSON.parse(JSON.stringify(request)))
  const url = await page.locator('#image').evaluate(async (image: HTMLImageElement) => {
    await image.decode()
    const canvas = Object.assign(document.createElement('canvas'), {
      width: image.naturalWidth,
      height: image.naturalHeight,
    })
    canvas.getContext('2d')!.drawImage(image, 0, 0)
    return canvas.toDataURL()
  })
  const [shown, expected] = [Buffer.from(url.split(',')[1], 'base64'), Buffer.from(bytes)].map((png) =>
    PNG.sync.read(png),
  )
  expect([shown.width, shown.height]).toEqual([expected.width, expected.height])
  expect(shown.data.equals(expected.data)).toBe(true)
}

/** Where an offset is on the screen. */
async function pointAt(offset: number, right = 0): Promise<[number, number]> {
  const view = {
    ...(await shownRequest()),
    scale: undefined,
    selections: undefined,
    viewport: undefined,
    frame: undefined,
  }
  const [{ x, y, height }] = (await galley.modelToView({ ...view, positions: [offset] })).positions
  const sheet = (await page.locator('#sheet').boundingBox())!
  return [sheet.x + x + right, sheet.y + y + height / 2]
}

async function drag(from: [number, number], to: [number, number]): Promise<void> {
  await page.mouse.move(...from)
  await page.mouse.down()
  await page.mouse.move(...to, { steps: 8 })
  await page.mouse.up()
}

async function press(...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key)
}

async function drop(name: string, bytes: Buffer): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    ({ name, values }) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([new Uint8Array(values)], name))
      return transfer
    },
    { name, values: [...bytes] },
  )
  await page.dispatchEvent('#stage', 'drop', { dataTransfer })
}

async function download(name: string): Promise<Buffer> {
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name }).click()])
  return readFileSync(await file.path())
}

test('draws each sample without a warning, in the colours of the system', async () => {
  await open({ colorScheme: 'dark' })
  for (const name of ['Code', 'Prose', 'Scripts', 'Markdown', 'Terminal', 'Table']) {
    await page.getByRole('button', { name }).click()
    expect([await textOf('#error'), await textOf('#warnings')]).toEqual(['', ''])
    await expectPicture({ theme: 'github-dark' })
  }
})

test('follows typing and every option', async () => {
  await openWith('')
  await page.locator('#text').pressSequentially('print("one two")')
  const choices = { Font: 'Inter', Language: 'python', Theme: 'nord', Wrap: 'char' }
  for (const [label, value] of Object.entries(choices))
    await page.getByLabel(label, { exact: true }).selectOption(value)
  await page.getByLabel('Size').fill('20')
  await page.getByLabel('Line numbers').uncheck()
  const font = { family: 'Inter', size: 20 }
  await expectPicture({
    text: 'print("one two")',
    font,
    language: 'python',
    theme: 'nord',
    wrap: 'char',
    lineNumbers: false,
  })
})

test('is resized by the pointer and by keys', async () => {
  await openWith('word '.repeat(12))
  const { width } = await shownRequest()
  expect(await textOf('#size')).toMatch(/ 1 row$/)
  const { x, y } = (await page.locator('#handle').boundingBox())!
  await drag([x + 10, y + 10], [x + 10 - (width - 300), y + 40])
  expect(await textOf('#size')).toMatch(/^300 × .* 3 rows$/)
  await page.getByRole('slider').press('ArrowRight')
  expect(await page.inputValue('#width')).toBe('310')
  await expectPicture({ width: 310 })
})

test('places the caret, selects, and moves by keys', async () => {
  await openWith(CODE)
  await page.mouse.click(...(await pointAt(9)))
  expect(await textOf('#position')).toBe('Line 1, column 10, offset 9')
  await expectPicture({ caret: 9 })

  await press('ArrowDown', 'ArrowDown')
  expect(await textOf('#position')).toBe('Line 3, column 2, offset 27')
  await press('ArrowUp', 'ArrowLeft', 'Shift+Home')
  expect(await textOf('#position')).toBe('Line 2, column 1, offsets 15 to 23')

  await drag(await pointAt(23), await pointAt(4))
  await expectPicture({ caret: 4, selections: [{ start: 4, end: 23 }] })
  await press('ControlOrMeta+a')
  expect(await textOf('#position')).toContain(`offsets 0 to ${CODE.length}`)
  await press('ControlOrMeta+c')
  await page.locator('#text').press('ControlOrMeta+End')
  await press('ControlOrMeta+v')
  expect(await page.inputValue('#text')).toBe(CODE + CODE)
})

test('folds by its marker, its placeholder and a key, and keeps a fold through an edit', async () => {
  await openWith(CODE)
  await page.mouse.click(...(await pointAt(0, -10)))
  expect(await textOf('#size')).toMatch(/ 2 rows$/)
  await expectPicture({ collapse: { lines: [0] } })
  await page.mouse.click(...(await pointAt(14, 12)))
  expect(await textOf('#size')).toMatch(/ 4 rows$/)
  await press('ArrowDown', 'Enter')
  expect(await textOf('#size')).toMatch(/ 2 rows$/)
  await page.fill('#text', `\n${CODE}`)
  await expectPicture({ collapse: { lines: [1] } })
})

test('reads a dropped file in its own encoding, and says what it cannot read', async () => {
  await open()
  const text = '# Съешь же ещё этих мягких французских булок, да выпей чаю'
  const inWindows1251 = [...text].map((mark) =>
    mark === 'ё' ? 0xb8 : mark > '~' ? mark.charCodeAt(0) - 0x350 : mark.charCodeAt(0),
  )
  await drop('tea.py', Buffer.from(inWindows1251))
  await page.getByText('encoding_guessed').waitFor()
  expect(await shownRequest()).toMatchObject({ text, filename: 'tea.py' })

  await page.setInputFiles('#file', { name: 'a.png', mimeType: 'image/png', buffer: await page.screenshot() })
  await page.getByRole('alert').getByText('not_text').waitFor()
  expect(await page.inputValue('#text')).toBe(text)
  await page.fill('#text', '\u{13000}')
  expect([await textOf('#error'), await textOf('#warnings')]).toEqual([
    '',
    expect.stringMatching(/^missing_glyph .*U\+13000/),
  ])
})

test('reads a file again in the charset that is chosen', async () => {
  await open()
  await drop('a.txt', Buffer.from('caf\xe9', 'latin1'))
  await page.getByLabel('Charset').selectOption('koi8-r')
  await until(async () => (await page.inputValue('#text')) === 'cafИ')
  await expectPicture({ text: 'cafИ' })
})

test('previews a dropped file, with the caret in offsets of its source', async () => {
  await open()
  await drop('a.md', Buffer.from('# One\n\n**two** three'))
  await until(async () => (await shownRequest()).preview === 'markdown')
  await expectPicture()
  await page.mouse.click(...(await pointAt(16)))
  expect(await textOf('#position')).toBe('Line 3, column 10, offset 16')

  await drop('a.log', Buffer.from('\x1b[1m10%\r99%\n'))
  await until(async () => (await shownRequest()).preview === 'terminal')
  await expectPicture({ text: '\x1b[1m99%\n' })
})

test('sets the text in a dropped font', async () => {
  await openWith(CODE)
  const file = createRequire(import.meta.url).resolve('@fontsource-variable/inter/files/inter-latin-wght-italic.woff2')
  await drop('own.woff2', readFileSync(file))
  await until(async () => (await shownRequest()).fonts)
  const { id } = await galley.addFont(readFileSync(file))
  await expectPicture({ fonts: [id], font: '14px Inter' })
  await drop('bad.ttf', Buffer.from('no font at all'))
  await page.getByRole('alert').getByText('bad_font').waitFor()
})

test('shows a frame that takes clicks, a thumbnail and a minimap', async () => {
  await openWith(CODE)
  await page.getByLabel('Show').selectOption('frame')
  await expectPicture({ frame: { margin: 24 } })
  const { origin } = await galley.render(await shownRequest())
  const [x, y] = await pointAt(9)
  await page.mouse.click(x + origin!.x, y + origin!.y)
  expect(await textOf('#position')).toBe('Line 1, column 10, offset 9')
  for (const [output, fit] of Object.entries({ thumbnail: 'width', minimap: 'all' })) {
    await page.getByLabel('Show').selectOption(output)
    await expectPicture({ size: { width: 320, height: 240 }, fit })
    expect(await textOf('#curl')).toContain('/v1/thumbnail')
  }
})

test('shows that it is busy until the first picture has come', async () => {
  await open()
  let release: (() => void) | undefined
  await page.route('**/v1/render', (route) => void (release = () => route.continue()), { times: 1 })
  await page.reload()
  await page.getByText('Drawing…').waitFor()
  ;(await until(() => release))()
  await settled()
  expect(await page.getByText('Drawing…').isVisible()).toBe(false)
})

test.each([
  [941, 941 * 21 + 40, ''],
  [3000, 32_000, 'part_only'],
])('downloads a PNG of %d lines', async (count, height, warning) => {
  await open()
  await drop('long.txt', Buffer.from(Array.from({ length: count }, (_, line) => `Line ${line}`).join('\n')))
  await until(async () => (await textOf('#size')).endsWith(`${count.toLocaleString('en')} rows`))
  expect((await download('Download PNG')).readUInt32BE(20)).toBe(height)
  expect([await textOf('#error'), (await textOf('#warnings')).split(' ')[0]]).toEqual(['', warning])
})

test('scrolls through a text that is too tall for one image', async () => {
  await open()
  // Typing so many lines into a text area takes Chromium most of a minute.
  await page
    .locator('#text')
    .evaluate(
      (area: HTMLTextAreaElement, text) =>
        Object.assign(area, { value: text }).dispatchEvent(new Event('input', { bubbles: true })),
      Array.from({ length: 3000 }, (_, line) => line).join('\n'),
    )
  await settled()
  await page.locator('#stage').evaluate((stage) => (stage.scrollTop = stage.scrollHeight))
  await page.mouse.click(...(await pointAt((await page.inputValue('#text')).length)))
  expect(await textOf('#position')).toMatch(/^Line 3000, column 5/)
  const [image, sheet] = [(await page.locator('#image').boundingBox())!, (await page.locator('#sheet').boundingBox())!]
  expect(image.y + image.height).toBe(sheet.y + sheet.height)
  await expectPicture({ caret: { line: 2999, column: 4 }, viewport: { y: image.y - sheet.y, height: image.height } })
})

test('ignores replies about a text that has since changed', async () => {
  await openWith(CODE)
  const point = await pointAt(27)
  const held: (() => void)[] = []
  const hold = async (route: { continue(): Promise<void> }) => {
    await new Promise<void>((release) => held.push(release))
    await route.continue()
  }
  await page.route('**/v1/view-to-model', hold, { times: 1 })
  await page.route('**/v1/render', hold, { times: 1 })
  await page.mouse.click(...point)
  await until(() => held.length === 1)
  await page.fill('#text', 'older')
  await until(() => held.length === 2)
  await page.fill('#text', 'new')
  for (const release of held) release()
  expect([await textOf('#position'), await textOf('#error')]).toEqual(['', ''])
  await expectPicture({ text: 'new' })
})

test('says when the server cannot be reached, and recovers', async () => {
  await open()
  await page.context().setOffline(true)
  await page.fill('#text', 'a')
  expect(await textOf('#error')).toMatch(/^no_reply /)
  await page.context().setOffline(false)
  await page.fill('#text', 'b')
  expect(await textOf('#error')).toBe('')
})

test('asks for a key, and then gives downloads and a curl command that match, whatever the text holds', async () => {
  const guarded = await startService({ GALLEY_WORKERS: '1', GALLEY_API_KEYS: KEY })
  const cwd = mkdtempSync(path.join(tmpdir(), 'galley-curl-'))
  try {
    await open({ permissions: ['clipboard-read', 'clipboard-write'] }, guarded.url)
    expect(await textOf('#error')).toMatch(/^unauthorized .*API key/)
    await page.getByLabel('API key').fill(KEY)
    await press('Enter')
    await page.locator('#theme option[value=nord]').waitFor({ state: 'attached' })
    const text = 'it\'s "$HOME" `touch a` $(touch b) !! \\n\t\u007f\nJSON\ntouch c'
    await page.fill('#text', text)
    expect(await textOf('#error')).toBe('')
    await expectPicture({ text })

    await page.getByRole('button', { name: 'Copy' }).click()
    await page.getByRole('button', { name: 'Copied' }).waitFor()
    const command = await page.evaluate(() => navigator.clipboard.readText())
    expect(command).not.toContain(KEY)
    await succeed(['sh', '-c', command], { cwd, env: { API_KEY: KEY, no_proxy: '127.0.0.1' } })
    expect(readdirSync(cwd)).toEqual(['galley.png'])
    expect((await download('Download PNG')).equals(readFileSync(path.join(cwd, 'galley.png')))).toBe(true)
    expect(`${await download('Download SVG')}`).toMatch(/^<svg /)
  } finally {
    rmSync(cwd, { recursive: true })
    await guarded.stop()
  }
})

test('fits a phone, and takes a tap', async () => {
  await openWith(CODE, { viewport: { width: 360, height: 740 }, hasTouch: true })
  for (const selector of ['html', '#stage']) {
    expect(await page.locator(selector).evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0)
  }
  await page.locator('#sheet').scrollIntoViewIfNeeded()
  await page.touchscreen.tap(...(await pointAt(4)))
  expect(await textOf('#position')).toBe('Line 1, column 5, offset 4')
})
