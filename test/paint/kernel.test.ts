import { inflateSync } from 'node:zlib'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { PixelKernel } from '../../src/paint/pixel-kernel.js'
import { runs } from '../support/property.js'
import { page, SHAPES, startPainting, surfaceOf } from './drawing.js'

const kernel = new PixelKernel()
const { image } = startPainting()

function deflated(parts: Uint8Array[], after = 0) {
  const partAt = (index: number) => {
    const { length } = parts[index]
    kernel.plane.fill(after, length, length + 64).set(parts[index])
    return kernel.plane.subarray(0, length)
  }
  return Buffer.concat(kernel.deflate(parts.length, partAt))
}

const stretch = fc.oneof(
  fc.uint8Array({ minLength: 1, maxLength: 40 }),
  fc.tuple(fc.constantFrom(0, 0, 255), fc.nat(600)).map(([byte, count]) => new Uint8Array(count + 1).fill(byte)),
  fc.integer({ min: 32_700, max: 32_780 }).map((count) => new Uint8Array(count)),
)

test('zlib reads back what the kernel deflates, and what lies past the data makes no difference', () => {
  fc.assert(
    fc.property(
      fc.array(stretch, { minLength: 1 }),
      fc.array(fc.nat(), { minLength: 1, maxLength: 30 }),
      (parts, order) => {
        const bytes = Buffer.concat(order.map((index) => parts[index % parts.length]))
        const stream = deflated([bytes])
        expect(inflateSync(deflated(parts)).equals(Buffer.concat(parts))).toBe(true)
        expect(inflateSync(stream).equals(bytes)).toBe(true)
        expect(deflated([bytes], 255).equals(stream)).toBe(true)
      },
    ),
    runs(300),
  )
})

test.each([
  ['noise in many blocks', 1_000_000, (random: number) => random >>> 24],
  ['bytes so uneven that a plain Huffman code would be too deep', 120_000, (random: number) => 7 * Math.clz32(random)],
  ['the largest bytes, which strain the checksum', 100_000, () => 255],
])('the kernel deflates %s', (_, length, byteOf) => {
  let state = 1
  const bytes = Buffer.alloc(length).map(() => byteOf((state = Math.imul(state, 0x2c9277b5) + 0xac564b05)))
  expect(inflateSync(deflated([bytes])).equals(bytes)).toBe(true)
})

test('the kernel stamps the same colours as blending pixel by pixel', () => {
  const stamp = fc.record({
    shape: fc.constantFrom(...SHAPES),
    x: fc.double({ min: -10, max: 70, noNaN: true }),
    y: fc.integer({ min: -5, max: 45 }),
    size: fc.constantFrom(3, 12, 30),
    color: fc.constantFrom(0x000000ff, 0xff0000ff, 0x0000ff80, 0xffffffff),
  })
  fc.assert(
    fc.property(fc.array(stamp, { maxLength: 25 }), fc.constantFrom(9, 61), (stamps, width) => {
      const [stamped, looked, blended] = [0, 170, 300].map((otherShades) =>
        image(surfaceOf(width, 40), (graphics) => {
          // More shades than a byte can number take the plane away from the kernel.
          for (let shade = otherShades; shade >= 0; shade--)
            graphics.fillRect({ x: 3, y: 20, width: 5, height: 9 }, (shade << 8) | 0xff)
          for (const { shape, x, y, size, color } of stamps) graphics.fillOutline(shape, x, y, size, color)
        }),
      )
      expect(stamped.data.equals(blended.data)).toBe(true)
      expect(looked.data.equals(blended.data)).toBe(true)
    }),
    runs(150),
  )
})

test('a picture too large for the kernel has the same pixels as one that fits', () => {
  const corner = { x: 0, y: 0, width: 4000, height: 200 }
  const [small, large] = [200, 4300].map((height) =>
    image(surfaceOf(4000, height), (g) => g.withClip(corner, () => page(g))),
  )
  expect(large.data.subarray(0, small.data.length).equals(small.data)).toBe(true)
})
