// Two replicas that share Redis, behind the nginx configuration that is shipped.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { startNginx, type TestNginx } from '../support/nginx.js'
import { startRedis, type TestRedis } from '../support/redis.js'
import { outcome, startService, until, type Service } from '../support/service.js'

let redis: TestRedis
let replicas: Service[]
let nginx: TestNginx

beforeEach(async () => {
  redis = await startRedis()
  replicas = await Promise.all([1, 2].map(() => startService({ GALLEY_REDIS_URL: redis.url })))
  nginx = await startNginx(replicas.map(({ port }) => port))
})

afterEach(async () => {
  await nginx.stop()
  await Promise.all(replicas.map((replica) => replica.stop()))
  await redis.stop()
})

const send = (method: string, path: string, body?: object) =>
  fetch(`${nginx.url}/v1/${path}`, {
    method,
    body: JSON.stringify(body),
    headers: { 'content-type': 'application/json' },
  })

const prepending = (version: number, text: string) => ({ version, edits: [{ start: 0, end: 0, text }] })

test('concurrent edits survive the death of a replica, each at most once', async () => {
  const { id } = (await (await send('POST', 'documents', { text: '' })).json()) as any
  const read = (): Promise<any> =>
    until(() =>
      send('GET', `documents/${id}`).then(
        (reply) => (reply.ok ? reply.json() : undefined),
        () => undefined,
      ),
    )

  /** Each edit is one line, with the version that it would make. */
  const attempts: { line: string; version: number; status?: number }[] = []
  const acknowledged = () => attempts.filter(({ status }) => status === 200).length
  async function write(writer: string) {
    for (let count = 0; acknowledged() < 120; count++) {
      const [line, { version }] = [`${writer}${count}`, await read()]
      const reply = await send('PATCH', `documents/${id}`, prepending(version, `${line}\n`)).catch(() => undefined)
      await reply?.text().catch(() => {})
      attempts.push({ line, version: version + 1, status: reply?.status })
    }
  }
  async function killMidway() {
    await until(() => acknowledged() >= 50 && /"method":"PATCH".*"status":200/.test(replicas[0].output()))
    replicas[0].signal('SIGKILL')
    return acknowledged()
  }
  const [acknowledgedAtKill] = await Promise.all([killMidway(), ...[...'abcd'].map(write)])
  expect(acknowledgedAtKill).toBeLessThan(acknowledged())

  const { text, version } = await read()
  const lines: string[] = text.split('\n').reverse().slice(1)
  expect(lines).toHaveLength(version - 1)
  for (const { line, version, status } of attempts) {
    const madeBy = lines.flatMap((other, i) => (other === line ? [i + 2] : []))
    if (status === 200) expect(madeBy, line).toEqual([version])
    else if (status === 409) expect(madeBy, line).toEqual([])
    // The reply was lost. The edit is either at its own version, or nowhere.
    else expect([[], [version]], line).toContainEqual(madeBy)
  }
  const layouts = [{ document: id }, { text }].map((source) => replicas[1].post('layout', source))
  expect(await layouts[0]).toEqual(await layouts[1])
})

test("a replica sees the other's edits, and gives the same ETag", async () => {
  const { id } = await replicas[0].post('documents', { text: '.' })
  for (let version = 1; version <= 6; version++) {
    const reply = replicas[version % 2].send('PATCH', `/v1/documents/${id}`, prepending(version, `${version}`))
    expect(await outcome(reply)).toEqual([200])
  }
  for (const replica of replicas) {
    expect(await (await replica.send('GET', `/v1/documents/${id}`)).json()).toMatchObject({ text: '654321.' })
  }
  const [first, second] = await Promise.all(
    replicas.map((replica) => replica.send('GET', `/v1/documents/${id}/render`)),
  )
  expect(first.headers.get('etag')).toBe(second.headers.get('etag'))
  expect(await first.arrayBuffer()).toEqual(await second.arrayBuffer())
})

test('a font that one replica took is used, and deleted, through the other', async () => {
  const file = createRequire(import.meta.url).resolve('@expo-google-fonts/cousine/400Regular/Cousine_400Regular.ttf')
  const { id } = await replicas[0].post('fonts', readFileSync(file))
  const request = { text: 'Wide', font: '16px Mine', fonts: [{ id, family: 'Mine' }] }
  const bundled = await replicas[0].post('layout', { text: 'Wide', font: '16px Cousine' })
  for (const replica of replicas) expect(await replica.post('layout', request)).toEqual(bundled)
  expect(await outcome(replicas[1].send('DELETE', `/v1/fonts/${id}`))).toEqual([204])
  expect(await outcome(replicas[0].send('POST', '/v1/layout', request))).toEqual([404, 'not_found'])
})

test('while Redis is down only documents are refused, and they come back without a restart', async () => {
  const { id } = await replicas[0].post('documents', { text: 'a' })
  await redis.stop()
  const refused = await send('POST', 'layout', { document: id })
  expect(refused.headers.has('retry-after')).toBe(true)
  expect(await outcome(refused)).toEqual([503, 'store_unavailable'])
  expect(await outcome(send('POST', 'documents', { text: 'b' }))).toEqual([503, 'store_unavailable'])
  expect(await outcome(send('POST', 'render', { text: 'a' }))).toEqual([200])
  for (const path of ['/readyz', '/metrics']) expect(await outcome(replicas[0].send('GET', path))).toEqual([200])

  await redis.restart()
  for (const replica of replicas) {
    await until(async () => (await outcome(replica.send('POST', '/v1/documents', { text: 'b' })))[0] === 201)
  }
})
