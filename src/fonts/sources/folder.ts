import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { readFont } from '../files/font-header.js'
import type { Family } from '../matching/family.js'
import { MAX_FILE_BYTES, type DiskFiles } from './font-file.js'

/** Hidden entries are passed over: editors, macOS and Kubernetes all leave copies in them. */
const isFontFile = (name: string): boolean => /\.(ttf|otf|ttc|otc|woff2?)$/i.test(name) && !/(^|[\\/])\./.test(name)

function explained<Result>(what: string, read: () => Result): Result {
  try {
    return read()
  } catch (cause) {
    throw new Error(`GALLEY_FONTS_DIR: cannot use ${what}: ${(cause as Error).message}`, { cause })
  }
}

/** The families in a folder and below it, and a hash of their files. */
export function readFontsFolder(folder: string, files: DiskFiles): { families: Family[]; fingerprint: string } {
  const families = new Map<string, Family>()
  // Imported here, since most starts have no folder and the module is slow to load.
  const hash = process.getBuiltinModule('node:crypto').createHash('sha256')
  const entries = explained(folder, () => readdirSync(folder, { recursive: true, encoding: 'utf8' }))
  for (const entry of entries.filter(isFontFile).sort()) {
    const location = path.resolve(folder, entry)
    const { plain, headers } = explained(location, () => readFont(readFileSync(location), MAX_FILE_BYTES))
    hash.update(plain)
    const file = files.file(location, () => location)
    for (const [index, { names, ...traits }] of headers.entries()) {
      for (const name of names) {
        const key = name.toLowerCase()
        if (!families.has(key)) families.set(key, { name, key, source: 'custom', members: [] })
        families.get(key)!.members.push({ ...traits, index, fileFor: () => file })
      }
    }
  }
  return { families: [...families.values()], fingerprint: hash.digest('base64url') }
}
