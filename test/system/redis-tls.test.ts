// A server process, since Node reads the certificates that it trusts only as it starts.
import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { connect, type AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createServer } from 'node:tls'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { startRedis, type TestRedis } from '../support/redis.js'
import { outcome, startService, until, type Service } from '../support/service.js'

const folder = mkdtempSync(join(tmpdir(), 'galley-tls-'))
const [cert, key] = [join(folder, 'cert.pem'), join(folder, 'key.pem')]

let redis: TestRedis
beforeAll(async () => {
  const names = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=DNS:localhost,IP:127.0.0.1']
  const files = ['-keyout', key, '-out', cert]
  execFileSync('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', ...names, ...files], { stdio: 'pipe' })
  redis = await startRedis({ cert, key })
})
afterAll(async () => {
  await redis?.stop()
  rmSync(folder, { recursive: true })
})

async function serviceOn(url: string, trusted = cert): Promise<Service> {
  const service = await startService({ GALLEY_WORKERS: '1', GALLEY_REDIS_URL: url, NODE_EXTRA_CA_CERTS: trusted })
  onTestFinished(() => service.stop())
  return service
}

const store = (service: Service) => outcome(service.send('POST', '/v1/documents', { text: 'a' }))

test.each(['rediss', 'REDISS'])('%s:// speaks TLS', async (scheme) => {
  const service = await serviceOn(redis.url.replace('rediss', scheme))
  expect(await store(service)).toEqual([201])
  expect(service.output()).not.toContain('Warning')
})

test('a certificate that is not trusted is refused, and the log says so', async () => {
  const service = await serviceOn(redis.url, '')
  expect(await store(service)).toEqual([503, 'store_unavailable'])
  await until(() => service.output().includes('self-signed certificate'))
})

test('a host that goes by the server name is told it', async () => {
  const plain = await startRedis()
  onTestFinished(() => plain.stop())
  const names = new Set<unknown>()
  const front = createServer({ cert: readFileSync(cert), key: readFileSync(key) }, (socket) => {
    names.add(socket.servername)
    const behind = connect(Number(new URL(plain.url).port), '127.0.0.1')
    for (const end of [socket, behind]) end.on('error', () => {})
    socket.pipe(behind).pipe(socket)
  })
  await once(front.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void front.close())
  const service = await serviceOn(`rediss://localhost:${(front.address() as AddressInfo).port}?family=4`)
  expect(await store(service)).toEqual([201])
  expect([...names]).toEqual(['localhost'])
})
