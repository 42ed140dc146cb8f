// Rows and character boxes against Chromium. The table that this prints is the one in docs/accuracy.md.
import fc from 'fast-check'
import { afterAll, expect, test } from 'vitest'
import { openBrowserLayout } from '../support/browser-layout.js'
import { startEngine } from '../support/engine.js'
import { SENTENCES } from '../support/passages.js'
import { runs } from '../support/property.js'

const { json } = await startEngine()
const browser = await openBrowserLayout()
const table: Record<string, object> = {}
afterAll(() => {
  console.table(table)
  return browser.close()
})

interface Group {
  sentences: string[]
  family?: string
  /** The bundled fonts that Galley falls back to, which a page has to name. */
  fallback?: string
  locale?: string
  directions?: string[]
  aligns?: string[]
  styled?: boolean
  /** The share of paragraphs in which every row must start where Chromium's does. */
  floor?: number
}

const { en, de, ru, code, zh, ja, ko, th, hi, he, ar, emoji } = SENTENCES
const GROUPS: Record<string, Group> = {
  English: { sentences: en },
  'English, serif': { sentences: en, family: 'Noto Serif' },
  'German, French': { sentences: de, locale: 'de' },
  'Russian, Greek': { sentences: ru, locale: 'ru' },
  Code: { sentences: code, family: 'JetBrains Mono' },
  'Chinese, simplified': { sentences: zh, fallback: 'Noto Sans SC', locale: 'zh', floor: 0.98 },
  'Chinese, traditional': { sentences: SENTENCES['zh-TW'], fallback: 'Noto Sans TC', locale: 'zh-TW', floor: 0.98 },
  Japanese: { sentences: ja, fallback: 'Noto Sans JP', locale: 'ja', floor: 0.98 },
  Korean: { sentences: ko, fallback: 'Noto Sans KR', locale: 'ko', floor: 0.98 },
  Thai: { sentences: th, fallback: 'Noto Sans Thai', locale: 'th', floor: 0.99 },
  Hindi: { sentences: hi, fallback: 'Noto Sans Devanagari', locale: 'hi', floor: 0.99 },
  Hebrew: { sentences: he, fallback: 'Noto Sans Hebrew', locale: 'he', directions: ['rtl'], floor: 0.99 },
  Arabic: { sentences: ar, fallback: 'Noto Sans Arabic', locale: 'ar', directions: ['rtl'], floor: 0.99 },
  'Mixed directions': {
    sentences: [...he, ...ar, ...en],
    fallback: 'Noto Sans Hebrew,Noto Sans Arabic',
    directions: ['ltr', 'rtl'],
    floor: 0.99,
  },
  Emoji: { sentences: emoji, fallback: 'Twemoji', floor: 0.99 },
  'Styled runs': { sentences: en, styled: true, floor: 0.98 },
  Aligned: {
    sentences: [...en, ...he],
    fallback: 'Noto Sans Hebrew',
    directions: ['ltr', 'rtl'],
    aligns: ['center', 'end'],
    floor: 0.99,
  },
  Justified: { sentences: en, aligns: ['justify'] },
  'Justified Japanese': { sentences: ja, fallback: 'Noto Sans JP', locale: 'ja', aligns: ['justify'], floor: 0.98 },
}

/** A difference is a tie if a width this much larger or smaller removes it. */
const TIE = 0.05

const STYLES: [object, string][] = [
  [{ bold: true }, 'font-weight:bold'],
  [{ italic: true }, 'font-style:italic'],
  [{ size: 24 }, 'font-size:24px'],
  [{ family: 'Noto Serif' }, 'font-family:"Noto Serif",Inter'],
  [{ color: 'red', underline: true }, 'color:red;text-decoration:underline'],
  [{ script: 'super' }, 'vertical-align:super;font-size:smaller'],
  [{ script: 'sub' }, 'vertical-align:sub;font-size:smaller'],
]

function samplesOf({ sentences, directions = ['ltr'], aligns = ['start'], styled }: Group) {
  const sample = fc.record({
    text: fc
      .array(fc.constantFrom(...sentences), { minLength: 2, maxLength: 4 })
      .map((chosen) => chosen.join(/[。！”」]$/.test(chosen[0]) ? '' : ' ')),
    width: fc.integer({ min: 120, max: 700 }),
    size: fc.constantFrom(12, 13, 14, 16, 18, 21),
    direction: fc.constantFrom(...directions),
    align: fc.constantFrom(...aligns),
    spans: fc.array(fc.tuple(fc.nat(12), fc.integer({ min: 1, max: 15 }), fc.constantFrom(...STYLES)), {
      minLength: styled ? 4 : 0,
      maxLength: styled ? 4 : 0,
    }),
  })
  return fc.sample(sample, { ...runs(100), unbiased: true })
}

test.each(Object.entries(GROUPS))('%s', async (name, group) => {
  const { family = 'Inter', fallback = 'Inter', locale = 'en', floor = 0.995 } = group
  const counts = { paragraphs: 0, sameRows: 0, ties: 0, boxes: 0, sameBoxes: 0 }
  const misses: string[] = []
  for (const { text, width, size, direction, align, spans: drawn } of samplesOf(group)) {
    const spans = drawn
      .map(([gap, length, [style, css]], index) => ({
        start: 28 * index + gap,
        end: 28 * index + gap + length,
        style,
        css,
      }))
      .filter(({ end }) => end <= text.length)
    const css = `width:${width}px;font:${size}px/2 ${family},${fallback};text-align:${align}`
    const theirs = await browser.measure({ text, locale, direction, css, spans })
    const view = {
      text,
      width,
      locale,
      direction,
      align,
      lineHeight: 2,
      font: { family, size, ligatures: true },
      spans: spans.map(({ start, end, style }) => ({ start, end, ...style })),
    }
    const { rows, height } = await json('layout', view)
    // White space that hangs and a soft hyphen have no box that says where they are.
    const boxes = theirs.boxes.filter(({ start, end }) => /[^\s\u00ad\u200b]/.test(text.slice(start, end)))
    const strayAmong = (rows: any[]) =>
      boxes.find(
        ({ start, middle }) =>
          !rows.some((row) => row.start <= start && start < row.end && row.y <= middle && middle < row.y + row.height),
      )
    const stray = strayAmong(rows)
    counts.paragraphs++
    if (stray || Math.abs(height - theirs.height) > 0.5) {
      const nudged = await Promise.all([-TIE, TIE].map((nudge) => json('layout', { ...view, width: width + nudge })))
      if (stray && nudged.some(({ rows }) => !strayAmong(rows))) counts.ties++
      else misses.push(`rows differ at ${stray?.start} of ${JSON.stringify(view)}`)
      continue
    }
    counts.sameRows++
    const { ranges } = await json('modelToView', { ...view, ranges: boxes.map(({ start, end }) => ({ start, end })) })
    const wrong = boxes.filter(
      ({ left, right }, index) =>
        Math.max(
          Math.abs(ranges[index].bounds.x - left),
          Math.abs(ranges[index].bounds.x + ranges[index].bounds.width - right),
        ) > 0.5,
    )
    counts.boxes += boxes.length
    counts.sameBoxes += boxes.length - wrong.length
    if (wrong.length > 0)
      misses.push(
        `box of ${JSON.stringify(text.slice(wrong[0].start).slice(0, 12))} ${JSON.stringify([wrong[0], ranges[boxes.indexOf(wrong[0])].bounds])}: ${css} ${direction}`,
      )
  }
  table[name] = counts
  expect(misses).toEqual([])
  expect(counts.sameRows / counts.paragraphs).toBeGreaterThanOrEqual(floor)
})
