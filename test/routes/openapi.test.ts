import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { Validator } from '@seriousme/openapi-schema-validator'
import { Ajv2020 } from 'ajv/dist/2020.js'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { startService, type Service } from '../support/service.js'

const FONT = readFileSync(
  createRequire(import.meta.url).resolve('@expo-google-fonts/cousine/400Regular/Cousine_400Regular.ttf'),
)

let service: Service
let spec: any
beforeAll(async () => {
  service = await startService({ GALLEY_WORKERS: '1', GALLEY_SIGNING_KEYS: 'key' })
  spec = await (await service.send('GET', '/openapi.json')).json()
})
afterAll(() => service.stop())

const ajv = new Ajv2020({ strict: false, validateFormats: false })

/** The document leaves replies open to new fields, but one that is sent today must be in it. */
function closed(schema: unknown): object {
  const close = (_: string, value: any) => (value?.properties ? { additionalProperties: false, ...value } : value)
  return JSON.parse(JSON.stringify(schema), close)
}

function expectToFit(schema: unknown, value: unknown, label: string) {
  expect(ajv.validate(closed(schema), value) || ajv.errorsText(), label).toBe(true)
}

test('the document is valid OpenAPI', async () => {
  expect(await new Validator().validate(structuredClone(spec))).toEqual({ valid: true })
})

test('every field and parameter is described', () => {
  const undescribed: string[] = []
  function visit(node: any, path: string) {
    if (typeof node !== 'object' || node === null) return
    for (const [name, field] of Object.entries<any>({ ...node.properties, ...node.parameters })) {
      if (!field.description) undescribed.push(`${path}.${name}`)
    }
    for (const [key, child] of Object.entries(node)) visit(child, `${path}.${key}`)
  }
  visit(spec, '')
  expect(undescribed).toEqual([])
})

test('every example works, and its reply is as documented', async () => {
  const stored = spec.paths['/v1/documents'].post.requestBody.content['application/json'].example
  for (const [path, operations] of Object.entries<any>(spec.paths)) {
    for (const [method, { requestBody, parameters, responses }] of Object.entries<any>(operations)) {
      const label = `${method} ${path}`
      const { schema, example } = requestBody?.content['application/json'] ?? {}
      if (schema) expectToFit(schema, example, label)
      const query = parameters
        .filter((given: any) => 'example' in given)
        .map((given: any) => [given.name, given.example])
      const isFont = path.startsWith('/v1/fonts/')
      const { id } = await (isFont ? service.post('fonts', FONT) : service.post('documents', stored))
      const url = `${path.replace('{id}', id)}?${new URLSearchParams(query)}`
      const reply = await service.send(method.toUpperCase(), url, requestBody && (example ?? FONT))

      expect(Object.keys(responses), label).toContain(String(reply.status))
      const { content } = responses[reply.status]
      const type = reply.headers.get('content-type')?.split(';')[0]
      expect(content ? Object.keys(content) : [undefined], label).toContain(type)
      if (type === 'application/json') expectToFit(content[type].schema, await reply.json(), label)
    }
  }
})

test('replies with their optional fields are as documented', async () => {
  const view = {
    text: 'if (a) {\n  b()\n}\nשלום \u{10FFFD} world',
    language: 'js',
    width: 150,
    lineNumbers: true,
    folds: [{ startLine: 0, endLine: 2, collapsedText: 'more' }],
    spans: [{ start: 0, end: 8, bold: true, tooltip: 'A condition' }],
  }
  const points = Array.from({ length: 30 }, (_, i) => ({ x: 5 * i, y: 5 }))
  const requests = {
    layout: { runs: true },
    'model-to-view': { positions: [11], ranges: [{ start: 11, end: 12 }] },
    'view-to-model': { points },
    folds: {},
  }
  for (const [route, request] of Object.entries(requests)) {
    const { schema } = spec.paths[`/v1/${route}`].post.responses[200].content['application/json']
    expectToFit(schema, await service.post(route, { ...view, ...request }), route)
  }
  const { schema } = spec.components.responses.Problem.content['application/problem+json']
  for (const body of [{ widht: 1 }, { text: '', theme: 'none' }]) {
    expectToFit(schema, await (await service.send('POST', '/v1/layout', body)).json(), 'problem')
  }
})

test('the reference page takes everything from this server', async () => {
  const page = await service.send('GET', '/docs')
  expect(page.headers.get('content-security-policy')).toContain("default-src 'self'")
  const links = [...(await page.text()).matchAll(/(?:src|href)="([^"]+)"/g)].map(([, link]) => new URL(link, page.url))
  expect(links.length).toBeGreaterThan(2)
  for (const link of links) {
    expect(link.origin).toBe(service.url)
    expect((await fetch(link, { method: 'HEAD' })).status, link.href).toBe(200)
  }
})
