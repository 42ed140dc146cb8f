// Puts one peer behind Fastify, in as many processes as its setup asks for.
import cluster from 'node:cluster'
import { once } from 'node:events'

const setup = JSON.parse(process.argv[2])

async function serve() {
  const [{ default: Fastify }, { start }] = await Promise.all([import('fastify'), import(`./${setup.peer}.js`)])
  const { answer, close } = await start(setup)
  const app = Fastify({ bodyLimit: 32 * 1024 * 1024 })
  app.get('/readyz', () => 'ok')
  app.post('/v1/:operation', ({ body }, reply) => {
    if (body.format) reply.type(body.format === 'svg' ? 'image/svg+xml' : 'image/png')
    return answer(body)
  })
  process.on('SIGTERM', async () => {
    await close?.()
    process.exit()
  })
  if (cluster.isWorker) {
    process.send('loaded')
    await once(process, 'message')
  }
  await app.listen({ host: process.env.HOST, port: Number(process.env.PORT) })
}

if (cluster.isPrimary && setup.processes > 1) {
  const workers = Array.from({ length: setup.processes }, () => cluster.fork())
  const stopAll = () => workers.forEach((worker) => worker.process.kill('SIGKILL'))
  process.on('SIGTERM', stopAll)
  cluster.on('exit', stopAll)
  // They listen together, or the first would take every connection of the warm-up.
  await Promise.all(workers.map((worker) => once(worker, 'message')))
  for (const worker of workers) worker.send('listen')
} else {
  await serve()
}
