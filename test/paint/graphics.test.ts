import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { cssOf } from '../../src/common/color.js'
import { parseColor } from '../../src/common/css-color.js'
import { unselectable, type Graphics } from '../../src/layout/graphics.js'
import { polygonOutline } from '../../src/layout/shapes.js'
import { pixelAt } from '../support/engine.js'
import { runs } from '../support/property.js'
import { BLACK, page, SHAPES, SQUARE, startPainting, surfaceOf, type Paint } from './drawing.js'

const { draw, image } = startPainting()
const NONE = { left: 0, top: 0, right: 0, bottom: 0 }

test('nested clips keep what lies in both, and nothing else', () => {
  const rect = fc.record({ x: fc.integer({ min: -9, max: 40 }), y: fc.nat(30), width: fc.nat(60), height: fc.nat(40) })
  const surface = surfaceOf(60, 40)
  const paint: Paint = (graphics) => {
    graphics.fillRect({ x: 5, y: 5, width: 40, height: 9 }, 0xff000080)
    graphics.fillRoundedRect({ x: 10, y: 8, width: 45, height: 30 }, 12, 0x00ff00ff)
    graphics.fillOutline(SHAPES[0], 3, 35, 40, BLACK)
    graphics.fillOutline(SHAPES[1], 3, 20, 150, 0x0000ffff)
  }
  const whole = image(surface, paint)
  fc.assert(
    fc.property(rect, rect, (a, b) => {
      const cut = image(surface, (g) => g.withClip(a, () => g.withClip(b, () => paint(g))))
      const expected = Buffer.from(whole.data).map((byte, at) => {
        const [x, y] = [(at >> 2) % 60, Math.floor(at / 240)]
        return [a, b].every((r) => x >= r.x && x < r.x + r.width && y >= r.y && y < r.y + r.height) ? byte : 255
      })
      expect(cut.data.equals(expected)).toBe(true)
    }),
    runs(100),
  )
})

test.each([0, 5, 20, 1000])('a square with corners of radius %i has the right area', (radius) => {
  const square = { x: 5, y: 5, width: 40, height: 40 }
  const { data } = image(surfaceOf(50, 50, { background: 0 }), (g) => g.fillRoundedRect(square, radius, BLACK))
  const area = data.reduce((sum, byte, at) => (at % 4 === 3 ? sum + byte / 255 : sum), 0)
  expect(Math.abs(area - (1600 - (4 - Math.PI) * Math.min(20, radius) ** 2))).toBeLessThan(2)
})

describe.each(['png', 'svg'] as const)('in %s, clipped ink', (format) => {
  const clipped = (paint: Paint) => draw(surfaceOf(100, 60, { scale: 2 }), paint, format).clippedInk

  test.each([
    [0, 10, 10, {}],
    [-0.2, 30, 10, {}],
    [-3, 10, 10, { left: 3 }],
    [44, 8, 10, { right: 4, top: 2 }],
    [0, 35, 200, { right: 150, top: 165, bottom: 5 }],
  ])('is how far a square at %d, %d of size %d passes each edge', (x, y, size, edges) => {
    expect(clipped((g) => g.fillOutline(SQUARE, x, y, size, BLACK))).toEqual({ ...NONE, ...edges })
  })

  test('leaves out what a clip cuts, and what has no colour', () => {
    const cell = { x: 0, y: -9, width: 50, height: 30 }
    expect(clipped((g) => g.withClip(cell, () => g.fillOutline(SQUARE, 45, 8, 10, BLACK)))).toEqual({ ...NONE, top: 2 })
    expect(clipped((g) => g.fillOutline(SQUARE, -5, 8, 10, 0))).toEqual(NONE)
  })
})

test('an SVG does not carry unselectable text', () => {
  const mark = (graphics: Graphics, text: string) =>
    graphics.markText?.({ text, x: 0, y: 10, width: 20, size: 10, rtl: false, fonts: [] })
  const paint: Paint = (graphics) => {
    mark(unselectable(graphics), 'number')
    unselectable(graphics).fillOutline(SQUARE, 0, 10, 10, BLACK)
    mark(graphics, 'words')
  }
  const svg = String(draw(surfaceOf(50, 50), paint, 'svg').bytes)
  expect(svg.match(/<use|number|words/g)).toEqual(['<use', 'words'])
})

test('an SVG keeps the text of a font that allows no subset, and names no such font', () => {
  const fonts = [{ subset: () => new Uint8Array() }]
  const paint: Paint = (g) => g.markText?.({ text: 'words', x: 0, y: 10, width: 20, size: 10, rtl: false, fonts })
  const svg = String(draw(surfaceOf(50, 50), paint, 'svg').bytes)
  expect(svg.match(/font-face|font-family|words/g)).toEqual(['words'])
})

test('a colour is written as CSS reads it, with or without culori', () => {
  expect([cssOf(0x0a0b0cff), cssOf(0x0a0b0c00)]).toEqual(['#0a0b0c', '#0a0b0c00'])
  fc.assert(
    // The space keeps it from the shortcut for hexadecimal colours.
    fc.property(fc.stringMatching(/^#[\da-fA-F]{2,9}$/), (css) => parseColor(css) === parseColor(` ${css}`)),
    runs(200),
  )
})

describe('a context', () => {
  const surface = surfaceOf(200, 100)
  const { bytes } = draw(surface, page)

  test('is not disturbed by another that draws meanwhile', () => {
    const other = startPainting()
    const paint: Paint = (graphics) => {
      page(graphics)
      other.draw(surfaceOf(300, 300), (g) => g.fillOutline(SQUARE, 0, 200, 200, BLACK))
    }
    expect(draw(surface, paint).bytes.equals(bytes)).toBe(true)
    expect(other.context.counts).toEqual({ hits: 0, misses: 1 })
  })

  test('does not mistake an outline for an earlier one with its id', () => {
    const sliver = { ...polygonOutline([0, 0, 0, -1000, 100, -1000, 100, 0]), id: SQUARE.id }
    const middleOf = (shape: typeof SQUARE) =>
      pixelAt(
        image(surface, (g) => g.fillOutline(shape, 0, 20, 20, BLACK)),
        10,
        10,
      )
    expect([middleOf(SQUARE), middleOf(sliver)]).toEqual(['000000ff', 'ffffffff'])
  })

  test('draws the same once its masks have overflowed, and keeps nothing of a huge picture', () => {
    const { context, draw } = startPainting()
    expect(context.bytes).toBe(0)
    draw(surface, page)
    draw(surface, (g) => {
      for (let step = 0; step < 400; step++) g.fillOutline(SQUARE, 0, 0, 200 + step / 10, BLACK)
    })
    draw(surfaceOf(5000, 5000), () => {})
    expect(draw(surface, page).bytes.equals(bytes)).toBe(true)
    expect(context.bytes).toBeGreaterThan(8e6)
    expect(context.bytes).toBeLessThan(12e6)
  })
})
