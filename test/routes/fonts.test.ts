import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { GalleyClient } from '../../src/client/index.js'
import { outcome, startService, until, type Service } from '../support/service.js'

const fontFile = (name: string) =>
  readFileSync(createRequire(import.meta.url).resolve(`@expo-google-fonts/${name}.ttf`))
const COUSINE = fontFile('cousine/400Regular/Cousine_400Regular')
const TINOS = fontFile('tinos/700Bold_Italic/Tinos_700Bold_Italic')
const text = 'Waffle AVATAR 1171'
const bearer = (key: string) => ({ authorization: `Bearer ${key}` })
const notFound = { status: 404, code: 'not_found' }

let service: Service
let ann: GalleyClient
let bob: GalleyClient
beforeAll(async () => {
  service = await startService({
    GALLEY_API_KEYS: 'ann,bob,cy',
    GALLEY_SIGNING_KEYS: 'key',
    GALLEY_MAX_FONT_BYTES: `${COUSINE.length + TINOS.length - 1}`,
    GALLEY_MAX_STORED_FONTS: '2',
  })
  ;[ann, bob] = ['ann', 'bob'].map((apiKey) => new GalleyClient({ url: service.url, apiKey }))
})
afterAll(() => service.stop())

test('a font is uploaded, described and deleted, and its bytes alone give its id', async () => {
  const reply = await service.send('POST', '/v1/fonts', TINOS, { ...bearer('ann'), 'content-type': 'application/json' })
  const { id, faces, expiresAt } = (await reply.json()) as any
  expect([reply.status, reply.headers.get('location')]).toEqual([201, `/v1/fonts/${id}`])
  expect(faces).toEqual([{ family: 'Tinos', weight: 700, style: 'italic' }])
  expect(Date.parse(expiresAt)).toBeGreaterThan(Date.now())

  const form = new FormData()
  form.set('file', new Blob([TINOS]), 'a.ttf')
  const again = [service.post('fonts', form, bearer('ann')), ann.addFont(new File([TINOS], 'b.ttf')), ann.getFont(id)]
  for (const font of await Promise.all(again)) expect(font).toMatchObject({ id, faces })

  await ann.deleteFont(id)
  for (const call of [() => ann.getFont(id), () => ann.deleteFont(id), () => ann.getFont('nonsense')]) {
    await expect(call()).rejects.toMatchObject(notFound)
  }
})

test('every route takes it, on every engine, and again after the engines were killed', async () => {
  const { id } = await ann.addFont(COUSINE)
  const own = { font: '16px Mine', fonts: [{ id, family: 'Mine' }] }
  const bundled = { font: '16px Cousine' }
  const { id: document } = await ann.createDocument({ text })
  let version = 1
  const edit = async (view: object) => (await ann.editDocument(document, { version: version++, view })).width
  const calls: ((view: object) => Promise<unknown>)[] = [
    (view) => ann.layout({ text, ...view }),
    (view) => ann.layout({ document, ...view }),
    (view) => ann.measure({ texts: [text], ...view }),
    (view) => ann.modelToView({ text, positions: [5], ...view }),
    (view) => ann.render({ file: Buffer.from(text), ...view }),
    (view) => ann.thumbnailDocument(document, view),
  ]
  for (let round = 0; round < 2; round++) {
    const [mine, theirs] = await Promise.all([own, bundled].map((view) => Promise.all(calls.map((call) => call(view)))))
    expect(mine).toEqual(theirs)
    expect(await edit(own)).toBe(await edit(bundled))
    const pids = service.enginePids()
    for (const pid of pids.slice(-2)) process.kill(pid, 'SIGKILL')
    await until(() => service.enginePids().length === pids.length + 2)
  }
})

test("one key's font does not exist for another, and changes neither their picture nor its ETag", async () => {
  const { id: document } = await bob.createDocument({ text })
  const picture = async () => {
    const reply = await service.send(
      'GET',
      `/v1/documents/${document}/render?font=16px+Inter`,
      undefined,
      bearer('bob'),
    )
    return [reply.status, reply.headers.get('etag'), await reply.arrayBuffer()]
  }
  const before = await picture()
  const { id } = await ann.addFont(COUSINE)
  const view = { font: '16px Inter', fonts: [{ id, family: 'Inter' }] }
  const widths = await Promise.all([view, view, { font: '16px Cousine' }].map((own) => ann.layout({ text, ...own })))
  expect(new Set(widths.map(({ width }) => width)).size).toBe(1)
  expect(await picture()).toEqual(before)
  for (const call of [
    () => bob.layout({ text, ...view }),
    () => bob.measure({ texts: [], ...view }),
    () => bob.renderDocument(document, view),
    () => bob.editDocument(document, { version: 1, view }),
    () => bob.signDocument(document, { options: view }),
    () => bob.getFont(id),
    () => bob.deleteFont(id),
  ]) {
    await expect(call(), `${call}`).rejects.toMatchObject(notFound)
  }
})

test("a signed URL uses its signer's font, until that is deleted", async () => {
  const [{ id }, { id: document }] = await Promise.all([ann.addFont(COUSINE), ann.createDocument({ text })])
  const { url } = await ann.signDocument(document, { options: { fonts: [id] } })
  const first = await fetch(url)
  expect(await outcome(first)).toEqual([200])
  await ann.deleteFont(id)
  expect(await outcome(fetch(url, { headers: { 'if-none-match': first.headers.get('etag')! } }))).toEqual([
    404,
    'not_found',
  ])
})

test('what is no font is refused, and not stored', async () => {
  const stored = await service.metric('galley_stored_bytes')
  for (const file of [Buffer.alloc(0), Buffer.from('<html>'), COUSINE.subarray(0, 3000)]) {
    await expect(ann.addFont(file)).rejects.toMatchObject({ status: 422, code: 'bad_font' })
  }
  expect(await service.metric('galley_stored_bytes')).toBe(stored)
})

test('each limit names its setting', async () => {
  const cy = new GalleyClient({ url: service.url, apiKey: 'cy' })
  const past = (setting: string) => ({ code: 'too_large', message: expect.stringContaining(setting) })
  await expect(cy.addFont(Buffer.concat([COUSINE, TINOS]))).rejects.toMatchObject(past('GALLEY_MAX_FONT_BYTES'))
  const fonts = (await Promise.all([COUSINE, TINOS].map((file) => cy.addFont(file)))).map(({ id }) => id)
  await expect(cy.layout({ text, ...{ fonts } })).rejects.toMatchObject(past('GALLEY_MAX_FONT_BYTES'))
  await expect(cy.addFont(fontFile('cousine/700Bold/Cousine_700Bold'))).rejects.toMatchObject(
    past('GALLEY_MAX_STORED_FONTS'),
  )
})
