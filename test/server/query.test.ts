import fc from 'fast-check'
import { expect, test } from 'vitest'
import { GalleyError } from '../../src/common/errors.js'
import { renderRequest } from '../../src/contract/requests.js'
import { formatQuery, mergeFields, parseQuery } from '../../src/server/intake/query.js'

const parse = (query: string) => parseQuery(new URLSearchParams(query), renderRequest)

test.each<[string, object]>([
  ['width=600&font=16px+Inter', { width: 600, font: '16px Inter' }],
  ['filename=123&text=[1]&language=true', { filename: '123', text: '[1]', language: 'true' }],
  ['collapse.depth=1&collapse.kinds=["a"]', { collapse: { depth: 1, kinds: ['a'] } }],
  ['font.weight=700&font.family=2&font.ligatures=0', { font: { weight: 700, family: '2', ligatures: false } }],
  ['padding={"top":1}&padding.left=2.5', { padding: { top: 1, left: 2.5 } }],
  ['lineNumbers&caret=3', { lineNumbers: true, caret: 3 }],
  ['caret.line=1&caret.column=2', { caret: { line: 1, column: 2 } }],
  ['preview&frame&fonts=["a",{"id":"b"}]', { preview: true, frame: true, fonts: ['a', { id: 'b' }] }],
  [
    'frame.title=12&frame.radius=4&frame.backdrop=["red","blue"]',
    { frame: { title: '12', radius: 4, backdrop: ['red', 'blue'] } },
  ],
  ['font.features.tnum=1&font.variations={"wdth":80}', { font: { features: { tnum: 1 }, variations: { wdth: 80 } } }],
  [
    'fitText.height=200&lineHeight=normal&letterSpacing=-0.5',
    { fitText: { height: 200 }, lineHeight: 'normal', letterSpacing: -0.5 },
  ],
  ['width=&scale=0x10', { width: '', scale: '0x10' }],
])('%s is read as the schema suggests', (query, options) => {
  expect(parse(query)).toEqual(options)
})

test.each(['width=1&width=2', 'padding=1&padding.top=2', 'folds=[{', '__proto__.x=1', 'a.b.c.d.e=1'])(
  '%s is refused',
  (query) => expect(() => parse(query)).toThrow(GalleyError),
)

test('formatQuery is its inverse', () => {
  const options = { font: { family: ['A&B'] }, width: 1e-7, lineNumbers: false, filename: '5', caret: 0, spans: [] }
  expect(parse(formatQuery(options).toString())).toEqual(options)
})

test('no query reaches a prototype, or throws anything but a refusal', () => {
  const keys = [
    'font',
    'padding',
    'spans',
    'top',
    'x',
    '',
    '0',
    'length',
    '__proto__',
    'constructor',
    'prototype',
    'toString',
  ]
  const name = fc.array(fc.constantFrom(...keys), { minLength: 1, maxLength: 4 }).map((path) => path.join('.'))
  const value = fc.oneof(fc.string(), fc.json(), fc.constant('{"__proto__":{"x":1}}'))
  const snapshot = () => [Object, Object.prototype, Array.prototype, Object.prototype.toString].map(Reflect.ownKeys)
  const before = snapshot()
  const property = fc.property(fc.array(fc.tuple(name, value), { maxLength: 4 }), value, (pairs, body) => {
    try {
      const options = parseQuery(pairs, renderRequest)
      const merged = mergeFields(options, parseQuery([['font', body]], renderRequest))
      expect(Object.getPrototypeOf(merged)).toBe(Object.prototype)
      renderRequest.safeParse(merged)
    } catch (error) {
      if (!(error instanceof GalleyError)) throw error
    }
  })
  fc.assert(property, { seed: 1, numRuns: 2000 })
  expect(snapshot()).toEqual(before)
})
