import { readFileSync } from 'node:fs'
import { expect, test, vi } from 'vitest'
import { readSettings } from '../../src/server/settings.js'

test('an empty variable is an unset one', () => {
  expect(readSettings({ PORT: '', GALLEY_API_KEYS: ' ' })).toEqual(readSettings({}))
  expect(readSettings({})).toMatchObject({ host: '127.0.0.1', port: 3000, apiKeys: [], trustProxy: false })
})

test('values are typed', () => {
  const env = { GALLEY_API_KEYS: 'a, b,', GALLEY_MAX_ROWS: '7', GALLEY_TRUST_PROXY: 'loopback, 10.0.0.0/8' }
  expect(readSettings(env)).toMatchObject({
    apiKeys: ['a', 'b'],
    limits: { rows: 7 },
    trustProxy: env.GALLEY_TRUST_PROXY,
  })
})

test.each([
  ['PORT', '70000'],
  ['GALLEY_WORKERS', '0'],
  ['GALLEY_MAX_BODY_BYTES', '32MB'],
  ['GALLEY_UPLOAD_BYTES', '1000'],
  ['GALLEY_LOG_LEVEL', 'loud'],
  ['GALLEY_REDIS_URL', 'http://user:password@host'],
  ['GALLEY_API_KEYS', ',,'],
  ['GALLEY_CORS_ORIGINS', 'https://example.org/'],
  ['GALLEY_TRUST_PROXY', 'localhost'],
])('a wrong %s is named, and its value is not repeated', (name, value) => {
  expect(() => readSettings({ [name]: value })).toThrow(new RegExp(`^${name}: (?!.*${value})`))
})

test('an unknown name is warned of', () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  readSettings({ GALLEY_WORKER: '3', GALLEY_WORKERS: '3', PATH: '/' })
  expect(warn.mock.calls).toEqual([[expect.stringContaining('GALLEY_WORKER ')]])
  warn.mockRestore()
})

test('the manual lists every setting', () => {
  const names: string[] = []
  readSettings(new Proxy({}, { get: (_, name: string) => void names.push(name) }))
  const manual = readFileSync(new URL('../../docs/operations.md', import.meta.url), 'utf8')
  expect(names.filter((name) => !manual.includes(`| \`${name}\``))).toEqual([])
})
