import { createCanvas, loadImage } from '@napi-rs/canvas'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { encodeLargeJpeg } from '../../src/paint/encode/large-jpeg.js'
import { encodeLargeWebp } from '../../src/paint/encode/large-webp.js'
import { prefixCodeOf } from '../../src/paint/encode/prefix-code.js'
import { release } from '../../src/paint/raster/image.js'
import { difference } from '../support/engine.js'
import { runs } from '../support/property.js'
import { BLACK, SHAPES, startPainting, surfaceOf } from './drawing.js'

const { draw } = startPainting()

async function decoded(bytes: Uint8Array, width: number, height: number) {
  const context = createCanvas(width, height).getContext('2d')
  context.drawImage(await loadImage(Buffer.from(bytes)), 0, 0)
  return Buffer.from(context.getImageData(0, 0, width, height).data)
}

/** Patches of colours from a palette, down to noise. */
const patchwork = (alphas: number[]) =>
  fc
    .record({
      width: fc.oneof(fc.integer({ min: 1, max: 40 }), fc.constant(4200)),
      height: fc.integer({ min: 1, max: 20 }),
      across: fc.constantFrom(1, 3, 50, 5000),
      down: fc.constantFrom(1, 4),
      colors: fc.constantFrom(1, 2, 40, 100_000),
      seed: fc.nat(),
    })
    .map(({ width, height, across, down, colors, seed }) => {
      const pixels = new Uint32Array(width * height).map((_, at) => {
        const patch = Math.floor((at % width) / across) + 977 * Math.floor(at / width / down)
        const shade = (Math.imul(patch + seed, 0x85ebca6b) >>> 9) % colors
        return alphas[shade % alphas.length] && (Math.imul(shade + seed, 0x9e3779b1) & ~0xff) | 0xff
      })
      const readRow = (y: number, into: Uint32Array) => into.set(pixels.subarray(y * width, (y + 1) * width))
      return { width, height, readRow, data: Buffer.from(pixels.slice().buffer).swap32() }
    })

test('libwebp reads back exactly the pixels of a WebP that is written row by row', async () => {
  await fc.assert(
    fc.asyncProperty(fc.oneof(patchwork([255]), patchwork([0, 255, 255])), async (image) =>
      (await decoded(encodeLargeWebp(image), image.width, image.height)).equals(image.data),
    ),
    runs(60),
  )
})

test('libjpeg reads back nearly the pixels of a JPEG that is written row by row', async () => {
  await fc.assert(
    fc.asyncProperty(patchwork([255]), async (image) => {
      const data = await decoded(encodeLargeJpeg(image), image.width, image.height)
      expect(difference(image, { data }).mean).toBeLessThan(6)
      expect(difference(image, { data }).largest).toBeLessThan(40)
    }),
    runs(60),
  )
})

test('a prefix code is complete and no longer than allowed, however uneven the counts', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(40), { minLength: 2, maxLength: 300, size: 'max' }), (powers) => {
      const { lengths, order } = prefixCodeOf(
        Float64Array.from(powers, (power) => 2 ** power - 1),
        15,
      )
      expect(Math.max(...lengths)).toBeLessThanOrEqual(15)
      expect(order.reduce((sum, symbol) => sum + 2 ** -lengths[symbol], 0)).toBe(1)
    }),
    runs(100),
  )
})

test.each([
  ['jpeg', 'JFIF\0\x01\x01\0\0\x01\0\x01\0\0\xff\xdb', 'ffffffff'],
  ['webp', 'WEBPVP8L', '00000000'],
] as const)('a %s of many pixels is written row by row', async (format, start, corner) => {
  const surface = surfaceOf(4000, 3001, { background: 0 })
  const { bytes } = draw(surface, (g) => g.fillRect({ x: 8, y: 0, width: 8, height: 8 }, BLACK), format)
  expect(bytes.toString('latin1', 0, 30)).toContain(start)
  const pixels = await decoded(bytes, 9, 1)
  expect([pixels.toString('hex', 0, 4), pixels.toString('hex', 32)]).toEqual([corner, '000000ff'])
})

test('released pixels are gone at once', () => {
  const pixels = new Uint8Array(1000)
  release(pixels)
  expect(pixels.buffer.byteLength).toBe(0)
})

test('an SVG with more elements than viewers read is refused', () => {
  const paint = () =>
    draw(
      surfaceOf(100, 100),
      (graphics) => {
        for (let count = 0; count < 1e6; count++) graphics.fillOutline(SHAPES[0], 0, count % 2, 5, BLACK)
      },
      'svg',
    )
  expect(paint).toThrow(/at most 980000 elements/)
})
