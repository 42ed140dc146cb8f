// `npm run pictures`: the README's pictures are what its own examples draw.
import { copyFileSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { CHECKOUT, runExamples } from './examples.js'

const folder = mkdtempSync(path.join(tmpdir(), 'galley-pictures-'))
try {
  await runExamples('README.md', folder)
  for (const name of readdirSync(folder).filter((name) => name.endsWith('.png'))) {
    copyFileSync(path.join(folder, name), path.join(CHECKOUT, 'docs/pictures', name))
    console.log(`docs/pictures/${name}`)
  }
} finally {
  rmSync(folder, { recursive: true })
}
