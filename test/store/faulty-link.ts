import { once } from 'node:events'
import { type AddressInfo, connect, createServer, type Socket } from 'node:net'

/** `cut` closes the connection in place of the next reply; `mute` withholds all replies. */
type Fault = 'none' | 'cut' | 'mute'

interface FaultyLink {
  url: string
  fault: Fault
  /** Everything that clients have sent. */
  sent: string
  close(): void
}

/** A relay to a test's Redis that passes every command on, but can lose the replies. */
export async function startFaultyLink(redisUrl: string): Promise<FaultyLink> {
  const sockets: Socket[] = []
  const server = createServer((client) => {
    const redis = connect(Number(new URL(redisUrl).port), '127.0.0.1')
    sockets.push(client, redis)
    client.on('error', () => {}).on('close', () => redis.destroy())
    redis.on('error', () => {}).on('close', () => client.destroy())
    client.on('data', (chunk) => (link.sent += chunk)).pipe(redis)
    redis.on('data', (chunk) => {
      if (link.fault === 'none') client.write(chunk)
      if (link.fault !== 'cut') return
      link.fault = 'none'
      client.destroy()
    })
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const link: FaultyLink = {
    url: `redis://127.0.0.1:${(server.address() as AddressInfo).port}`,
    fault: 'none',
    sent: '',
    close() {
      server.close()
      for (const socket of sockets) socket.destroy()
    },
  }
  return link
}
