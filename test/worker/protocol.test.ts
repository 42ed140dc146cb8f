import fc from 'fast-check'
import { expect, test } from 'vitest'
import { frameReader, readAnswer, readInstruction, writeAnswer, writeInstruction } from '../../src/worker/protocol.js'

const text = fc.tuple(fc.string({ unit: 'grapheme' }), fc.constantFrom(0, 1, 3000)).map(([unit, n]) => unit.repeat(n))

/** The frames that a reader finds when the pipe cuts the bytes into chunks of these sizes, over and over. */
function crossed<Message>(pieces: Uint8Array[], sizes: number[], read: (frame: any) => Message): Message[] {
  const bytes = Buffer.concat(pieces)
  const found: Message[] = []
  const onChunk = frameReader((frame) => found.push(read(frame)))
  for (let at = 0, i = 0; at < bytes.length; i++) onChunk(bytes.subarray(at, (at += sizes[i % sizes.length])))
  return found
}

const sizes = fc.array(fc.constantFrom(1, 5, 12, 13, 100), { maxLength: 6 }).map((small) => [...small, 997])

test('answers arrive whole and in order, wherever the pipe cuts them', () => {
  const facts = { contentType: 'a/b', warnings: [{ code: 'c', detail: '\ud800' }], stages: { a: 0.5 }, caches: {} }
  const result = fc.record({
    body: fc.oneof(text, fc.uint8Array()),
    entry: fc.option(
      text.map((t) => `"${t}"`),
      { nil: undefined },
    ),
  })
  const property = fc.property(fc.array(result, { maxLength: 5 }), sizes, (results, sizes) => {
    const last = { result: { cold: true as const, fonts: ['f'] } }
    const pieces = [...results.map((own) => ({ result: { ...facts, ...own } })), last].flatMap(writeAnswer)
    const found = crossed<any>(pieces, sizes, readAnswer)
    expect(found.pop()).toEqual(last)
    const readable = ({ body, ...rest }: any) => ({ ...rest, body: Buffer.from(body).toString('hex') })
    expect(found.map(({ result }) => readable(result))).toEqual(results.map((own) => readable({ ...facts, ...own })))
  })
  fc.assert(property, { seed: 1, numRuns: 100 })
})

test('jobs keep their bytes and their lone surrogates', () => {
  const file = Buffer.alloc(50_000, 'font')
  const orders: any = [{ job: { operation: 'describeFont', file } }, { job: { source: { text: 'a\ud800' } } }]
  const pieces = [orders, { withdraw: 1 }].flatMap(writeInstruction)
  expect(crossed(pieces, [7, 4096], readInstruction)).toEqual([orders, { withdraw: 1 }])
  const mixed: any = [{ job: { source: { file, charset: 'c' } } }, ...orders, { job: { source: { quotedText: file } } }]
  expect(crossed(writeInstruction(mixed), [7, 4096], readInstruction).flat()).toEqual(mixed)
})
