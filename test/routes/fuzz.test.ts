// Whole requests at random, against the real engine. Each is served, unless a plain model says why it is refused.
import { Ajv2020 } from 'ajv/dist/2020.js'
import fc from 'fast-check'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { formatQuery } from '../../src/server/intake/query.js'
import { startService, type Service } from '../support/service.js'
import { faultsOf, kept, one, request, some, source, sparse, text, view } from './random-requests.js'

const RUNS = {
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? 150),
  endOnFailure: true,
}
const [MAX_SIDE, MAX_PIXELS] = [16_000, 2_000_000]

let service: Service
beforeAll(async () => {
  service = await startService({
    GALLEY_WORKERS: '1',
    GALLEY_MAX_IMAGE_SIDE: `${MAX_SIDE}`,
    GALLEY_MAX_IMAGE_PIXELS: `${MAX_PIXELS}`,
    GALLEY_DEADLINE_MS: '60000',
    GALLEY_LOG_LEVEL: 'debug',
  })
})
afterAll(() => service.stop())

/** Sends a request, which must get one of these codes, where `ok` is success. Gives the JSON of the reply. */
async function expectOneOf(codes: string[], ...sent: Parameters<Service['send']>): Promise<any> {
  const reply = await service.send(...sent)
  const body = await reply.text()
  const json = reply.headers.get('content-type')!.includes('json') ? JSON.parse(body) : {}
  expect(codes.length > 0 ? codes : ['ok'], body.slice(0, 300)).toContain(reply.ok ? 'ok' : json.code)
  // A number that went wrong is written as null, which only `parent` and `bounds` may be.
  if (body.startsWith('{')) expect(body).not.toMatch(/(?<!"parent"|"bounds"):null/)
  return json
}

const IMAGE_OPTIONS =
  /^(format|scale|color|background|selectedTextColor|selections|caret|highlightLines|svgText|viewport)$/

/** As `faultsOf`, and for a render also `too_large`, by the size that a layout of the same view has. */
async function codesFor(route: string, options: any, text: string, about: object = { text }): Promise<string[]> {
  // The list of folds is the same whichever lines are shown.
  const faults = faultsOf(route === 'folds' ? { ...options, lines: undefined } : options, text)
  const { scale = 1, viewport = {}, size = { width: 320, height: 240 } } = options
  if (route === 'thumbnail')
    return size.width * size.height * scale ** 2 > MAX_PIXELS ? [...faults, 'too_large'] : faults
  if (route !== 'render') return faults
  const viewOptions = Object.fromEntries(Object.entries(options).filter(([name]) => !IMAGE_OPTIONS.test(name)))
  if (faultsOf(viewOptions, text).length > 0) return faults
  const whole = await service.post('layout', { ...viewOptions, ...about })
  const { x = 0, y = 0, width = whole.width - x, height = whole.height - y } = viewport
  const [across, down] = [width, height].map((pixels) => Math.max(1, Math.ceil(pixels * scale - 1e-6)))
  return Math.max(across, down) > MAX_SIDE || across * down > MAX_PIXELS ? [...faults, 'too_large'] : faults
}

test('well-formed requests', async () => {
  let served = 0
  const property = fc.asyncProperty(request, source, async ([route, options], text) => {
    const codes = await codesFor(route, options, text)
    await expectOneOf(codes, 'POST', `/v1/${route}`, { ...options, text })
    if (codes.length === 0) served++
  })
  await fc.assert(property, { ...RUNS, numRuns: 3 * RUNS.numRuns })
  expect(served).toBeGreaterThan(1.5 * RUNS.numRuns)
})

test('a field that the OpenAPI document does not allow is refused by name', async () => {
  const { paths } = (await (await service.send('GET', '/openapi.json')).json()) as any
  const ajv = new Ajv2020({ strict: false, validateFormats: false })
  const property = fc.asyncProperty(request, fc.nat(), fc.jsonValue(), async ([route, options], pick, value) => {
    const keys = [...Object.keys(options), 'text', 'document', 'nonsense']
    const key = keys[pick % keys.length]
    const body = { text: 'a', ...options, [key]: value }
    fc.pre(!ajv.validate(paths[`/v1/${route}`].post.requestBody.content['application/json'].schema, body))
    const { errors } = await expectOneOf(['invalid_request'], 'POST', `/v1/${route}`, body)
    expect(new Set(errors.map(({ path }: any) => path.split('.')[0]))).toEqual(new Set([key]))
  })
  await fc.assert(property, RUNS)
})

test('any bytes as the body, with options in the query, fare as the text that they are read as', () => {
  const OUTCOMES = {
    'text/plain': ['ok', 'not_text'],
    'text/plain; charset=utf-16': ['ok', 'not_text', 'bad_encoding'],
    'text/x; charset=no': ['bad_encoding'],
    'application/json': ['invalid_request', 'bad_encoding'],
    'multipart/form-data; boundary=b': ['invalid_request'],
  }
  const words = source.map((given) => `a${Buffer.from(given).toString().replaceAll('\0', '')}`)
  const content = fc.oneof(fc.uint8Array({ minLength: 1, maxLength: 200 }), words)
  const property = fc.asyncProperty(
    request,
    content,
    one(...Object.entries(OUTCOMES)),
    async ([route, options], sent, [type, outcomes]) => {
      const [body, headers] = [Buffer.from(sent), { 'content-type': type }]
      const isPlain = typeof sent === 'string' && type === 'text/plain'
      const { id, code } = await expectOneOf(isPlain ? ['ok'] : outcomes, 'POST', '/v1/documents', body, headers)
      const { text } = id ? await expectOneOf(['ok'], 'GET', `/v1/documents/${id}`) : { text: undefined }
      if (isPlain) expect(text).toBe(sent)
      const codes = id ? await codesFor(route, options, text) : [code]
      await expectOneOf(codes, 'POST', `/v1/${route}?${formatQuery(options)}`, body, headers)
    },
  )
  return fc.assert(property, RUNS)
})

test('edits to a stored document, and queries of it', () => {
  const edit = fc.record({ from: fc.nat(), count: fc.nat(6), text })
  const step = fc.record({ edits: some(edit), more: sparse({ view, folds: kept.folds, spans: kept.spans }), request })
  const property = fc.asyncProperty(source, sparse(kept), some(step), async (text, stored, steps) => {
    const { id } = await expectOneOf(faultsOf(stored, text), 'POST', '/v1/documents', { text, ...stored })
    let version = 1
    for (const step of id ? steps : []) {
      let edited = text
      const edits = step.edits.map(({ from, count, text }) => {
        const pieces = edited.match(/\r\n|[^]/gu) ?? []
        const first = from % (pieces.length + 1)
        const [start, end] = [first, first + count].map((index) => pieces.slice(0, index).join('').length)
        edited = edited.slice(0, start) + text + edited.slice(end)
        return { start, end, text }
      })
      const change: any = { ...step.more, edits, version, offsetUnit: 'utf16' }
      const codes = [...faultsOf(change, edited), ...faultsOf({ ...change.view, offsetUnit: 'utf16' }, edited)]
      await expectOneOf(codes, 'PATCH', `/v1/documents/${id}`, change)
      if (codes.length === 0) [text, version] = [edited, version + 1]
      expect(await expectOneOf(['ok'], 'GET', `/v1/documents/${id}`)).toMatchObject({ text, version })
      const [route, options] = step.request
      const about = { document: id, version }
      await expectOneOf(await codesFor(route, options, text, about), 'POST', `/v1/${route}`, { ...options, ...about })
    }
  })
  return fc.assert(property, RUNS)
})
