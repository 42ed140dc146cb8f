import fc from 'fast-check'
import { expect, test } from 'vitest'
import { LIMITS } from '../../src/common/limits.js'
import { JsonStringReader } from '../../src/formats/decode/json-string.js'
import { parseJsonBody } from '../../src/server/intake/json.js'
import { joined, runs } from '../support/property.js'

const limits: any = Object.fromEntries(Object.entries(LIMITS).map(([name, limit]) => [name, limit.default]))
const reader = new JsonStringReader()
const FILLER = 'x'.repeat(70_000)

/** The body's fields, with a text that was left as bytes read as an engine reads it. */
function read(json: string) {
  const { fields, quotedText } = parseJsonBody(Buffer.from(json), limits)
  return quotedText ? { ...fields, text: reader.read(quotedText) } : fields
}

test('a large text is left as bytes', () => {
  const { quotedText } = parseJsonBody(Buffer.from(`\uFEFF{"width":9, "text" : "é${FILLER}"}`), limits)
  expect(String(quotedText)).toBe(`"é${FILLER}"`)
})

test('a large body reads as JSON.parse reads it', () => {
  const string = joined(['a', 'é', '😀', '"', '\\', '\n', '\ud800', '\ufeff', '{', ']', '"text":"'], 6)
  const value = fc.oneof(
    string,
    string.map((text) => text + FILLER + text),
    string.map((text) => ({ text })),
    fc.array(string),
    fc.nat(),
  )
  const member = fc.tuple(fc.oneof(fc.constant('text'), string), fc.constantFrom(':', ' :\n'), value)
  fc.assert(
    fc.property(fc.array(member, { maxLength: 4 }), (members) => {
      const json = `{${members.map(([key, colon, held]) => JSON.stringify(key) + colon + JSON.stringify(held))}}`
      expect(read(json)).toEqual(JSON.parse(json))
    }),
    runs(400),
  )
})

test.each([`{"text":"${FILLER}\\x"}`, `{"text":"${FILLER}\n"}`, `{"text":"${FILLER}`, `{"text":"${FILLER}",}`])(
  'large body %# is refused as not JSON',
  (json) => expect(() => read(json)).toThrow(/Not valid JSON/),
)
