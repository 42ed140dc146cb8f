import fc from 'fast-check'
import { PNG } from 'pngjs'
import { expect, test } from 'vitest'
import { frame as schema } from '../../src/contract/frame.js'
import { pixelAt } from '../support/engine.js'
import { runs } from '../support/property.js'
import { page, startPainting, surfaceOf, withFrame } from './drawing.js'

const { image } = startPainting()

test('the view lies at the origin, pixel for pixel as it is without a frame', () => {
  const options = fc.record(
    {
      title: fc.string({ maxLength: 80 }),
      controls: fc.boolean(),
      radius: fc.nat(200),
      shadow: fc.oneof(fc.boolean(), fc.nat(30)),
      margin: fc.nat(30),
      backdrop: fc.constantFrom('transparent', '#f008', ['red', 'blue', 'white']),
    },
    { requiredKeys: [] },
  )
  const side = fc.integer({ min: 1, max: 90 })
  fc.assert(
    fc.property(options, side, side, fc.constantFrom(0.3, 1, 1.37, 2), (options, width, height, scale) => {
      const surface = surfaceOf(width, height, { scale })
      const framed = withFrame(surface, options)
      const { origin, size } = framed.frame!
      const picture = image(framed, page)
      expect([picture.width, picture.height]).toEqual([size.width, size.height])
      const view = new PNG({ width, height })
      PNG.bitblt(picture, view, Math.round(origin.x * scale), Math.round(origin.y * scale), width, height, 0, 0)
      expect(view.data.equals(image(surface, page).data)).toBe(true)
    }),
    runs(40),
  )
})

test('a gradient runs from its first colour at the top left to its last at the bottom right', () => {
  const picture = image(withFrame(surfaceOf(600, 600), { backdrop: ['red', 'lime', 'blue'] }), () => {})
  expect(pixelAt(picture, 0, 0)).toBe('ff0000ff')
  expect(pixelAt(picture, picture.width - 1, picture.height - 1)).toMatch(/^000[01]f[ef]ff$/)
  expect(pixelAt(picture, 0, (picture.width + picture.height) / 2 - 1)).toBe('00ff00ff')
})

test.each([12, 48, 100])('the shadow falls below the window, and has faded at the edge of a margin of %i', (margin) => {
  const picture = image(withFrame(surfaceOf(200, 100), { backdrop: 'transparent', margin }), () => {})
  const alphaAt = (y: number) => parseInt(pixelAt(picture, picture.width >> 1, y).slice(6), 16)
  expect(alphaAt(picture.height - margin + 1)).toBeGreaterThan(2 * alphaAt(margin - 2))
  expect(Math.max(alphaAt(0), alphaAt(picture.height - 1))).toBeLessThanOrEqual(1)
})

test('the backdrop shows through a transparent view, and the shadow does not', () => {
  const framed = withFrame(surfaceOf(50, 50, { background: 0 }), { backdrop: 'gold' })
  const { x, y } = framed.frame!.origin
  expect(
    pixelAt(
      image(framed, () => {}),
      x,
      y,
    ),
  ).toBe('ffd700ff')
})

test.each([
  [undefined, /^a\.txt$/],
  ['two\n\tlines', /^two lines$/],
  [`start/${'👍🏽'.repeat(60)}/end.ts`, /^start\/(👍🏽)+…(👍🏽)+\/end\.ts$/u],
  ['', /^$/],
])('the title %j is shown on one line, and loses its middle if it is too long', (title, shown) => {
  const titles: string[] = []
  image(withFrame(surfaceOf(10, 10), { title }, titles), () => {})
  expect(titles.join()).toMatch(shown)
})

test.each([{ backdrop: 'nope' }, { backdrop: [] }, { margin: -1 }, { colour: 'red' }])('%j is refused', (given) => {
  expect(schema.safeParse(given).success).toBe(false)
})
