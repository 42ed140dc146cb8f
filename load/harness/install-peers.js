import { execSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'

const FOLDER = new URL('../peers/', import.meta.url)

function manifestIn(folder) {
  const file = new URL(`${folder}/package.json`, FOLDER)
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {}
}

/** Installs the peers and the texts unless their pinned versions are there, and gives those versions. */
export function installPeers() {
  const pinned = Object.entries(manifestIn('.').dependencies)
  if (pinned.some(([name, version]) => manifestIn(`node_modules/${name}`).version !== version)) {
    execSync('npm ci --no-audit --no-fund', { cwd: FOLDER, stdio: 'inherit' })
  }
  return pinned.map((entry) => entry.join(' '))
}
