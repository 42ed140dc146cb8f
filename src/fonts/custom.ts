import { createHash } from 'node:crypto'
import { readdirSync } from 'node:fs'
import path from 'node:path'
import type { Family } from './family.js'
import { FontFile } from './font-file.js'
import { readFontHeaders } from './font-header.js'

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
export function readFontsFolder(folder: string): { families: Family[]; fingerprint: string } {
  const families = new Map<string, Family>()
  const hash = createHash('sha256')
  const names = explained(folder, () => readdirSync(folder, { recursive: true, encoding: 'utf8' }))
  for (const name of names.filter(isFontFile).sort()) {
    const file = path.join(folder, name)
    const bytes = explained(file, () => new FontFile(file).read())
    hash.update(bytes)
    for (const [index, { names, ...style }] of explained(file, () => readFontHeaders(bytes)).entries()) {
      const font = new FontFile(file, index)
      for (const familyName of names) {
        const family = families.get(familyName.toLowerCase()) ?? { name: familyName, source: 'custom', members: [] }
        family.members.push({ ...style, fileFor: () => font })
        families.set(familyName.toLowerCase(), family)
      }
    }
  }
  return { families: [...families.values()], fingerprint: hash.digest('base64url') }
}
