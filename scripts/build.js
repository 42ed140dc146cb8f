// What `npm run build` does after `tsc`: kernels, tables, bundles and the playground's files.
import { chmodSync, cpSync } from 'node:fs'
import asc from 'assemblyscript/asc'
import { writeBundles } from './bundle.js'
import { writeDictionaries } from './dictionaries.js'
import { writeSyntaxTables } from './syntax-tables.js'

for (const name of ['json', 'patterns', 'pixels', 'words']) {
  const files = [`src/kernels/${name}/index.ts`, '--outFile', `dist/src/kernels/${name}.wasm`]
  const { error } = await asc.main([...files, '-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd'], process)
  if (error) throw error
}
writeDictionaries('dist/dictionaries')
await import('./font-tables.js')
await writeSyntaxTables()
await writeBundles()
cpSync('playground/static', 'dist/playground', { recursive: true })
chmodSync('dist/src/cli/main.js', 0o755)
