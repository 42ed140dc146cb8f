// Prepares the tables of grammars and themes. That is slow, so it is done only when their sources have changed.
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { isMainThread, Worker, workerData } from 'node:worker_threads'

const SYNTAX = 'src/formats/syntax'
const STAMP = 'dist/syntax/sources.sha256'
const PACKAGES = ['shiki', 'oniguruma-to-es', '@eslint-community/regexpp']
const MAX_THREADS = 4

const importSteps = () => import('../dist/src/formats/syntax/prepare/prepare.js')
const writeGrammars = async (counter) => (await importSteps()).writeGrammars(() => Atomics.add(counter, 0, 1))

export async function writeSyntaxTables() {
  const sources = [
    ...readdirSync(`${SYNTAX}/prepare`).map((name) => `${SYNTAX}/prepare/${name}`),
    `${SYNTAX}/tables.ts`,
    `${SYNTAX}/textmate/bytecode.ts`,
    ...PACKAGES.map((name) => `node_modules/${name}/package.json`),
  ]
  const digest = sources.reduce((hash, file) => hash.update(readFileSync(file)), createHash('sha256')).digest('hex')
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === digest) return

  rmSync('dist/syntax', { recursive: true, force: true })
  const counter = new Int32Array(new SharedArrayBuffer(4))
  const others = Array.from({ length: Math.min(availableParallelism(), MAX_THREADS) - 1 }, () =>
    once(new Worker(new URL(import.meta.url), { workerData: counter }), 'exit'),
  )
  await Promise.all([(await importSteps()).writeCatalogAndThemes(), writeGrammars(counter), ...others])
  writeFileSync(STAMP, digest)
}

if (!isMainThread) await writeGrammars(workerData)
