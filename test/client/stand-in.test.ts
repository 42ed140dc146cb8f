// The client and the library can stand in for each other, so they take the same tests.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { PNG } from 'pngjs'
import { afterAll, describe, expect, test } from 'vitest'
import { GalleyClient, GalleyError, type RenderedImage } from '#dist/src/client/index.js'
import * as local from '#dist/src/local/index.js'
import { startService } from '../support/service.js'

const service = await startService({ GALLEY_WORKERS: '1', GALLEY_MAX_LINES: '50' })
afterAll(() => service.stop())
const client = new GalleyClient({ url: service.url })
const library = await local.createGalley({ limits: { lines: 50 } })

const CODE = 'if (a) {\n  b()\n}'
const TINOS = readFileSync(
  createRequire(import.meta.url).resolve('@expo-google-fonts/tinos/400Regular/Tinos_400Regular.ttf'),
)
const sizeOf = ({ bytes }: RenderedImage) => {
  const { width, height } = PNG.sync.read(Buffer.from(bytes))
  return [width, height]
}

test('the library exports only its factory and the error', () => {
  expect({ ...local }).toEqual({ createGalley: expect.any(Function), GalleyError })
})

describe.each([
  ['the client', client],
  ['the library', library],
])('%s', (_, galley) => {
  test('gives images with their warnings', async () => {
    const image = await galley.render({ text: 'a \u{13000}', width: 80 })
    expect(sizeOf(image)).toEqual([80, 21])
    expect(image).toMatchObject({
      contentType: 'image/png',
      warnings: [{ code: 'missing_glyph', detail: expect.stringContaining('U+13000') }],
    })
    expect(sizeOf(await galley.thumbnail({ text: 'a', size: { width: 40, height: 30 } }))).toEqual([40, 30])
  })

  test('asks about geometry', async () => {
    const view = { text: CODE, language: 'js' }
    expect((await galley.layout(view)).rowCount).toBe(3)
    const [{ x, y }] = (await galley.modelToView({ ...view, positions: [11] })).positions
    expect((await galley.viewToModel({ ...view, points: [{ x, y }] })).hits[0].offset).toBe(11)
    expect((await galley.navigate({ ...view, moves: [{ offset: 11, direction: 'up' }] })).positions[0].offset).toBe(2)
    expect((await galley.folds(view)).folds).toMatchObject([{ startLine: 0, endLine: 2 }])
  })

  test('sends files of every kind, with nested options', async () => {
    const options = {
      font: '16px Inter',
      padding: { left: 3 },
      spans: [{ start: 0, end: 2, color: '#f00' }],
      width: undefined,
    }
    const { bytes } = await galley.render({ text: 'café', ...options })
    const latin = new Uint8Array(Buffer.from('café', 'latin1'))
    for (const file of [latin, latin.buffer, Buffer.from(latin), new Blob([latin])]) {
      expect(await galley.render({ file, charset: 'windows-1252', ...options })).toMatchObject({
        bytes,
        encoding: 'windows-1252',
      })
    }
    expect((await galley.layout({ file: new Uint8Array() })).rowCount).toBe(1)
  })

  test('takes a JSON file for the text, and its name for the language', async () => {
    const file = new File(['{\n"text": "a"\n}'], 'a.json', { type: 'application/json' })
    expect(await galley.folds({ file })).toMatchObject({ language: 'json', folds: [{ endLine: 2 }] })
    expect((await galley.folds({ file, filename: 'a.py' })).language).toBe('python')
  })

  test('measures many texts', async () => {
    const { sizes } = await galley.measure({ texts: ['a b', { text: 'a b', width: 9 }], font: '10px monospace' })
    expect(sizes).toEqual([
      { width: 18, height: 15, rowCount: 1, truncated: false },
      { width: 6, height: 30, rowCount: 2, truncated: false },
    ])
  })

  test('adds a font, uses it and deletes it', async () => {
    const { id, faces } = await galley.addFont(TINOS)
    expect(faces).toEqual([{ family: 'Tinos', weight: 400, style: 'normal' }])
    expect((await galley.getFont(id)).faces).toEqual(faces)
    const request = { text: 'Wave', font: '20px Own', fonts: [{ id, family: 'Own' }] }
    expect(await galley.layout(request)).toEqual(await galley.layout({ text: 'Wave', font: '20px Tinos' }))
    await galley.deleteFont(id)
    await expect(galley.layout(request)).rejects.toMatchObject({ status: 404, code: 'not_found' })
    await expect(galley.addFont(TINOS.subarray(0, 99))).rejects.toMatchObject({ status: 422, code: 'bad_font' })
  })

  test('reads the catalogues', async () => {
    expect((await galley.fonts()).fonts.map(({ family }) => family)).toContain('Inter')
    expect((await galley.languages()).languages.map(({ id }) => id)).toContain('python')
    expect((await galley.themes()).themes.map(({ id }) => id)).toContain('nord')
  })

  test('rejects with the problem', async () => {
    const error = await galley.render({ text: 'a', width: -1 }).catch((error) => error)
    expect(error).toBeInstanceOf(GalleyError)
    expect(error).toMatchObject({ status: 400, code: 'invalid_request', errors: [{ path: 'width' }] })
    expect(String(error)).toMatch(/^GalleyError: width: /)
  })

  test('keeps calls apart that are made at once', async () => {
    const requests = ['js', 'python', 'css'].map((language) => ({ text: CODE, language }))
    const together = await Promise.all(requests.map((request) => galley.render(request)))
    for (const [index, request] of requests.entries()) expect(together[index]).toEqual(await galley.render(request))
  })
})

test.each<[string, object]>([
  ['render', { text: '# Hi \u{13000}', preview: 'auto', filename: 'a.md', frame: true }],
  ['render', { text: CODE, format: 'svg', width: 90, fitText: { height: 90 } }],
  ['thumbnail', { file: Buffer.from('a;b\ncaf\xe9;2', 'latin1'), preview: 'table' }],
  ['layout', { text: CODE, language: 'js', runs: 'styled', font: '9px Absent, Inter' }],
  ['modelToView', { text: '\u{13000}', positions: [0], ranges: [{ start: 0, end: 2 }] }],
  ['measure', { texts: ['a', { text: 'b', spans: [{ start: 0, end: 9 }] }] }],
  ['layout', { text: '\n'.repeat(50) }],
  ['layout', { text: 'a', theme: 'plaid' }],
  ['layout', {}],
  ['folds', { file: new Uint8Array(99) }],
])('both give the same for %s %j', async (method, request) => {
  const outcomeOf = (galley: any) =>
    galley[method](request).catch(({ status, code, message, errors }: any) => ({ status, code, message, errors }))
  expect(await outcomeOf(library)).toEqual(await outcomeOf(client))
})
