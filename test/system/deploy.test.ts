import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer, type IncomingMessage, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { buffer } from 'node:stream/consumers'
import { promisify } from 'node:util'
import { afterEach, beforeEach, describe, expect, it, onTestFinished } from 'vitest'
import { parse, parseAllDocuments } from 'yaml'
import { startNginx, type TestNginx } from '../support/nginx.js'

const BODY_LIMIT = 32 * 1024 * 1024

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8')
const portOf = (server: Server) => (server.address() as AddressInfo).port

async function listening(server: Server): Promise<Server> {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return server
}

describe('nginx.conf', () => {
  let replicas: Server[]
  let nginx: TestNginx
  let received: { request: IncomingMessage; replica: number; bytes: number }[]
  /** Makes the replica that takes the next request read it and hang up, as one that is killed would. */
  let dropNext: boolean

  function startReplica(replica: number): Promise<Server> {
    return listening(
      createServer(async (request, response) => {
        received.push({ request, replica, bytes: (await buffer(request)).length })
        if (dropNext) request.socket.destroy()
        else response.end()
        dropNext = false
      }),
    )
  }

  async function send(method: string, init: RequestInit = {}): Promise<number> {
    const reply = await fetch(`${nginx.url}/v1/documents/a?width=600`, { method, ...init })
    await reply.arrayBuffer()
    return reply.status
  }

  async function sendMany(method: string, count: number): Promise<void> {
    for (let sent = 0; sent < count; sent++) expect(await send(method)).toBe(200)
  }

  beforeEach(async () => {
    received = []
    dropNext = false
    replicas = await Promise.all([0, 1].map(startReplica))
    nginx = await startNginx(replicas.map(portOf))
  })

  afterEach(async () => {
    await nginx?.stop()
    for (const replica of replicas) replica.close()
  })

  it('spreads requests over the replicas on connections that it keeps', async () => {
    await sendMany('GET', 40)
    expect(new Set(received.map(({ replica }) => replica)).size).toBe(2)
    expect(new Set(received.map(({ request }) => request.socket)).size).toBeLessThan(20)
  })

  it("passes on the URL, the host and the client's real address", async () => {
    await send('GET', { headers: { 'x-forwarded-for': '192.0.2.1' } })
    expect(received[0].request.url).toBe('/v1/documents/a?width=600')
    expect(received[0].request.headers).toMatchObject({ host: new URL(nginx.url).host, 'x-forwarded-for': '127.0.0.1' })
  })

  it('takes a body of 32 MiB and answers a larger one with a problem', async () => {
    expect(await send('POST', { body: Buffer.alloc(BODY_LIMIT) })).toBe(200)
    const reply = await fetch(nginx.url, { method: 'POST', body: Buffer.alloc(BODY_LIMIT + 1) })
    expect([reply.status, reply.headers.get('content-type')]).toEqual([413, 'application/problem+json'])
    expect(await reply.json()).toMatchObject({ code: 'too_large' })
    expect(received.map(({ bytes }) => bytes)).toEqual([BODY_LIMIT])
  })

  it.each([
    ['PATCH', 0],
    ['PATCH', 4],
    ['POST', 0],
    ['POST', 4],
  ])('never repeats a %s that a replica received, after %i other requests', async (method, earlier) => {
    await sendMany('GET', earlier)
    dropNext = true
    expect(await send(method, { body: '{}' })).toBe(502)
    expect(received).toHaveLength(earlier + 1)
  })

  it('repeats a GET on the other replica', async () => {
    dropNext = true
    expect(await send('GET')).toBe(200)
    expect(received.map(({ replica }) => replica).sort()).toEqual([0, 1])
  })

  it('logs which replicas failed, but no signature', async () => {
    await Promise.all(replicas.map((replica) => once(replica.close(), 'close')))
    expect((await fetch(`${nginx.url}/v1/documents/a/render?signature=SECRET`)).status).toBe(502)
    await expect.poll(nginx.logs, { timeout: 60_000 }).toMatch(/"\/v1\/documents\/a\/render" 502 .* 502, 502/)
    expect(await nginx.logs()).not.toContain('SECRET')
  })

  it('sends a PATCH to the other replica if one refuses the connection', async () => {
    await once(replicas[0].close(), 'close')
    await sendMany('PATCH', 4)
    expect(received.map(({ replica }) => replica)).toEqual([1, 1, 1, 1])
  })
})

describe('the deployment files', () => {
  const dockerfile = read('Dockerfile')
  const instruction = (name: string) => [...dockerfile.matchAll(new RegExp(`^${name} (.*)`, 'gm'))].at(-1)![1]
  const port = Number(instruction('EXPOSE'))
  const { services } = parse(read('deploy/compose.yaml'))
  const manifests = parseAllDocuments(read('deploy/kubernetes.yaml'))
  const manifest = (kind: string) => manifests.find((candidate) => candidate.get('kind') === kind)!.toJS()
  const pod = manifest('Deployment').spec.template
  const [container] = pod.spec.containers

  it('agree on the ports', () => {
    expect(instruction('ENV').split(' ')).toEqual(expect.arrayContaining(['HOST=0.0.0.0', `PORT=${port}`]))
    expect(services.galley.expose).toEqual([`${port}`])
    expect(read('deploy/nginx.conf')).toContain(`server galley:${port} `)
    expect(read('deploy/nginx.conf')).toContain(`listen ${services.nginx.ports[0].split(':').at(-1)};`)
    expect(container.ports).toEqual([{ name: manifest('Service').spec.ports[0].targetPort, containerPort: port }])
  })

  it('agree on the probes', () => {
    const probe = (path: string) => ({ httpGet: { path, port: container.ports[0].name } })
    expect(instruction('HEALTHCHECK')).toContain('/healthz')
    expect(container).toMatchObject({
      startupProbe: probe('/healthz'),
      livenessProbe: probe('/healthz'),
      readinessProbe: probe('/readyz'),
    })
  })

  it('agree on a user that is not root', () => {
    const { runAsUser, runAsGroup } = pod.spec.securityContext
    expect(instruction('USER')).toBe(`${runAsUser}:${runAsGroup}`)
    expect(runAsUser).toBeGreaterThan(0)
  })

  it('have a health check that passes only while /healthz does', async () => {
    let status = 200
    const server = await listening(
      createServer((request, response) => response.writeHead(request.url === '/healthz' ? status : 404).end()),
    )
    onTestFinished(() => void server.close())
    const [, ...args] = JSON.parse(instruction('HEALTHCHECK').split(' CMD ')[1])
    const check = () => promisify(execFile)(process.execPath, args, { env: { PORT: `${portOf(server)}` } })
    await check()
    status = 503
    await expect(check()).rejects.toMatchObject({ code: 1 })
  })

  it('copy only what .dockerignore lets in', () => {
    const copied = [...dockerfile.matchAll(/^COPY (?!--from)(.*) \S+$/gm)].flatMap((match) => match[1].split(' '))
    expect(new Set(read('.dockerignore').match(/(?<=^!).*/gm))).toEqual(new Set(copied))
  })

  it('give the Compose replicas a Redis that persists and never evicts', () => {
    expect(services.galley.deploy.replicas).toBeGreaterThan(1)
    expect(services.galley.environment.GALLEY_REDIS_URL).toBe('redis://redis:6379')
    expect(services.redis.command).toMatch(/--appendonly yes .*--maxmemory-policy noeviction/)
  })

  it('point every Kubernetes object at the same pods', () => {
    expect(manifests.flatMap(({ errors }) => errors)).toEqual([])
    const { apiVersion, kind, metadata, spec } = manifest('Deployment')
    expect(spec.selector.matchLabels).toEqual(pod.metadata.labels)
    expect(manifest('Service').spec.selector).toEqual(pod.metadata.labels)
    expect(manifest('PodDisruptionBudget').spec.selector.matchLabels).toEqual(pod.metadata.labels)
    expect(manifest('HorizontalPodAutoscaler').spec.scaleTargetRef).toEqual({ apiVersion, kind, name: metadata.name })
    expect(container.resources.requests.cpu).toBeDefined()
  })
})
