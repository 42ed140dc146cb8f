import { inflateSync } from 'node:zlib'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { RasterGraphics } from '../../src/paint/raster/raster-graphics.js'
import { Workbench } from '../../src/paint/workbench.js'
import { polygonOutline } from '../../src/layout/shapes.js'
import { runs } from '../support/property.js'

function deflated(bytes: Uint8Array, after = 0) {
  const workbench = Workbench.withRoomFor(bytes.length + 16)
  workbench.plane.fill(after, bytes.length, bytes.length + 16).set(bytes)
  return Buffer.concat(workbench.deflate(bytes.length))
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
        const stream = deflated(bytes)
        expect(inflateSync(stream).equals(bytes)).toBe(true)
        expect(deflated(bytes, 255).equals(stream)).toBe(true)
      },
    ),
    runs(300),
  )
})

test.each([
  ['noise in many blocks, too large for the shared workbench', 5_000_000, (random: number) => random >>> 24],
  ['bytes so uneven that a plain Huffman code would be too deep', 120_000, (random: number) => 7 * Math.clz32(random)],
  ['the largest bytes, which strain the checksum', 100_000, () => 255],
])('the kernel deflates %s', (_, length, byteOf) => {
  let state = 1
  const bytes = Buffer.alloc(length).map(() => byteOf((state = Math.imul(state, 0x2c9277b5) + 0xac564b05)))
  expect(inflateSync(deflated(bytes)).equals(bytes)).toBe(true)
})

test('the kernel stamps the same colours as blending pixel by pixel', () => {
  const shapes = [polygonOutline([0, 0, 900, -300, 200, -800]), polygonOutline([-200, 100, 2500, 0, 0, -90])]
  const stamp = fc.record({
    shape: fc.constantFrom(...shapes),
    x: fc.double({ min: -10, max: 70, noNaN: true }),
    y: fc.integer({ min: -5, max: 45 }),
    size: fc.constantFrom(3, 12, 30),
    color: fc.constantFrom(0x000000ff, 0xff0000ff, 0x0000ff80, 0xffffffff),
  })
  fc.assert(
    fc.property(fc.array(stamp, { maxLength: 25 }), fc.constantFrom(9, 61), (stamps, width) => {
      const [stamped, blended] = [0, 300].map((otherShades) => {
        const surface = { origin: { x: 0, y: 0 }, scale: 1, width, height: 40, background: 0xffffffff, viewBottom: 40 }
        const graphics = new RasterGraphics(surface)
        // More shades than a byte can number take the plane away from the kernel.
        for (let shade = otherShades; shade >= 0; shade--)
          graphics.fillRect({ x: 3, y: 20, width: 5, height: 9 }, (shade << 8) | 0xff)
        for (const { shape, x, y, size, color } of stamps) graphics.fillOutline(shape, x, y, size, color)
        const { pixels, colors } = graphics.image
        return Array.from(pixels, (shade) => colors[shade])
      })
      expect(stamped).toEqual(blended)
    }),
    runs(150),
  )
})
