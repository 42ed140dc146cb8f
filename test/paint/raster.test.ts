import { createRequire } from 'node:module'
import { createCanvas, GlobalFonts, loadImage } from '@napi-rs/canvas'
import fc from 'fast-check'
import { PNG } from 'pngjs'
import { expect, test } from 'vitest'
import { encodePng } from '../../src/paint/encode/png.js'
import { PixelKernel } from '../../src/paint/pixel-kernel.js'
import { IndexedImage } from '../../src/paint/raster/image.js'
import { difference, pixelAt, startEngine } from '../support/engine.js'
import { runs } from '../support/property.js'

const { image, json, bytes } = await startEngine()
const resolve = createRequire(import.meta.url).resolve
GlobalFonts.registerFromPath(
  resolve('@expo-google-fonts/noto-serif/400Regular_Italic/NotoSerif_400Regular_Italic.ttf'),
  'OracleSerif',
)
GlobalFonts.registerFromPath(resolve('twemoji-colr-font/twemoji.woff2'), 'OracleEmoji')

/** The same picture by canvas's own `fillText`, drawn `zoom` times larger and averaged down. */
async function drawnByCanvas(request: any, { width, height }: PNG, zoom: number) {
  const { text, scale, color, background, selections = [], selectionColor = 'black', ...view } = request
  const context = createCanvas(width * zoom, height * zoom).getContext('2d')
  const onPixel = (pixels: number) => Math.round(pixels * scale) * zoom
  context.fillStyle = background
  context.fillRect(0, 0, width * zoom, height * zoom)
  context.fillStyle = selectionColor
  const { ranges } = await json('modelToView', { text, ...view, ranges: selections })
  for (const { x, y, width, height } of ranges.flatMap((range: any) => range.rects)) {
    context.fillRect(onPixel(x), onPixel(y), onPixel(x + width) - onPixel(x), onPixel(y + height) - onPixel(y))
  }
  Object.assign(context, {
    font: `${view.font.size}px OracleSerif, OracleEmoji`,
    fillStyle: color,
    textRendering: 'optimizeLegibility',
  })
  for (const row of (await json('layout', { text, ...view })).rows) {
    context.setTransform(scale * zoom, 0, 0, scale * zoom, row.x * scale * zoom, onPixel(row.baseline))
    context.fillText(text.slice(row.start, row.end), 0, 0)
  }
  const large = context.getImageData(0, 0, width * zoom, height * zoom).data
  const data = new Float32Array(4 * width * height)
  for (let at = 0; at < large.length; at += 4) {
    const pixel =
      4 * (Math.floor(at / (4 * width * zoom * zoom)) * width + Math.floor(((at / 4) % (width * zoom)) / zoom))
    for (let channel = 0; channel < 4; channel++)
      data[pixel + channel] += (large[at + channel] * (channel < 3 ? large[at + 3] : 1)) / zoom ** 2
  }
  return { data: data.map((value, at) => (at % 4 === 3 ? value : value / (data[at | 3] || 1))) }
}

const [INDEXED, RGBA] = [3, 6]

const PAGE = {
  text: 'Fifty jiggly waffles fly off, as if to justify Wyn’s “gift”. '.repeat(4),
  font: { family: 'serif', size: 17, style: 'italic' },
  width: 300,
  padding: 6,
  scale: 1,
  color: '#222',
  background: 'white',
}

test.each([
  ['plain text', {}],
  ['colours', { color: 'gold', background: 'navy' }],
  ['translucent ink', { color: 'rgb(200 0 0 / 50%)' }],
  ['selections', { selections: [{ start: 8, end: 90 }], selectionColor: 'rgb(0 100 255 / 30%)' }],
  ['overlapping rows', { lineHeight: 8 }],
  ['emoji', { text: '🍓🌍🐙🎨🚀🦊🌈🍕 '.repeat(4) }],
  ['a transparent background', { background: 'transparent' }],
  ['a fractional scale', { scale: 1.37 }],
  ['a small scale', { scale: 0.5 }],
  ['letters larger than any kept mask', { text: 'fj', font: { ...PAGE.font, size: 200 }, scale: 4 }],
])('glyph masks stay close to plain canvas drawing: %s', async (_, options) => {
  const request = { ...PAGE, ...options }
  const picture = await image('render', request)
  const ink = difference(picture, await drawnByCanvas({ ...request, text: '', selections: [] }, picture, 1)).mean
  // Canvas hints small text and bends its greys. Drawn large, it gives the true coverage that a mask aims at.
  const [plain, exact] = [
    await drawnByCanvas(request, picture, 1),
    await drawnByCanvas(request, picture, request.scale > 2 ? 2 : 6),
  ]
  expect(difference(picture, plain).mean / ink).toBeLessThan(request.scale < 1 ? 0.4 : 0.25)
  expect(difference(picture, exact).mean / ink).toBeLessThan(request.scale < 1 ? 0.18 : 0.13)
})

test('a pixel does not depend on how many colours the rest of the picture has', async () => {
  const text = `${PAGE.text}\n\n\n${'x'.repeat(200)}`
  const spans = Array.from({ length: 200 }, (_, at) => ({
    start: text.length - at - 1,
    end: text.length - at,
    color: `hsl(${at} 90% 40%)`,
  }))
  const [few, many] = [await image('render', { ...PAGE, text }), await image('render', { ...PAGE, text, spans })]
  expect([few.colorType, many.colorType]).toEqual([INDEXED, RGBA])
  expect(few.data.subarray(0, 4 * 300 * 190).equals(many.data.subarray(0, 4 * 300 * 190))).toBe(true)
})

test('a PNG holds exactly its pixels, at every depth and width', () => {
  const kernel = new PixelKernel()
  const side = fc.oneof(fc.integer({ min: 1, max: 40 }), fc.constant(700))
  fc.assert(
    fc.property(
      side,
      side,
      fc.constantFrom(1, 2, 16, 17, 256, 257),
      fc.constantFrom(1, 3, 50, 2000),
      fc.nat(),
      (width, height, count, runLength, seed) => {
        const colors = Array.from({ length: count }, (_, at) => Math.imul(at + seed, 0x9e3779b1) >>> 0)
        const pixels = new (count > 256 ? Uint32Array : Uint8Array)((width + 1) * height)
        const expected = Buffer.alloc(4 * width * height)
        for (let at = 0; at < width * height; at++) {
          const shade = (Math.imul(Math.floor(at / runLength) + seed, 0x85ebca6b) >>> 9) % count
          pixels[at + Math.floor(at / width) + 1] = shade
          expected.writeUInt32BE(colors[shade], 4 * at)
        }
        const png = Buffer.from(encodePng(new IndexedImage(width, height, pixels, colors), kernel))
        expect(PNG.sync.read(png).data.equals(expected)).toBe(true)
      },
    ),
    runs(80),
  )
})

test.each(['webp', 'jpeg'])('%s looks like the PNG', async (format) => {
  const picture = await image('render', PAGE)
  const context = createCanvas(picture.width, picture.height).getContext('2d')
  context.drawImage(await loadImage(await bytes('render', { ...PAGE, format })), 0, 0)
  expect(difference(picture, context.getImageData(0, 0, picture.width, picture.height)).mean).toBeLessThan(2)
})

test('a transparent background stays transparent', async () => {
  expect(pixelAt(await image('render', { ...PAGE, background: 'transparent' }), 0, 0)).toBe('00000000')
})
