import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'

interface Manifest {
  version: string
  description: string
  dependencies: Record<string, string>
}

const require = createRequire(import.meta.url)

export const manifest = require('#package') as Manifest

/** Found by folder, because many packages do not export their manifest. */
function installedVersion(name: string): string | undefined {
  const file = require.resolve
    .paths(name)
    ?.map((folder) => path.join(folder, name, 'package.json'))
    .find(existsSync)
  return file && (require(file) as Manifest).version
}

let fingerprint: string | undefined

/** Covers all that can change a picture but the fonts: Galley's code, its dependencies and Node's own libraries. */
export function releaseFingerprint(): string {
  if (fingerprint) return fingerprint
  const { icu, v8 } = process.versions
  const dependencies = Object.keys(manifest.dependencies).map(installedVersion)
  const hash = createHash('sha256').update(JSON.stringify([manifest.version, dependencies, icu, v8, process.arch]))
  const code = path.dirname(require.resolve('#dist/src/index.js'))
  const files = readdirSync(code, { recursive: true, encoding: 'utf8' }).filter((file) => /\.(js|wasm)$/.test(file))
  for (const file of files.sort()) hash.update(readFileSync(path.join(code, file)))
  return (fingerprint = hash.digest('hex'))
}
