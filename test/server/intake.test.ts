// The ways of sending a request. The fake engine echoes the job that each becomes.
import { gzipSync } from 'node:zlib'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { FAKE_ENGINE, outcome, startService, type Service } from '../support/service.js'

const JSON_TYPE = { 'content-type': 'application/json' }
const CURL_TYPE = { 'content-type': 'application/x-www-form-urlencoded' }
const file = Buffer.from('hello')

let service: Service
beforeAll(async () => {
  service = await startService({ GALLEY_WORKERS: '1' }, { engine: FAKE_ENGINE })
})
afterAll(() => service.stop())

async function problemOf(...request: Parameters<Service['send']>): Promise<any> {
  const reply = await service.send(...request)
  expect(reply.headers.get('content-type')).toMatch(/^application\/problem\+json/)
  expect(reply.headers.get('x-content-type-options')).toBe('nosniff')
  return reply.json()
}

async function wrongPaths(route: string, body?: unknown, headers?: Record<string, string>): Promise<string[]> {
  const { code, errors } = await problemOf('POST', `/v1/${route}`, body, headers)
  expect(code).toBe('invalid_request')
  return errors.map(({ path }: any) => path)
}

describe('JSON', () => {
  test('the text crosses to the engine once', async () => {
    const { text, request } = await service.post('layout', { text: 'é' })
    expect([text, request.text]).toEqual(['é', undefined])
  })

  test('a byte-order mark and gzip are read', async () => {
    const json = '\uFEFF{"text":"é"}'
    const utf16 = Buffer.from(json, 'utf16le')
    for (const body of [Buffer.from(json), utf16, Buffer.from(utf16).swap16()]) {
      expect((await service.post('layout', body, JSON_TYPE)).text).toBe('é')
    }
    expect((await service.post('layout', gzipSync(json), { ...JSON_TYPE, 'content-encoding': 'gzip' })).text).toBe('é')
  })

  test('what cannot be read is refused', async () => {
    for (const json of ['{"text":', '[]', 'null']) {
      expect(await wrongPaths('layout', Buffer.from(json), JSON_TYPE)).toEqual(['body'])
    }
    for (const body of [file, gzipSync(file).subarray(0, 15)]) {
      expect(await wrongPaths('layout', body, { 'content-encoding': 'gzip' })).toEqual(['body'])
    }
    const brotli = await service.send('POST', '/v1/layout', file, { 'content-encoding': 'br' })
    expect([await outcome(brotli), brotli.headers.get('accept-encoding')]).toEqual([
      [415, 'unsupported_encoding'],
      'gzip',
    ])
    const latin1 = Buffer.from('{"text":"é"}', 'latin1')
    expect(await outcome(service.send('POST', '/v1/layout', latin1, JSON_TYPE))).toEqual([422, 'bad_encoding'])
  })

  test('the query string lies under the body', async () => {
    const body = { text: 'a', width: 2, padding: { top: 5 } }
    const { request } = await service.post('layout?width=1&tabSize=3&padding.left=4', body)
    expect(request).toMatchObject({ width: 2, tabSize: 3, padding: { top: 5, left: 4 } })
  })
})

describe('files', () => {
  test('any other body is the text, even an empty one', async () => {
    for (const headers of [{}, CURL_TYPE, { 'content-type': 'text/x-c' }]) {
      expect(await service.post('layout', file, headers)).toMatchObject({ length: 5, warnings: [] })
    }
    expect((await service.post('layout', Buffer.alloc(0), CURL_TYPE)).length).toBe(0)
  })

  test('the charset comes from the query, else from the header', async () => {
    const type = { 'content-type': 'text/plain; charset="koi8-r"' }
    expect((await service.post('layout', file, type)).charset).toBe('koi8-r')
    expect((await service.post('layout?charset=gbk', file, type)).charset).toBe('gbk')
  })

  test('a form gives the file, its name and options', async () => {
    const form = new FormData()
    form.set('width', '70')
    expect(await wrongPaths('layout', form)).toEqual(['body'])
    form.set('file', new Blob([Buffer.alloc(300_000)]), 'été.py')
    expect(await service.post('layout', form)).toMatchObject({
      length: 300_000,
      request: { width: 70, filename: 'été.py' },
    })
    expect((await service.post('layout?filename=b.c', form)).request.filename).toBe('b.c')
  })

  test("a form's file has its own charset, which only the option overrides", async () => {
    const form = new FormData()
    form.set('width', '70')
    form.set('file', new Blob([file], { type: 'text/plain; charset="koi8-r"' }), 'a.txt')
    expect((await service.post('layout', form)).charset).toBe('koi8-r')
    expect((await service.post('layout?charset=gbk', form)).charset).toBe('gbk')
    const part = (name: string, type: string, value: string) =>
      `--b\r\nContent-Disposition: form-data; name=${name}\r\nContent-Type: ${type}\r\n\r\n${value}\r\n`
    const parts = part('"filename"', 'text/plain; charset=utf-8', 'a.c') + part('file', 'text/plain', 'x')
    const type = { 'content-type': 'multipart/form-data; boundary="b"' }
    expect((await service.post('layout', Buffer.from(`${parts}--b--\r\n`), type)).charset).toBeUndefined()
  })

  test('a broken form is refused', async () => {
    const start = '--b\r\nContent-Disposition: form-data; name="file"\r\n'
    for (const body of ['x', start, `${start}\r\nunfinished`, `${start}--b--\r\n`]) {
      const type = { 'content-type': 'multipart/form-data; boundary=b' }
      expect(await wrongPaths('layout', Buffer.from(body), type)).toEqual(['body'])
    }
    expect(await wrongPaths('layout', file, { 'content-type': 'multipart/form-data' })).toEqual(['body'])
  })

  test('a JSON request without its content type is pointed out', async () => {
    const detail = expect.stringContaining('Content-Type: application/json')
    for (const text of ['a', 'a'.repeat(100_000)]) {
      const json = Buffer.from(JSON.stringify({ font: { size: 9 }, folds: [{ startLine: 0 }], text }))
      const reply = await service.send('POST', '/v1/render', json, CURL_TYPE)
      expect(reply.headers.get('galley-warnings')).toBe('json_as_text')
      expect(await reply.json()).toMatchObject({ warnings: [{ code: 'json_as_text', detail }] })
      expect(await problemOf('POST', '/v1/view-to-model', json, CURL_TYPE)).toMatchObject({ detail })
      expect(await problemOf('PATCH', '/v1/documents/x', json, CURL_TYPE)).toMatchObject({ detail })
    }
    expect((await service.post('layout', Buffer.from('{"name":{"text":1}}'), CURL_TYPE)).warnings).toEqual([])
  })
})

describe('validation', () => {
  test('there must be exactly one source', async () => {
    expect(await wrongPaths('layout')).toEqual(['text'])
    expect(await wrongPaths('documents', {})).toEqual(['text'])
    expect(await wrongPaths('layout', { text: 'a', document: 'b' })).toEqual(['text'])
    expect(await wrongPaths('layout?document=b', file)).toEqual(['document'])
    expect(await wrongPaths('layout', { text: 'a', version: 1 })).toEqual(['version'])
  })

  test.each<[object, string[]]>([
    [{ widht: 1, padding: { tpo: 1 } }, ['padding.tpo', 'widht']],
    [{ font: { size: 'big' } }, ['font.size']],
    [{ font: { family: ['a', 7] } }, ['font.family.1']],
    [{ font: true }, ['font']],
    [
      { positions: [0, { line: 1, column: -1 }, { offset: 1, bias: 'up' }] },
      ['positions.1.column', 'positions.2.bias'],
    ],
    [{ positions: Array(5000).fill(0).with(4321, -1) }, ['positions.4321']],
  ])('the real cause is named (%#)', async (options, paths) => {
    expect(await wrongPaths('model-to-view', { text: 'a', ...options })).toEqual(paths)
  })

  test('errors are capped in number', async () => {
    expect(await wrongPaths('model-to-view', { text: 'a', positions: Array(500).fill(-1) })).toHaveLength(20)
  })
})

test.each([
  ['*/*', 'png'],
  ['application/json', 'png'],
  ['image/svg+xml', 'svg'],
  ['image/png;q=0.5, IMAGE/JPEG', 'jpeg'],
  ['image/webp,*/*;q=0.8', 'webp'],
  ['image/avif,image/webp,image/svg+xml,image/*,*/*;q=0.8', 'png'],
])('Accept: %s gives %s, unless a format is named', async (accept, format) => {
  expect((await service.post('render', { text: 'a' }, { accept })).request.format).toBe(format)
  expect((await service.post('thumbnail?format=webp', file, { accept })).request.format).toBe('webp')
})

test("Fastify's and Node's own refusals are problems too", async () => {
  expect((await problemOf('GET', '/v1/nothing')).code).toBe('not_found')
  expect((await problemOf('GET', `/v1/documents/${'x'.repeat(500)}`)).code).toBe('not_found')
  expect((await problemOf('GET', '/%zz')).code).toBe('invalid_request')
  expect((await problemOf('POST', '/v1/layout', file, { 'content-type': 'nonsense' })).code).toBe('invalid_request')
  expect((await problemOf('GET', `/v1/fonts?${'x'.repeat(20_000)}`)).code).toBe('too_large')
  expect((await problemOf('PUT', '/v1/documents/x', {})).code).toBe('method_not_allowed')
  expect((await service.send('GET', '/v1/layout')).headers.get('allow')).toBe('POST')
})
