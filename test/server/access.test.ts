import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { Signatures } from '../../src/server/access/signatures.js'
import { faultyService } from '../support/service-faults.js'
import { outcome, startService, until, type Service } from '../support/service.js'

const bearer = (key: string) => ({ authorization: `Bearer ${key}` })
const [ANN, BOB] = [bearer('ann-key'), bearer('bob-key')]

describe('with keys', () => {
  let service: Service
  let id: string
  beforeAll(async () => {
    service = await startService({
      GALLEY_WORKERS: '1',
      GALLEY_API_KEYS: 'ann-key, bob-key',
      GALLEY_SIGNING_KEYS: 'new,old',
    })
    id = (await service.post('documents', { text: 'Private words' }, ANN)).id
  })
  afterAll(() => service.stop())

  const get = (path: string, headers = {}) => service.send('GET', path, undefined, headers)
  const sign = async (request: object): Promise<string> =>
    (await service.post(`documents/${id}/sign`, request, ANN)).url

  test('a wrong or missing key is refused', async () => {
    for (const headers of [{}, bearer('ann-ke'), bearer('ann-keys'), bearer(''), { authorization: 'ann-key' }]) {
      const reply = await service.send('POST', '/v1/layout', { text: 'a' }, headers)
      expect(reply.headers.get('www-authenticate')).toBe('Bearer')
      expect(await outcome(reply)).toEqual([401, 'unauthorized'])
    }
    for (const path of ['/v1/fonts', '/metrics', `/v1/documents/${id}/render`]) {
      expect(await outcome(get(path))).toEqual([401, 'unauthorized'])
      expect(await outcome(get(path, ANN))).toEqual([200])
    }
  })

  test('probes and the reference need no key', async () => {
    for (const path of ['/healthz', '/readyz', '/openapi.json', '/docs'])
      expect(await outcome(get(path))).toEqual([200])
  })

  test("another key's document does not exist", async () => {
    const path = `/v1/documents/${id}`
    const attempts = [
      get(path, BOB),
      get(`${path}/thumbnail`, { ...BOB, 'if-none-match': '*' }),
      service.send('POST', '/v1/layout', { document: id }, BOB),
      service.send('POST', `${path}/sign`, {}, BOB),
      service.send('PATCH', path, { version: 1 }, BOB),
      service.send('DELETE', path, undefined, BOB),
    ]
    expect(await Promise.all(attempts.map(outcome))).toEqual(Array(6).fill([404, 'not_found']))
  })

  test('a signed URL gives the image that the key would', async () => {
    const options = { font: '20px Inter', size: { width: 90 }, background: '#fed', version: 1 }
    const signed = await get(await sign({ route: 'thumbnail', options, expiresIn: 100 }))
    const direct = await service.send('POST', '/v1/thumbnail', { document: id, ...options }, ANN)
    expect(Number(/max-age=(\d+)/.exec(signed.headers.get('cache-control')!)![1])).toBeLessThanOrEqual(100)
    expect(await signed.arrayBuffer()).toEqual(await direct.arrayBuffer())
  })

  test('a signed URL may be reordered, but not altered', async () => {
    const url = await sign({ options: { width: 100 } })
    const [path, query] = url.split('?')
    const other = (await service.post('documents', { text: 'Other words' }, ANN)).id
    expect(await outcome(get(`${path}?${query.split('&').reverse().join('&')}`))).toEqual([200])
    for (const altered of [
      url.replace('width=100', 'width=101'),
      url.replace('width=100&', ''),
      url.replace('expires=', 'expires=1'),
      url.replace('signer=', 'signer=x'),
      url.replace('/render', '/thumbnail'),
      url.replace(id, other),
      url.replace(/&signature=.*/, ''),
      url.slice(0, -1),
      `${url}&scale=2`,
    ]) {
      expect(await outcome(get(altered)), altered).toEqual([403, 'bad_signature'])
    }
    expect(await outcome(get(url.replace('/render', '')))).toEqual([401, 'unauthorized'])
  })

  test('a signed URL expires', async () => {
    const { url, expiresAt } = await service.post(`documents/${id}/sign`, { expiresIn: 1 }, ANN)
    await until(() => Date.now() > Date.parse(expiresAt))
    expect(await (await get(url)).json()).toMatchObject({
      code: 'bad_signature',
      detail: expect.stringContaining('expired'),
    })
  })

  test('options are checked before they are signed', async () => {
    const reply = await service.send('POST', `/v1/documents/${id}/sign`, { options: { expires: 1 } }, ANN)
    expect(await reply.json()).toMatchObject({ errors: [{ path: 'options.expires' }] })
  })
})

test('a signature outlives a rotation, but not the withdrawal of either key', () => {
  const grant = { owner: 'ann', expires: 2 ** 32 }
  const url = new Signatures(['old'], ['ann']).sign('/path', new URLSearchParams(), grant)
  expect(new Signatures(['new', 'old'], ['bob', 'ann']).verify(url)).toEqual(grant)
  expect(() => new Signatures(['new'], ['ann']).verify(url)).toThrow('withdrawn')
  expect(() => new Signatures(['old'], ['bob']).verify(url)).toThrow('withdrawn')
  expect(() => new Signatures([], ['ann']).sign('/path', new URLSearchParams(), grant)).toThrow('GALLEY_SIGNING_KEYS')
})

test('the rate limit counts each key, and wrong keys by address', async () => {
  const service = await faultyService({ GALLEY_RATE_LIMIT: '2', GALLEY_API_KEYS: 'ann-key,bob-key' })
  const statuses = []
  for (const key of [ANN, ANN, ANN, BOB, bearer('x'), bearer('y'), bearer('z')]) {
    statuses.push((await outcome(service.send('POST', '/v1/layout', { text: 'a' }, key)))[0])
  }
  expect(statuses).toEqual([200, 200, 429, 200, 401, 401, 429])
  const refused = await service.send('GET', '/v1/fonts', undefined, ANN)
  expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0)
  expect(await outcome(refused)).toEqual([429, 'rate_limited'])
  expect(await outcome(service.send('GET', '/healthz'))).toEqual([200])
})

test('CORS lets the listed origins in, and shows them our headers', async () => {
  const origin = 'https://app.example'
  const service = await faultyService({ GALLEY_CORS_ORIGINS: origin, GALLEY_API_KEYS: 'ann-key' })
  const asked = { origin, 'access-control-request-method': 'PATCH', 'access-control-request-headers': 'authorization' }
  const preflight = await service.send('OPTIONS', '/v1/documents/x', undefined, asked)
  expect([preflight.status, preflight.headers.get('access-control-allow-methods')]).toEqual([
    204,
    expect.stringContaining('PATCH'),
  ])
  const { headers } = await service.send('POST', '/v1/layout', { text: 'a' }, { origin })
  expect(headers.get('access-control-allow-origin')).toBe(origin)
  expect(headers.get('access-control-expose-headers')).toContain('Galley-Version')
  const stranger = await service.send('GET', '/v1/fonts', undefined, { ...ANN, origin: 'https://other.example' })
  expect(stranger.headers.get('access-control-allow-origin')).toBeNull()
  expect(await outcome(service.send('GET', '/nothing'))).toEqual([404, 'not_found'])
})
