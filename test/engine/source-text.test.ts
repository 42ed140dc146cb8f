import fc from 'fast-check'
import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { headOf, textOf } from '../../src/engine/source-text.js'
import { JsonStringReader } from '../../src/formats/decode/json-string.js'
import { joined, runs } from '../support/property.js'

const jsonStrings = new JsonStringReader()

function newContext(): any {
  const codes: string[] = []
  return { jsonStrings, codes, warn: (code: string) => codes.push(code), endStage: () => undefined }
}

const inJis = (text: string) => Buffer.from(text.replace(/[^\0-\x7f]/gu, '\x1b$$BF|\x1b(B '))

test.each<[string, (text: string) => any]>([
  ['a text', (text) => ({ text })],
  ['a quoted text', (text) => ({ quotedText: Buffer.from(JSON.stringify(text)) })],
  ['UTF-8', (text) => ({ file: Buffer.from(text) })],
  [
    'UTF-8 with a late stray byte',
    (text) => ({ file: Buffer.concat([Buffer.from(`日本${text}`), Buffer.of(0xe9, 32)]) }),
  ],
  ['marked UTF-8', (text) => ({ file: Buffer.from(`\ufeff${text}`) })],
  ['marked UTF-16', (text) => ({ file: iconv.encode(`\ufeff${text}`, 'utf-16be') })],
  ['marked UTF-32', (text) => ({ file: iconv.encode(`\ufeff${text}`, 'utf-32le') })],
  ['named GB18030', (text) => ({ file: iconv.encode(text, 'gb18030'), charset: 'gb18030' })],
  ['named ISO-2022-JP', (text) => ({ file: inJis(text), charset: 'iso-2022-jp' })],
  ['a code page that shows late', (text) => ({ file: iconv.encode(`${text} déjà vu`, 'windows-1252') })],
])('the head of %s is the start of the whole, in the same encoding', (name, sourceOf) => {
  fc.assert(
    fc.property(joined(['ab ', '\r\n', '日', '😀', '\ufffd'], 30), fc.integer({ min: 1, max: 30 }), (text, length) => {
      const [source, forWhole, forHead] = [sourceOf(text), newContext(), newContext()]
      const whole = textOf(source, forWhole)
      const splitsPair = ['\r\n', '😀'].includes(whole.slice(length - 1, length + 1))
      expect(headOf(source, forHead, length)).toEqual({
        text: whole.slice(0, splitsPair ? length - 1 : length),
        isWhole: whole.length <= length,
      })
      expect([forHead.encoding, forHead.codes]).toEqual([forWhole.encoding, forWhole.codes])
    }),
    runs(name.includes('late') ? 20 : 200),
  )
})

test.each([
  ['636166c3a9', []],
  ['636166e9206372e86d65', ['encoding_guessed']],
  ['6e61ef7665', ['encoding_guessed', 'encoding_uncertain']],
  ['efbbbf636166c3', ['file_truncated']],
])('the file %s has the warnings %j', (hex, codes) => {
  const context = newContext()
  textOf({ file: Buffer.from(hex, 'hex') }, context)
  expect(context.codes).toEqual(codes)
})
