// What can be checked of the playground without a browser.
import type { FastifyInstance } from 'fastify'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { followLines } from '../../playground/line-tracking.js'
import { createApp } from '../../src/index.js'

let app: FastifyInstance
beforeAll(async () => {
  app = await createApp({ workers: 1, logLevel: 'silent', apiKeys: ['key'] })
})
afterAll(() => app.close())

test('the page needs no key, allows only its own files, and is revalidated', async () => {
  const { statusCode, headers } = await app.inject('/')
  expect([statusCode, headers['content-type']]).toEqual([200, 'text/html; charset=utf-8'])
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'/)
  expect(headers['content-security-policy']).not.toMatch(/unsafe|http|\*/)
  expect((await app.inject({ url: '/', headers: { 'if-none-match': headers.etag } })).statusCode).toBe(304)
})

test.each(['src/app.js', 'src/client/index.d.ts', 'playground/..%2F..%2Fpackage.json', ''])(
  '/assets/%s is not served',
  async (name) => {
    const reply = await app.inject(`/assets/${name}`)
    expect([reply.statusCode, reply.json().code]).toEqual([404, 'not_found'])
  },
)

test.each([
  ['a line is added above', 'new\na\nb\nc', [2]],
  ['a line is added below', 'a\nb\nnew\nc', [1]],
  ['a line above is removed', 'b\nc', [0]],
  ['its own line is edited', 'a\nbee\nc', [1]],
  ['its own line is removed', 'a\nc', []],
  ['all is replaced', 'x\ny\nz', []],
])('a collapsed line is followed when %s', (_, after, lines) => {
  expect(followLines([1], 'a\nb\nc', after)).toEqual(lines)
})
