// What a font's settings do to widths and to `line-height: normal`, against Chromium with the same files.
import type { Browser, Page } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { FontContext } from '../../src/fonts/font-context.js'
import {
  INTER_VARIABLE,
  measure,
  painterIn,
  runsOf,
  styleOf,
  WIDTH_VARIABLE,
  widthIn,
  withKernTable,
} from '../fonts/support.js'
import { openBrowser } from '../support/chromium.js'

const FILES: Record<string, Buffer> = {
  Plain: styleOf('Inter'),
  Book: styleOf('Noto Serif'),
  Office: styleOf('Carlito'),
  Metric: styleOf('Arimo'),
  Android: styleOf('Roboto'),
  Code: styleOf('JetBrains Mono'),
  Thai: styleOf('Noto Sans Thai'),
  Arabic: styleOf('Noto Sans Arabic'),
  Optical: INTER_VARIABLE,
  Widths: WIDTH_VARIABLE,
  Old: withKernTable({ AV: -301, VA: -250, 'A ': -99, ' A': -120, Wa: -160, TA: -200 }),
}

const context = new FontContext()
const uploads = Object.keys(FILES).map((id) => ({ id, family: id }))
let browser: Browser
let page: Page

beforeAll(async () => {
  browser = await openBrowser()
  page = await browser.newPage()
  await page.setContent('<!doctype html><div style="white-space: pre; width: max-content"></div>')
  for (const [family, bytes] of Object.entries(FILES)) {
    context.addUpload(family, bytes)
    const ranges = family === 'Optical' || family === 'Widths' ? { weight: '100 900', stretch: '62.5% 100%' } : {}
    await page.evaluate(
      async ([family, base64, ranges]) => {
        const bytes = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))
        document.fonts.add(await new FontFace(family, bytes, ranges).load())
      },
      [family, bytes.toString('base64'), ranges] as const,
    )
  }
})
afterAll(() => browser.close())

const inChromium = (text: string, style: Record<string, string>) =>
  page.evaluate(
    ([text, style]) => {
      const box = document.querySelector('div')!
      box.style.cssText = 'white-space: pre; width: max-content'
      Object.assign(box.style, style)
      box.textContent = text
      const { width, height } = box.getBoundingClientRect()
      return { width, height }
    },
    [text, style] as const,
  )

const TEXT = 'Waffle AVATAR A 1171, Straße office 1/2'
const expectNear = (width: number, wanted: number) => expect(Math.abs(width - wanted)).toBeLessThan(0.15)

test.each([
  'small-caps 21px Book',
  'small-caps 21px Plain',
  'small-caps 13px Metric',
  'small-caps 15px Metric',
  'small-caps 18.5px Metric',
  'bold 16px Metric',
  'oblique 10deg 16px Plain',
  '12px Optical',
  '20px Optical',
  '555 32px Optical',
  'condensed 16px Widths',
  'semi-condensed 333 16px Widths',
  '40px Old',
])('%s is as wide', async (font) => {
  expectNear(widthIn(painterIn(context, font, { uploads }), TEXT), (await inChromium(TEXT, { font })).width)
})

test.each<[string, object, object]>([
  ['Plain', { tnum: 1 }, {}],
  ['Plain', { kern: 0, frac: 1 }, {}],
  ['Book', { liga: 0, onum: 1 }, {}],
  ['Old', { kern: 0 }, {}],
  ['Widths', {}, { wdth: 80, wght: 610 }],
  ['Optical', {}, { opsz: 14 }],
])('%s with features %o and variations %o is as wide', async (family, features, variations) => {
  const css = (tags: object) =>
    Object.entries(tags)
      .map(([tag, value]) => `"${tag}" ${value}`)
      .join()
  const style = { font: `24px ${family}`, fontFeatureSettings: css(features), fontVariationSettings: css(variations) }
  const painter = painterIn(context, { family, size: 24, features, variations }, { uploads })
  expectNear(widthIn(painter, TEXT), (await inChromium(TEXT, style)).width)
})

test('letter spacing turns ligatures off', async () => {
  const painter = painterIn(context, '40px Office', { uploads }).withSpacing(true)
  const { width } = await inChromium(TEXT, { font: '40px Office', letterSpacing: '2px' })
  expectNear(widthIn(painter, TEXT) + 2 * TEXT.length, width)
})

test.each(['Plain', 'Book', 'Android', 'Office', 'Metric', 'Old'])(
  'in %s, letters with stacked marks kern',
  async (family) => {
    const font = `40px ${family}, Book`
    const marks = ['\u0301', '\u0323\u0302', '\u0308\u0304\u0301', '\u0316\u0317', '\u0363', '\u0301\u1dc4']
    const texts = marks.flatMap((stack) => [
      `AV${stack}A`,
      `TA${stack}V`,
      `T${stack}o${stack} A${stack}`,
      `Wa${stack}y.`,
    ])
    const wrong = []
    for (const text of texts) {
      const gap = widthIn(painterIn(context, font, { uploads }), text) - (await inChromium(text, { font })).width
      if (Math.abs(gap) > 0.1) wrong.push([escape(text), gap])
    }
    expect(wrong).toEqual([])
  },
)

test.each([
  ['Plain', 'a'],
  ['Office', 'a'],
  ['Metric', 'a'],
  ['Code', 'a'],
  ['Metric, Thai', 'a ไทย'],
  ['Office, Arabic', 'aب'],
  ['Book, Thai', 'ไทย'],
])('a normal line of %s is as high', async (families, text) => {
  for (const size of [11, 13.5, 16, 21, 47]) {
    const font = `${size}px ${families}`
    const painter = painterIn(context, font, { uploads })
    const extents = runsOf(text).map((run) => painter.normalExtentOf(measure(painter, text), run))
    const height = Math.max(...extents.map(({ ascent }) => ascent)) + Math.max(...extents.map(({ descent }) => descent))
    expect(height, font).toBe((await inChromium(text, { font })).height)
  }
})
