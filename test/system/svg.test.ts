import { execFileSync } from 'node:child_process'
import { PNG } from 'pngjs'
import { afterAll, describe, expect, test } from 'vitest'
import { page, SHAPES, startPainting, surfaceOf, withFrame, type Paint } from '../paint/drawing.js'
import { openBrowser } from '../support/chromium.js'
import { difference, startEngine } from '../support/engine.js'
import { SENTENCES } from '../support/passages.js'

const { bytes, image } = await startEngine()
const painting = startPainting()
const browser = await openBrowser()
afterAll(() => browser.close())

const REQUEST = {
  text: Object.values(SENTENCES)
    .map(([first]) => first)
    .join('\n'),
  font: '16px Inter',
  width: 500,
  padding: 8,
  lineNumbers: true,
  folds: [{ startLine: 1, endLine: 2 }],
  spans: [
    { start: 4, end: 14, bold: true, color: 'teal', underline: true },
    { start: 20, end: 30, background: 'gold' },
  ],
  selections: [{ start: 40, end: 60 }],
}

async function inChromium(svg: Buffer) {
  const page = await browser.newPage({ viewport: { width: 1000, height: 1400 } })
  await page.setContent(`<body style="margin:0">${svg}`)
  await page.evaluate(() => document.fonts.ready)
  return page
}

const VIEWERS = {
  Chromium: async (svg: Buffer) => (await inChromium(svg)).locator('body > svg').screenshot(),
  librsvg: async (svg: Buffer) => execFileSync('rsvg-convert', { input: svg, maxBuffer: 1e8 }),
}

describe.each(Object.entries(VIEWERS))('drawn by %s', (_, draw) => {
  test.each([
    { svgText: 'paths' },
    { svgText: 'text' },
    { scale: 1.5, theme: 'github-dark', viewport: { y: -10, height: 700 } },
  ])('an SVG with %j looks like the PNG', async (options) => {
    const request = { ...REQUEST, ...options }
    const png = await image('render', request)
    const ink = difference(png, await image('render', { ...request, color: 'transparent' })).mean
    const drawn = PNG.sync.read(await draw(await bytes('render', { ...request, format: 'svg' })))
    expect(difference(png, drawn).mean / ink).toBeLessThan(0.2)
  })

  test.each([
    [{ backdrop: ['gold', 'teal', 'navy'] }, {}],
    [
      { backdrop: 'white', radius: 60, shadow: 8, margin: 30 },
      { scale: 2, background: 0x24292eff },
    ],
    [{ backdrop: 'pink', controls: false, title: '' }, { background: 0xffffff80 }],
  ])('a frame with %j, clips and round corners look as in the PNG', async (options, more) => {
    const surface = withFrame(surfaceOf(300, 160, more), options)
    const paint: Paint = (graphics) => {
      graphics.fillRoundedRect({ x: 10, y: 10, width: 90, height: 50 }, 14, 0xff000080)
      graphics.withClip({ x: 30, y: 20, width: 100, height: 45 }, () =>
        graphics.fillOutline(SHAPES[0], 0, 90, 200, 0x0000ffff),
      )
    }
    const drawn = PNG.sync.read(await draw(painting.draw(surface, paint, 'svg').bytes))
    const { mean, largest } = difference(painting.image(surface, paint), drawn)
    expect(mean).toBeLessThan(0.7)
    // Viewers smooth the edges of shapes each in their own way.
    expect(largest).toBeLessThan(85)
  })
})

test('librsvg draws the last of more glyphs than it follows references to', async () => {
  const surface = surfaceOf(300, 100)
  const paint: Paint = (graphics) => {
    for (let count = 0; count < 510_000; count++) graphics.fillOutline(SHAPES[0], -50, 10, 5, 0x000000ff)
    page(graphics)
  }
  const png = painting.image(surface, paint)
  const drawn = PNG.sync.read(await VIEWERS.librsvg(painting.draw(surface, paint, 'svg').bytes))
  expect(
    difference(png, drawn).mean /
      difference(
        png,
        painting.image(surface, () => {}),
      ).mean,
  ).toBeLessThan(0.2)
})

test('the text of an SVG can be selected, lies over its outlines, and is set in the embedded fonts', async () => {
  const text = 'Office <work> & 漢字'
  const page = await inChromium(await bytes('render', { text, font: '20px serif', format: 'svg', svgText: 'text' }))
  const found = await page.evaluate(() => {
    getSelection()!.selectAllChildren(document.querySelector('svg')!)
    return {
      selected: String(getSelection()).replaceAll('\n', ''),
      fonts: [...document.fonts].map(({ status }) => status),
      right:
        [...document.querySelectorAll('text')].at(-1)!.getBoundingClientRect().right -
        document.querySelector('svg')!.width.baseVal.value,
    }
  })
  expect(found.selected).toBe(text)
  expect(new Set(found.fonts)).toEqual(new Set(['loaded']))
  expect(Math.abs(found.right)).toBeLessThan(1.5)
})
