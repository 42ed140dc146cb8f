// What HTTP itself asks of a server, through a client that hides nothing.
import { request, type IncomingHttpHeaders, type OutgoingHttpHeaders } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { brotliDecompressSync, gunzipSync } from 'node:zlib'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { startService, type Service } from '../support/service.js'

const KEY = { authorization: 'Bearer key' }

let service: Service
beforeAll(async () => {
  service = await startService({ GALLEY_WORKERS: '1', GALLEY_API_KEYS: 'key', GALLEY_MAX_FONT_BYTES: '1000' })
})
afterAll(() => service.stop())

interface Exchange {
  status: number
  headers: IncomingHttpHeaders
  body: Buffer
  wasInvited: boolean
}

/** With `Expect`, the body is sent only if the server asks for it. */
function exchange(method: string, path: string, headers: OutgoingHttpHeaders, body?: string): Promise<Exchange> {
  return new Promise((resolve, reject) => {
    let wasInvited = false
    const sent = request(service.url + path, { method, headers, agent: false }, async (reply) => {
      resolve({ status: reply.statusCode!, headers: reply.headers, body: await buffer(reply), wasInvited })
      sent.destroy()
    })
    sent.on('error', reject).on('continue', () => {
      wasInvited = true
      sent.end(body)
    })
    if (!headers.expect) sent.end(body)
  })
}

describe('Expect', () => {
  const expecting = { ...KEY, expect: '100-continue', 'content-length': 5 }

  test.each<[string, OutgoingHttpHeaders, number]>([
    ['/v1/layout', {}, 200],
    ['/v1/layout', { authorization: 'Bearer wrong' }, 401],
    ['/v1/nothing', {}, 404],
    ['/v1/layout', { 'content-length': 1e9 }, 413],
    ['/v1/fonts', { 'content-length': 1001 }, 413],
    ['/v1/layout', { 'content-encoding': 'br' }, 415],
  ])('a body for %s with %o is asked for only if it is wanted', async (path, headers, status) => {
    const reply = await exchange('POST', path, { ...expecting, ...headers }, 'Hello')
    expect(reply).toMatchObject({ status, wasInvited: status === 200 })
  })

  test('any other expectation is a problem', async () => {
    const { status, headers, body } = await exchange('POST', '/v1/layout', { ...expecting, expect: 'more' }, 'Hello')
    expect([status, headers['content-type']]).toEqual([417, 'application/problem+json; charset=utf-8'])
    expect(JSON.parse(`${body}`)).toMatchObject({ status: 417, code: 'expectation_failed' })
  })
})

describe('compression', () => {
  const post = (path: string, words: number, coding?: string) =>
    exchange('POST', `/v1/${path}`, { ...KEY, ...(coding && { 'accept-encoding': coding }) }, 'word '.repeat(words))

  test.each([
    ['layout?width=100', 100],
    ['layout?width=100', 5000],
    ['render?width=300&format=svg', 1000],
  ])('%s of %i words is the same in every coding', async (path, words) => {
    const plain = await post(path, words)
    expect([plain.status, plain.headers['content-encoding']]).toEqual([200, undefined])
    for (const [coding, unpack] of Object.entries({ gzip: gunzipSync, br: brotliDecompressSync })) {
      const { headers, body } = await post(path, words, coding)
      expect(headers).toMatchObject({ 'content-encoding': coding, vary: expect.stringMatching(/accept-encoding/i) })
      expect(body.length).toBeLessThan(plain.body.length / 2)
      expect(unpack(body).equals(plain.body)).toBe(true)
    }
  })

  test.each([
    ['layout', 1, 'gzip'],
    ['render?width=300', 1000, 'gzip'],
    ['layout?width=100', 100, 'gzip;q=0, compress'],
  ])('%s of %i words is left as it is for %s', async (path, words, coding) => {
    const { status, headers } = await post(path, words, coding)
    expect([status, headers['content-encoding']]).toEqual([200, undefined])
  })
})

describe("a document's image", () => {
  let path: string
  beforeAll(async () => {
    path = `/v1/documents/${(await service.post('documents', { text: 'Some quick words' }, KEY)).id}/render?format=svg`
  })

  test('has an ETag for each coding, and HEAD has the headers of GET', async () => {
    const etags = []
    for (const asked of [KEY, { ...KEY, 'accept-encoding': 'gzip' }]) {
      const [get, head] = [await exchange('GET', path, asked), await exchange('HEAD', path, asked)]
      const own = { date: head.headers.date, 'x-request-id': head.headers['x-request-id'] }
      expect(head.headers).toEqual({ ...get.headers, ...own, 'content-length': `${get.body.length}` })
      expect(get.headers.vary).toBe('Authorization, accept-encoding')
      etags.push(get.headers.etag)
    }
    expect(etags[0]).not.toBe(etags[1])
  })

  test.each(['GET', 'HEAD'])('gives no length in a 304 to %s, and nor does a page', async (method) => {
    for (const url of [path, '/']) {
      const { etag } = (await exchange('GET', url, KEY)).headers
      const { status, headers } = await exchange(method, url, { ...KEY, 'if-none-match': etag })
      expect([status, headers.etag, headers['content-length']]).toEqual([304, etag, undefined])
    }
  })
})
