// A client paints a view on a canvas from its styled runs alone, and gets the picture that Galley draws.
import { PNG } from 'pngjs'
import { afterAll, expect, test } from 'vitest'
import { openBrowserLayout } from '../support/browser-layout.js'
import { startEngine } from '../support/engine.js'
import { SENTENCES } from '../support/passages.js'

const { json, image } = await startEngine()
const browser = await openBrowserLayout()
afterAll(() => browser.close())

const SCALE = 3

/** Runs in the page. */
async function paint({ layout, scale }: any): Promise<string> {
  const canvas = Object.assign(document.createElement('canvas'), {
    width: Math.ceil(layout.width * scale),
    height: Math.ceil(layout.height * scale),
  })
  const context = canvas.getContext('2d')!
  const fill = (color: string, ...rect: [number, number, number, number]) =>
    Object.assign(context, { fillStyle: color }).fillRect(...rect)
  fill('#fff', 0, 0, canvas.width, canvas.height)
  context.scale(scale, scale)
  for (const row of layout.rows) {
    for (const run of row.runs) if (run.background) fill(run.background, run.x, row.y, run.width, row.height)
    for (const run of row.runs) {
      const { family, size, weight, style } = run.font
      const font = `${style} ${weight} ${size}px "${family}", "Noto Sans Hebrew"`
      const baseline = run.baseline ?? row.baseline
      await document.fonts.load(font, run.text)
      Object.assign(context, {
        font,
        fillStyle: run.color,
        direction: run.direction,
        textAlign: 'left',
        letterSpacing: `${run.letterSpacing ?? 0}px`,
        wordSpacing: `${run.wordSpacing ?? 0}px`,
      }).fillText(run.text, run.x, baseline)
      if (run.underline) fill(run.color, run.x, baseline + size / 8, run.width, size / 16)
      if (run.strike) fill(run.color, run.x, baseline - size / 3, run.width, size / 16)
    }
  }
  return canvas.toDataURL().split(',')[1]
}

/** How much two pictures differ in their mean colour at each CSS pixel, as a share of the first one's ink. */
function mismatch(ours: PNG, theirs: PNG): number {
  expect([theirs.width, theirs.height]).toEqual([ours.width, ours.height])
  const gaps = new Float64Array(ours.data.length)
  let ink = 0
  ours.data.forEach((value, at) => {
    const [x, y] = [(at >> 2) % ours.width, Math.floor((at >> 2) / ours.width)]
    gaps[4 * (Math.floor(y / SCALE) * ours.width + Math.floor(x / SCALE)) + (at & 3)] += value - theirs.data[at]
    ink += 255 - value
  })
  return gaps.reduce((sum, gap) => sum + Math.abs(gap), 0) / ink
}

const prose = SENTENCES.en.slice(0, 4).join(' ')
const spans = [
  { start: 4, end: 20, weight: 700, color: '#c00', underline: true },
  { start: 14, end: 40, italic: true, background: '#ffee8880' },
  { start: 50, end: 62, size: 26, family: 'Noto Serif' },
  { start: 70, end: 75, script: 'super' },
  { start: 80, end: 95, letterSpacing: 2, strike: true },
]

test.each<[string, object]>([
  ['spans', { text: prose, spans }],
  ['highlighted code', { text: 'if (ok) {\n  say("hi", 42) // now\n}', language: 'js', font: '16px monospace' }],
  ['justified, hyphenated text', { text: prose, align: 'justify', hyphens: 'auto', width: 180 }],
  ['changed and cut text', { text: prose, textTransform: 'uppercase', wordSpacing: 4, maxRows: 3 }],
  ['mixed directions', { text: `${SENTENCES.en[0]} ${SENTENCES.he[0]} ${SENTENCES.en[1]}` }],
  ['Markdown', { text: '### Title\n\nSome *text* and a [link](a).\n\n1. one\n2. **two**', preview: 'markdown' }],
])('%s', async (_, own) => {
  const view = { font: '16px Inter', width: 320, padding: 8, ...own }
  const ours = await image('render', { ...view, scale: SCALE })
  const layout = await json('layout', { ...view, runs: 'styled' })
  const paintedFrom = async (layout: object) =>
    PNG.sync.read(Buffer.from(await browser.page.evaluate(paint, { layout, scale: SCALE }), 'base64'))
  expect(mismatch(ours, await paintedFrom(layout))).toBeLessThan(0.2)
  // The bound is tight enough to see a shift of one pixel.
  for (const row of layout.rows) for (const run of row.runs) run.x++
  expect(mismatch(ours, await paintedFrom(layout))).toBeGreaterThan(0.2)
})
