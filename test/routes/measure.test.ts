import { afterAll, beforeAll, expect, test } from 'vitest'
import { GalleyClient } from '../../src/client/index.js'
import { startService, type Service } from '../support/service.js'

const view = { font: '15px Inter', width: 130 }
const SAMPLES = ['', 'one', 'a message that has to wrap twice, at least', { text: 'narrower than the rest', width: 60 }]
const batchOf = (count: number): any[] => Array.from({ length: count }, (_, index) => SAMPLES[index % SAMPLES.length])

let service: Service
let galley: GalleyClient
beforeAll(async () => {
  service = await startService({ GALLEY_WORKERS: '1', GALLEY_MAX_TEXTS: '20000' })
  galley = new GalleyClient({ url: service.url })
})
afterAll(() => service.stop())

const jobCount = () => service.metric('galley_stage_duration_seconds_count{stage="wait"}')

test('a batch of any size gives the sizes of layouts, in order, and each warning once', async () => {
  expect(await galley.measure({ texts: [] })).toEqual({ sizes: [], warnings: [] })
  const { sizes } = await galley.measure({ ...view, texts: SAMPLES })
  for (const [index, entry] of SAMPLES.entries()) {
    const { height, rowCount } = await galley.layout({
      ...view,
      ...(typeof entry === 'string' ? { text: entry } : entry),
    })
    expect(sizes[index]).toMatchObject({ height, rowCount })
  }

  const before = await jobCount()
  const large = await galley.measure({
    ...view,
    texts: batchOf(20_000).with(4000, '\u{10FFFD}').with(12_000, '\u{10FFFD}'),
  })
  expect((await jobCount()) - before).toBeGreaterThan(3)
  expect(large.sizes.with(4000, sizes[0]).with(12_000, sizes[0])).toEqual(Array(5000).fill(sizes).flat())
  expect(large.warnings).toMatchObject([{ code: 'missing_glyph' }])
})

test.each([
  [7, 'invalid_request', 'texts.15000'],
  [{ text: 'a', width: -1 }, 'invalid_request', 'texts.15000.width'],
  [{ text: 'a', spans: [{ start: 0, end: 2 }] }, 'bad_location', 'texts.15000.spans.0.end'],
])('the entry %j is named by its place in the whole batch', async (entry, code, path) => {
  const refusal = galley.measure({ texts: batchOf(16_000).with(15_000, entry) })
  await expect(refusal).rejects.toMatchObject({ code, message: expect.stringContaining(`${path}:`) })
})

test('one text past the limit is refused', async () => {
  await expect(galley.measure({ texts: batchOf(20_001) })).rejects.toThrow('GALLEY_MAX_TEXTS')
})

test.each([
  ['SPANS', { spans: Array(11).fill({ start: 0, end: 0 }) }],
  ['FOLDS', { folds: Array(11).fill({ startLine: 0 }) }],
])('%s that all texts share count once for each', async (limit, shared) => {
  await expect(galley.measure({ texts: batchOf(10_000), ...shared })).rejects.toThrow(`GALLEY_MAX_${limit}`)
})
