import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FontContext } from '../../src/fonts/font-context.js'
import { NO_SPANS } from '../../src/model/spans.js'
import { flowLine } from '../../src/view/flowed-line.js'
import { MeasuredLine } from '../../src/view/measured-line.js'
import { WordWrapper } from '../../src/view/word-wrapper.js'
import { fakeView } from '../support/fake-view.js'
import { joined, runs } from '../support/property.js'

const registry = new FontContext()
const PIECES = [
  ...'The AVA To office f x 3 4 a I y well-known -5 ISO-8859 -> != (a) a?b “it’s” ‘ ” — – … é ß œ € . , \u00a0'.split(
    ' ',
  ),
  ...' '.repeat(24),
  '  ',
  'incomprehensibilities',
  'incomprehensibility',
  'sixteen-letters-',
]

/** The line as the word wrapper and as the row breaker flow it, with widths rounded well below a reply's precision. */
function bothWays(text: string, width: number, family: string, size: number, locale = 'en') {
  const painter = registry.painterFor({
    family: [family],
    size,
    weight: 400,
    italic: false,
    ligatures: undefined,
    locale,
  })
  const { box } = fakeView('', { painter, width, locale })
  const element = { text, runs: NO_SPANS.runsIn(0, text.length) }
  const quick = WordWrapper.for(box.settings)!.wrap(element, width)
  const line = new MeasuredLine(element, box.settings)
  const unwrapped = [...line.advances]
  const general = flowLine(line, box)
  const near = (flowed: object) =>
    JSON.parse(JSON.stringify(flowed), (_, value) => (typeof value === 'number' ? expect.closeTo(value, 7) : value))
  return { quick, general: near(general), isReshaped: unwrapped.some((advance, at) => advance !== line.advances[at]) }
}

test.each(['Inter', 'Noto Serif', 'JetBrains Mono', 'Noto Sans SC'])(
  'in %s, a line wrapped by its words has the rows of the row breaker, and needs no reshaping',
  (family) => {
    let wrapped = 0
    fc.assert(
      fc.property(
        joined(PIECES, 40),
        fc.integer({ min: 10, max: 4000 }).map((tenths) => tenths / 10),
        fc.constantFrom(11, 13.3, 16),
        fc.constantFrom('en', 'zh'),
        (text, width, size, locale) => {
          const { quick, general, isReshaped } = bothWays(text, width, family, size, locale)
          if (!quick) return
          if (quick.rows.length > 1) wrapped++
          expect(quick).toEqual(general)
          expect(isReshaped).toBe(false)
        },
      ),
      runs(600),
    )
    expect(wrapped).toBeGreaterThan(30)
  },
)

test.each(['a\ttab', 'soft\u00adhyphen', 'שלום', 'wordlongerthanthewholerow', 'x'.repeat(300), 'a '.repeat(140_000)])(
  'it leaves line %# to the row breaker',
  (text) => expect(bothWays(text, 100, 'Inter', 16).quick).toBeUndefined(),
)

test('lines wrap the same after the table of words has been emptied', () => {
  const { box } = fakeView('', { width: 200 })
  const wrapper = WordWrapper.for(box.settings)!
  for (let first = 0; first < 70_000; first += 1000) {
    const text = Array.from({ length: 1000 }, (_, at) => `${100_000_000 + first + at} `).join('')
    const { rows } = wrapper.wrap({ text, runs: NO_SPANS.runsIn(0, text.length) }, 200)!
    expect(rows.map(({ start }) => start)).toEqual(Array.from({ length: 500 }, (_, row) => 20 * row))
  }
})
