import { PNG } from 'pngjs'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import * as exported from '../../src/client/index.js'
import { startService, type Service } from '../support/service.js'

const { GalleyClient } = exported
const sizeOf = ({ bytes }: exported.RenderedImage) => {
  const { width, height } = PNG.sync.read(Buffer.from(bytes))
  return [width, height]
}

test('exports only the client and its error', () => {
  expect(Object.keys(exported).sort()).toEqual(['GalleyClient', 'GalleyError'])
})

describe('against a server', () => {
  let service: Service
  let galley: exported.GalleyClient
  beforeAll(async () => {
    service = await startService({ GALLEY_WORKERS: '1', GALLEY_API_KEYS: 'key', GALLEY_SIGNING_KEYS: 's'.repeat(32) })
    galley = new GalleyClient({ url: new URL(service.url), apiKey: 'key' })
  })
  afterAll(() => service.stop())

  test('has a method for every operation of the API', async () => {
    const { paths } = (await (await fetch(`${service.url}/openapi.json`)).json()) as any
    const operations = Object.values<any>(paths).flatMap((path) => Object.values<any>(path).map((it) => it.operationId))
    expect(Object.getOwnPropertyNames(GalleyClient.prototype).sort()).toEqual([...operations, 'constructor'].sort())
  })

  test('tells how a picture was made, whether its options came as JSON, a query or a form', async () => {
    const options = {
      filename: 'a.md',
      preview: 'auto',
      width: 200,
      fitText: { height: 60 },
      frame: { margin: 7 },
    } as const
    const image = await galley.render({ text: '# Hi', ...options })
    const { fontSize } = await galley.layout({ text: '# Hi', ...options, frame: undefined } as any)
    expect(image).toMatchObject({
      preview: 'markdown',
      fontSize,
      origin: { x: expect.any(Number), y: expect.any(Number) },
    })
    expect(image.origin!.y).toBeGreaterThan(7)
    expect(await galley.render({ file: Buffer.from('# Hi'), ...options })).toMatchObject({
      ...image,
      encoding: 'utf-8',
    })

    const form = new FormData()
    form.set('file', new Blob(['# Hi']), 'a.md')
    for (const [name, value] of new URLSearchParams('preview&width=200&fitText.height=60&frame.margin=7'))
      form.set(name, value)
    const reply = await service.send('POST', '/v1/render', form, { authorization: 'Bearer key' })
    expect(new Uint8Array(await reply.arrayBuffer())).toEqual(image.bytes)
  })

  test('keeps a document through its life', async () => {
    const { id, version } = await galley.createDocument({ text: 'é' })
    await galley.editDocument(id, { version, edits: [{ start: 1, end: 1, text: '!' }] })
    expect(await galley.readDocument(id, { offsetUnit: 'utf8' })).toMatchObject({ text: 'é!', length: 3, version: 2 })
    await expect(galley.layout({ document: id, version })).rejects.toMatchObject({ code: 'version_conflict' })

    const image = await galley.renderDocument(id, { width: 50 })
    expect(image).toEqual({ ...(await galley.render({ text: 'é!', width: 50 })), version: 2 })
    expect(sizeOf(await galley.thumbnailDocument(id))).toEqual([320, 240])
    const { url } = await galley.signDocument(id, { options: { width: 50 } })
    expect(new Uint8Array(await (await fetch(url)).arrayBuffer())).toEqual(image.bytes)

    await galley.deleteDocument(id)
    await expect(galley.readDocument(id)).rejects.toMatchObject({ status: 404, code: 'not_found' })
  })

  test('reads the probes and the metrics', async () => {
    await expect(Promise.all([galley.health(), galley.readiness()])).resolves.toEqual([undefined, undefined])
    expect(await galley.metrics()).toContain('# TYPE galley_')
  })

  test('is refused without its key', async () => {
    await expect(new GalleyClient({ url: service.url }).fonts()).rejects.toMatchObject({ code: 'unauthorized' })
  })

  test('can be aborted', async () => {
    const controller = new AbortController()
    const pending = galley.render({ text: 'a' }, { signal: controller.signal })
    controller.abort()
    await expect(pending).rejects.toMatchObject({ name: 'AbortError' })
  })
})

describe('behind a proxy', () => {
  const answering = (body: string, status: number, headers: Record<string, string>) =>
    new GalleyClient({ url: '', fetch: async () => new Response(body, { status, headers }) })

  test('keeps the path of its URL, and escapes ids', async () => {
    const urls: string[] = []
    const fetch = async (url: string) => (urls.push(url), Response.json({}))
    await new GalleyClient({ url: '/galley/', fetch }).readDocument('a/b?c')
    expect(urls).toEqual(['/galley/v1/documents/a%2Fb%3Fc'])
  })

  test.each([
    [502, 'text/html'],
    [200, 'text/html'],
    [503, 'application/problem+json'],
  ])("rejects a %i of %s that is not Galley's", async (status, type) => {
    const galley = answering('<html>', status, { 'content-type': type, 'retry-after': '7' })
    for (const call of [() => galley.render({ text: '' }), () => galley.fonts()]) {
      await expect(call()).rejects.toMatchObject({ code: 'unexpected_reply', status, retryAfter: 7 })
    }
  })

  test('lists a warning whose detail was left out', async () => {
    const galley = answering('', 200, {
      'content-type': 'image/png',
      'galley-warnings': 'a, b',
      'galley-warning-details': '[{"code":"a","detail":"A"}]',
    })
    expect((await galley.render({ text: '' })).warnings).toEqual([
      { code: 'a', detail: 'A' },
      { code: 'b', detail: '' },
    ])
  })
})
