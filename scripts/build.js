// What `npm run build` does after `tsc`: it compiles the kernels, writes the tables and copies the playground.
import { chmodSync, cpSync } from 'node:fs'
import asc from 'assemblyscript/asc'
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
cpSync('playground/static', 'dist/playground', { recursive: true })
chmodSync('dist/src/cli/main.js', 0o755)
