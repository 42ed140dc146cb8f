// Each fault, against a real server process.
import { expect, test } from 'vitest'
import { faultyService, gate, isRunning, startUpload } from '../support/service-faults.js'
import { outcome, until, type Service } from '../support/service.js'

const layout = (service: Service, text: string) => service.send('POST', '/v1/layout', { text })
const queueHolds = (service: Service, depth: number) =>
  until(async () => (await service.metric('galley_queue_depth')) === depth)

/** Holds the only engine with a job so large that nothing is sent ahead behind it. */
async function holdEngine(service: Service) {
  const slow = gate()
  const held = outcome(layout(service, `${slow.text} ${'x'.repeat(2_000_000)}`))
  await slow.reached()
  return { open: slow.open, held }
}

test('a killed engine fails its own request, and is replaced', async () => {
  const service = await faultyService()
  const [victim, bystander] = [gate(), gate()]
  const killed = layout(service, victim.text)
  const pid = await victim.reached()
  const spared = layout(service, bystander.text)
  await bystander.reached()
  process.kill(pid, 'SIGKILL')
  expect((await killed).headers.get('retry-after')).toBe('1')
  expect(await outcome(killed)).toEqual([503, 'engine_failed'])
  bystander.open()
  expect(await outcome(spared)).toEqual([200])
  await until(async () => (await service.metric('galley_engines_ready')) === 2)
  expect(await service.metric('galley_engine_restarts_total{reason="crash"}')).toBe(1)
})

test('an exhausted heap fails only the request that caused it', async () => {
  const service = await faultyService({
    GALLEY_WORKERS: '1',
    GALLEY_ENGINE_HEAP_MIB: '64',
    GALLEY_DEADLINE_MS: '60000',
  })
  const outcomes = await Promise.all(['a', 'hog', 'b'].map((text) => outcome(layout(service, text))))
  expect(outcomes).toEqual([[200], [503, 'engine_failed'], [200]])
})

test('the deadline ends a spinning engine', async () => {
  const service = await faultyService({ GALLEY_DEADLINE_MS: '1000' })
  const stuck = gate()
  const reply = await layout(service, stuck.hangingText)
  expect(await reply.json()).toMatchObject({ code: 'deadline', detail: expect.stringContaining('GALLEY_DEADLINE_MS') })
  expect(isRunning(await stuck.reached())).toBe(false)
  expect(await outcome(layout(service, 'a'))).toEqual([200])
  expect(await service.metric('galley_engine_restarts_total{reason="deadline"}')).toBe(1)
})

test('a full queue refuses at once, while probes are still answered', async () => {
  const service = await faultyService({ GALLEY_WORKERS: '1', GALLEY_QUEUE_LENGTH: '4', GALLEY_DEADLINE_MS: '60000' })
  const { open, held } = await holdEngine(service)
  const queued = ['a', 'b', 'c', 'd'].map((text) => outcome(layout(service, text)))
  await queueHolds(service, 4)
  const refused = await layout(service, 'e')
  expect(refused.headers.get('retry-after')).toBe('1')
  expect(await outcome(refused)).toEqual([503, 'overloaded'])
  for (const probe of ['/healthz', '/readyz']) expect(await outcome(service.send('GET', probe))).toEqual([200])
  open()
  expect(await Promise.all([held, ...queued])).toEqual(Array(5).fill([200]))
})

test('a request for a huge image waits, and leaves an engine to small ones', async () => {
  const service = await faultyService({ GALLEY_DEADLINE_MS: '60000' })
  const slow = gate()
  const huge = { text: slow.text, viewport: { width: 8000, height: 8000 } }
  const held = [1, 2].map(() => outcome(service.send('POST', '/v1/render', huge)))
  await queueHolds(service, 1)
  expect(await outcome(layout(service, 'small'))).toEqual([200])
  slow.open()
  expect(await Promise.all(held)).toEqual([[200], [200]])
})

test('the job of a client that has gone is never run', async () => {
  const service = await faultyService({ GALLEY_WORKERS: '1', GALLEY_DEADLINE_MS: '60000' })
  const { open, held } = await holdEngine(service)
  const body = JSON.stringify({ text: 'crash' })
  const { socket } = startUpload(service, body.length, body)
  await queueHolds(service, 1)
  socket.destroy()
  await queueHolds(service, 0)
  open()
  await held
  expect((await service.post('layout', { text: 'a' })).jobCount).toBe(2)
  await until(() => service.output().includes('"status":499'))
})

test('SIGTERM turns readiness off, finishes what was accepted and exits', async () => {
  const service = await faultyService({ GALLEY_WORKERS: '1', GALLEY_DEADLINE_MS: '60000' })
  const { open, held } = await holdEngine(service)
  const queued = Array.from({ length: 30 }, () => outcome(layout(service, 'a')))
  await queueHolds(service, 30)
  const heldBytes = await service.metric('galley_upload_bytes')
  const upload = startUpload(service, 12, '{"text":')
  await until(async () => (await service.metric('galley_upload_bytes')) > heldBytes)

  // As a terminal or a service manager would: to every process, and more than once.
  for (const pid of [service.pid, ...service.enginePids(), service.pid]) process.kill(pid, 'SIGTERM')
  await until(async () => (await outcome(service.send('GET', '/readyz')))[0] === 503)
  await until(async () => (await outcome(service.send('GET', '/metrics')))[1] === 'overloaded')
  expect(await outcome(service.send('GET', '/healthz'))).toEqual([200])
  upload.socket.write('"a"}')
  open()
  expect(await Promise.all([held, ...queued])).toEqual(Array(31).fill([200]))
  expect(await upload.reply).toMatch(/^HTTP\/1.1 200 [^]*connection: close/)
  expect(await service.exited).toBe(0)
  expect(service.enginePids().filter(isRunning)).toEqual([])
})

test('shutdown waits for a large reply to be read', async () => {
  const service = await faultyService()
  const reply = await service.send('POST', '/v1/layout', { text: 'pad 30000000' }, { 'accept-encoding': 'identity' })
  service.signal('SIGTERM')
  await until(async () => (await outcome(service.send('GET', '/metrics')))[1] === 'overloaded')
  expect(((await reply.json()) as any).padding).toHaveLength(30_000_000)
  expect(await service.exited).toBe(0)
})

test('requests are still served for the drain time after SIGTERM', async () => {
  const service = await faultyService({ GALLEY_DRAIN_MS: '100000' })
  service.signal('SIGTERM')
  await until(async () => (await outcome(service.send('GET', '/readyz')))[0] === 503)
  expect(await outcome(layout(service, 'a'))).toEqual([200])
})

test('shutdown gives up on a request that never ends', async () => {
  const service = await faultyService({ GALLEY_SHUTDOWN_TIMEOUT_MS: '200', GALLEY_DEADLINE_MS: '1000000' })
  const stuck = gate()
  layout(service, stuck.hangingText).catch(() => {})
  await stuck.reached()
  service.signal('SIGINT')
  expect(await service.exited).toBe(0)
})

test('no engine outlives a killed server, even in a busy loop', async () => {
  const service = await faultyService()
  const stuck = gate()
  layout(service, stuck.hangingText).catch(() => {})
  await stuck.reached()
  expect(service.enginePids().filter(isRunning)).toHaveLength(2)
  service.signal('SIGKILL')
  await until(() => !service.enginePids().some(isRunning))
})

test('logs have one line a request, with its id and none of what was sent', async () => {
  const service = await faultyService({ GALLEY_API_KEYS: 'SECRETkey' })
  const key = { authorization: 'Bearer SECRETkey' }
  const replies = [
    await service.send('POST', '/v1/layout?filename=SECRET', { text: 'SECRET' }, { ...key, 'x-request-id': 'mine-1' }),
    await service.send('POST', '/v1/layout', { text: 'throw SECRET' }, key),
    await service.send('POST', '/v1/layout', { text: 'a', SECRET: 1 }, key),
    await service.send('POST', '/v1/layout', Buffer.from('{SECRET'), { ...key, 'content-type': 'application/json' }),
    await service.send('GET', '/v1/documents/SECRET/render?signature=SECRET'),
    await service.send('GET', '/SECRET?SECRET'),
  ]
  expect(replies.map(({ status }) => status)).toEqual([200, 500, 400, 400, 403, 404])
  expect(await replies[1].text()).not.toContain('SECRET')
  await outcome(service.send('GET', '/SECRET%zz'))
  await service.stop()
  expect(service.output()).not.toContain('SECRET')
  const lines = service
    .output()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
  const ids = replies.map(({ headers }) => headers.get('x-request-id'))
  expect(lines.filter(({ msg }) => msg === 'request').map(({ reqId }) => reqId)).toEqual(ids)
  expect(ids[0]).toBe('mine-1')
})

test('a wrong setting stops the start, by name', async () => {
  await expect(faultyService({ GALLEY_WORKERS: 'many' })).rejects.toThrow('GALLEY_WORKERS: Give a whole number')
})
