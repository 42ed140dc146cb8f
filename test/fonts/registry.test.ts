import fs from 'node:fs'
import { createRequire } from 'node:module'
import os from 'node:os'
import path from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { FontContext } from '../../src/fonts/font-context.js'
import { startEngine } from '../support/engine.js'

const packaged = (file: string) => fs.readFileSync(createRequire(import.meta.url).resolve(file))
const INTER_BLACK = packaged('@expo-google-fonts/inter/900Black/Inter_900Black.ttf')

function folderWith(files: Record<string, Uint8Array | string>) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'galley-fonts-'))
  onTestFinished(() => fs.rmSync(folder, { recursive: true }))
  for (const [name, bytes] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true })
    fs.writeFileSync(path.join(folder, name), bytes)
  }
  return folder
}

test('the generic families have bold and italic faces', () => {
  const fonts = new FontContext().list()
  for (const alias of ['monospace', 'sans-serif', 'serif']) {
    expect(fonts.find((font) => font.aliases.includes(alias))).toMatchObject({
      italic: true,
      weights: expect.arrayContaining([400, 700]),
    })
  }
})

test('a family is found in any letter case, and an unknown one is refused wherever it is named', async () => {
  const { json } = await startEngine()
  expect(await json('layout', { text: 'a', font: '9px iNTER' })).toEqual(
    await json('layout', { text: 'a', font: '9px sans-serif' }),
  )
  for (const request of [{ font: '9px Nowhere' }, { spans: [{ start: 0, end: 0, family: 'Nowhere' }] }]) {
    await expect(json('layout', { text: 'a', ...request })).rejects.toMatchObject({
      code: 'unknown_font',
      message: expect.stringContaining('Nowhere'),
    })
  }
})

test('a custom family replaces the bundled one of its name, and changes the fingerprint', async () => {
  const custom = await startEngine({
    fontsDir: folderWith({ 'sub/any name.TTF': INTER_BLACK, 'notes.txt': 'a', '._copy.ttf': 'a' }),
  })
  const bundled = await startEngine()
  expect(await custom.bytes('render', { text: 'Wave', font: '20px sans-serif' })).toEqual(
    await bundled.bytes('render', { text: 'Wave', font: '900 20px Inter' }),
  )
  expect(custom.engine.fontsFingerprint).not.toBe(bundled.engine.fontsFingerprint)
})

test('a variable WOFF2 font offers its range of weights', () => {
  const file = packaged('@fontsource-variable/noto-sans-jp/files/noto-sans-jp-latin-wght-normal.woff2')
  const custom = new FontContext(folderWith({ 'jp.woff2': file })).list().filter(({ source }) => source === 'custom')
  expect(custom[0].weights).toEqual([100, 200, 300, 400, 500, 600, 700, 800, 900])
})

test.each([
  ['not a font', 'plain words, not a font'],
  ['cut short', INTER_BLACK.subarray(0, 5000)],
])('a file that is %s stops the start, by name', (_, bytes) => {
  expect(() => new FontContext(folderWith({ 'bad.ttf': bytes }))).toThrow(/GALLEY_FONTS_DIR.*bad\.ttf/)
})
