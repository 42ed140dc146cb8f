import fc from 'fast-check'
import { expect, test } from 'vitest'
import { font, fonts } from '../../src/contract/font.js'

const RUNS = { seed: 1, numRuns: 2000 }

test.each<[string, object]>([
  ['16px Inter', { family: ['Inter'], size: 16, weight: 400, style: 'normal' }],
  [
    'Italic BOLD 12pt/1.5 Noto  Serif, serif',
    { family: ['Noto Serif', 'serif'], size: 16, weight: 700, lineHeight: 24 },
  ],
  [`300 .5em/20px "A, B", 'C'`, { family: ['A, B', 'C'], size: 8, weight: 300, lineHeight: 20 }],
  ['small-caps semi-condensed 450.5 medium serif', { smallCaps: true, stretch: 87.5, weight: 450.5, size: 16 }],
  ['oblique 10deg X-Large/2 small', { slant: 10, style: 'normal', size: 24, lineHeight: 48, family: ['small'] }],
  ['oblique .05turn 1.6e1px a', { slant: 18, style: 'italic', size: 16 }],
  [String.raw`12px \5FAE\8F6F, "a\"b"`, { family: ['微软', 'a"b'] }],
  ['menu', { family: ['system-ui'], size: 16 }],
])('%s is read', (css, parsed) => expect(font.parse(css)).toMatchObject(parsed))

test.each([
  '',
  'Inter',
  '16 Inter',
  '16px',
  '16px a,',
  '16px "a',
  'wide 16px a',
  '0px a',
  '16px/0 a',
  '1e9px a',
  '10deg 9px a',
  'oblique 91deg 9px a',
])('"%s" is refused', (css) => expect(font.safeParse(css).success).toBe(false))

test('a shorthand and an object that say the same are read the same', () => {
  const objects = fc.record({
    family: fc.array(fc.stringMatching(/^[\w ,'/.-]{1,20}$/), { minLength: 1, maxLength: 4 }),
    size: fc.integer({ min: 4, max: 4000 }).map((quarters) => quarters / 4),
    weight: fc.integer({ min: 1, max: 1000 }),
    style: fc.constantFrom('normal', 'italic', 'oblique'),
  })
  const property = fc.property(objects, (given) => {
    const css = `${given.style} ${given.weight} ${given.size}px ${given.family.map((name) => `"${name}"`).join(', ')}`
    expect(font.parse(css)).toEqual(font.parse(given))
  })
  fc.assert(property, RUNS)
})

test('any string is refused, or gives a font within range', () => {
  const pieces = [
    'bold ',
    '12',
    '0',
    '.',
    'px',
    'em',
    '%',
    '/',
    ' ',
    ',',
    '"',
    "'",
    'a',
    'constructor',
    ' '.repeat(300),
  ]
  const css = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 }))
  const property = fc.property(fc.constantFrom('', '16px', '16px '), css, (start, rest) => {
    const { data } = font.safeParse(start + rest)
    if (!data) return
    expect(data.size >= 1 && data.size <= 1000 && (data.lineHeight ?? 1) >= 1).toBe(true)
    expect(data.family.length).toBeGreaterThan(0)
  })
  fc.assert(property, RUNS)
})

test.each([
  { features: { toolong: 1 } },
  { features: { tnum: -1 } },
  { features: { tnum: 0.5 } },
  { variations: { wdth: '80' } },
])('%o is refused', (given) => expect(font.safeParse(given).success).toBe(false))

test('uploads are named by id, or as @font-face names them', () => {
  expect(fonts.parse(['a', { id: 'b', family: 'Body', weight: 'bold', style: 'oblique' }])).toEqual([
    { id: 'a' },
    { id: 'b', family: 'Body', weight: 700, style: 'italic' },
  ])
})
