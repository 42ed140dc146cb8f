import { Readable } from 'node:stream'
import { expect, test } from 'vitest'
import { createApp } from '../../src/index.js'

test('an app serves injected requests without listening, and closing ends its engines', async () => {
  const app = await createApp({ workers: 1, logLevel: 'silent', fontsDir: undefined })
  const { pool, lifecycle, replyBudget } = app.services
  const text = 'word '.repeat(5000)
  const layout = await app.inject({ method: 'POST', url: '/v1/layout', payload: { text, width: 1 } })
  expect(layout.json().lineCount).toBe(1)
  for (const payload of [Buffer.from('Hi'), Readable.from([Buffer.from('Hi')])]) {
    const image = await app.inject({ method: 'POST', url: '/v1/render?format=svg', payload })
    expect([image.statusCode, image.body]).toEqual([200, expect.stringContaining('<svg')])
  }
  await app.close()
  expect([lifecycle.openRequests, replyBudget.heldBytes, pool.readyEngines]).toEqual([0, 0, 0])
})

test('a fonts folder that does not exist stops the start', async () => {
  await expect(createApp({ workers: 1, logLevel: 'silent', fontsDir: '/no/such/folder' })).rejects.toThrow(
    '/no/such/folder',
  )
})
