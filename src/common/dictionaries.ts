import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'

/** The word list that `scripts/dictionaries.js` wrote for a script. */
export function readDictionary(script: string): Uint32Array {
  const file = createRequire(import.meta.url).resolve(`#dist/dictionaries/${script}.bin`)
  return new Uint32Array(new Uint8Array(readFileSync(file)).buffer)
}
