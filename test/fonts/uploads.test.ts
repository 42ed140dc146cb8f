import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { GalleyError } from '../../src/common/errors.js'
import { writeSfnt } from '../../src/fonts/files/sfnt.js'
import { FontContext } from '../../src/fonts/font-context.js'
import { runs } from '../support/property.js'
import { collectGarbage } from '../support/memory.js'
import {
  drawingOf,
  edited,
  INTER_VARIABLE,
  packaged,
  painterIn,
  styleOf,
  tablesOf,
  widthIn,
  withKernTable,
  withUpload,
} from './support.js'

const [TINOS, THAI] = [styleOf('Tinos'), styleOf('Noto Sans Thai')]
const failure = (code: string, message = '') =>
  expect.objectContaining({ code, message: expect.stringContaining(message) })
const ballasted = (mebibytes: number) => edited(THAI, (tables) => tables.set('junk', Buffer.alloc(mebibytes << 20)))

test('an upload is described by its faces', () => {
  const context = new FontContext()
  const collection = writeSfnt([styleOf('Tinos', '700Bold_Italic'), THAI].map(tablesOf))
  expect(context.describeUpload(collection)).toEqual([
    { family: 'Tinos', weight: 700, style: 'italic' },
    { family: 'Noto Sans Thai', weight: 400, style: 'normal' },
  ])
  expect(context.describeUpload(INTER_VARIABLE)).toEqual([{ family: 'Inter', weight: 400, style: 'normal' }])
})

test.each([
  ['not a TTF', Buffer.from('<html>Not found</html>')],
  ['not a TTF', Buffer.alloc(0)],
  ['cut short', TINOS.subarray(0, 3000)],
  ['cut short', INTER_VARIABLE.subarray(0, 3000)],
  ['no outlines', edited(THAI, (tables) => tables.delete('glyf'))],
  ['no hmtx', edited(THAI, (tables) => tables.delete('hmtx'))],
  ['cmap table is damaged', edited(THAI, (tables) => tables.get('cmap')!.fill(0xff))],
  ['larger than 32 MiB', ballasted(32)],
])('a file is refused as "%s"', (reason, bytes) => {
  expect(() => new FontContext().describeUpload(bytes)).toThrow(failure('bad_font', reason))
})

test('an upload serves the scope that names it, and changes nothing for any other', () => {
  const [context, clean] = [new FontContext(), new FontContext()]
  context.addUpload('a', TINOS)
  context.addUpload('b', styleOf('Carlito'))
  const inScope = (id: string) =>
    drawingOf(painterIn(context, '9px Inter', { uploads: [{ id, family: 'inter' }] }), 'Waffle ж')
  expect(inScope('a')).toEqual(drawingOf(painterIn(clean, '9px Tinos'), 'Waffle ж'))
  expect(inScope('b')).toEqual(drawingOf(painterIn(clean, '9px Carlito'), 'Waffle ж'))
  expect(drawingOf(painterIn(context, '9px Inter'), 'Waffle ж')).toEqual(
    drawingOf(painterIn(clean, '9px Inter'), 'Waffle ж'),
  )
  expect(() => painterIn(context, '9px Own')).toThrow(failure('unknown_font'))
  expect(() => painterIn(context, '9px Inter', { uploads: [{ id: 'c' }] })).toThrow(failure('not_found'))
})

test('uploads make one family, by the weights and styles that the request gives them', () => {
  const context = new FontContext()
  const names = ['Tinos', 'Arimo', 'Cousine']
  for (const name of names) context.addUpload(name, styleOf(name))
  const uploads = [{ id: 'Tinos' }, { id: 'Arimo', weight: 700 }, { id: 'Cousine', style: 'italic' as const }]
  const base = painterIn(context, '9px Own', { uploads: uploads.map((upload) => ({ ...upload, family: 'Own' })) })
  expect([{}, { bold: true }, { italic: true }].map((style) => drawingOf(base.derive(style, 9), 'ab'))).toEqual(
    names.map((name) => drawingOf(painterIn(context, `9px ${name}`), 'ab')),
  )
})

test('uploads of one style are parts of one face', () => {
  const context = new FontContext()
  const uploads = ['lao', 'latin'].map((id) => {
    context.addUpload(id, packaged(`@fontsource/noto-sans-lao/files/noto-sans-lao-${id}-700-normal.woff2`))
    return { id, family: 'Own' }
  })
  expect(drawingOf(painterIn(context, 'bold 9px Own', { uploads }), 'abລາວ')).toEqual(
    drawingOf(painterIn(context, 'bold 9px Noto Sans Lao'), 'abລາວ'),
  )
})

test('an evicted upload frees its memory, though a painter is held, and the painter works again when it is back', async () => {
  const context = new FontContext()
  const growth = vi.spyOn(WebAssembly.Memory.prototype, 'grow')
  context.addUpload('first', TINOS)
  const memory = new WeakRef(growth.mock.contexts[0] as object)
  growth.mockRestore()
  const painter = painterIn(context, '9px Tinos', { uploads: [{ id: 'first' }] })
  drawingOf(painter, 'before')
  const [large, idle] = [ballasted(10), context.bytes]
  for (let other = 0; other < 8; other++) context.addUpload(`${other}`, large)
  expect([context.hasUpload('first'), context.hasUpload('7')]).toEqual([false, true])
  expect(context.bytes - idle).toBeLessThan(64 << 20)
  await new Promise(setImmediate)
  collectGarbage()
  expect(memory.deref()).toBeUndefined()
  expect(() => widthIn(painter, 'absent')).toThrow(failure('not_found'))
  context.addUpload('first', TINOS)
  expect(drawingOf(painter, 'before after')).toEqual(drawingOf(painterIn(context, '9px Tinos'), 'before after'))
})

test('fonts that cannot be held together are refused', () => {
  const context = new FontContext()
  const large = ballasted(25)
  const uploads = ['a', 'b', 'c'].flatMap((id) => withUpload(context, id, large).uploads)
  expect(() => painterIn(context, '9px Own', { uploads })).toThrow(failure('too_large', '64 MiB'))
})

const TEXT = 'AVA ffi e\u0301\u0323 น้ำ 🍓👍🏽 ─█ 「あ」'
const bystanders = new FontContext()

test.each([
  ['TrueType', THAI],
  ['a kern table', withKernTable({ AV: -300, VA: -200 })],
  ['variable TrueType', edited(INTER_VARIABLE, () => {})],
  ['colour layers', edited(packaged('twemoji-colr-font/twemoji.woff2'), () => {})],
  ['WOFF', packaged('@fontsource/noto-sans-lao/files/noto-sans-lao-latin-400-normal.woff')],
  ['WOFF2', INTER_VARIABLE],
])('a mutation of %s draws finite shapes or is bad_font, and harms no other font', (name, font) => {
  const others = withUpload(bystanders, 'sound', TINOS)
  const isPacked = name.startsWith('WOFF')
  // Most of a font is outlines that the text never uses, so each table gets an equal share, mostly near its start.
  const change = fc.tuple(
    fc.nat(),
    fc.oneof(fc.nat(60), fc.nat(600), fc.nat()),
    fc.constantFrom(0, 1, 0x7f, 0x80, 0xff),
  )
  const outcomes = new Set<string>()
  let count = 0
  const property = fc.property(fc.array(change, { minLength: 1, maxLength: 12 }), (changes) => {
    const mutate = (parts: Buffer[]) => {
      for (const [part, at, value] of changes)
        parts[part % parts.length][at % parts[part % parts.length].length] = value
    }
    const bytes = isPacked ? Buffer.from(font) : edited(font, (tables) => mutate([...tables.values()]))
    if (isPacked) mutate([bytes])
    try {
      const painter = painterIn(bystanders, '16px Own', withUpload(bystanders, `${name} ${count++}`, bytes))
      const numbers = drawingOf(painter, TEXT).flatMap(({ x, path }) => [x, ...path.flatMap(({ values }) => values)])
      expect([widthIn(painter, TEXT), painter.ascent, painter.descent, ...numbers].every(Number.isFinite)).toBe(true)
      outcomes.add('drawn')
    } catch (error) {
      if (!(error instanceof GalleyError) || error.code !== 'bad_font') throw error
      outcomes.add('refused')
    }
    bystanders.hasUpload('sound')
  })
  fc.assert(property, runs(60))
  expect([...outcomes].sort()).toEqual(['drawn', 'refused'])
  const fresh = new FontContext()
  expect(drawingOf(painterIn(bystanders, '16px Own', others), `${name} ${TEXT}`)).toEqual(
    drawingOf(painterIn(fresh, '16px Tinos'), `${name} ${TEXT}`),
  )
})

test('a generic family stays the bundled one beside an upload that takes its name', () => {
  const context = new FontContext()
  context.addUpload('a', TINOS)
  const base = painterIn(context, '9px Arial', { uploads: [{ id: 'a', family: 'Inter' }] })
  expect(['Inter', 'sans-serif'].map((family) => widthIn(base.derive({ family }, 9)))).toEqual(
    ['Tinos', 'Inter'].map((family) => widthIn(painterIn(context, `9px ${family}`))),
  )
})
