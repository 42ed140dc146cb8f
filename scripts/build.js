// What `npm run build` does after `tsc`: it compiles the kernels and word lists, and puts the playground's files in place.
import { chmodSync, cpSync } from 'node:fs'
import asc from 'assemblyscript/asc'
import { writeDictionaries } from './dictionaries.js'

for (const name of ['json', 'pixels', 'words']) {
  const files = [`src/kernels/${name}/index.ts`, '--outFile', `dist/src/kernels/${name}.wasm`]
  const { error } = await asc.main([...files, '-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd'], process)
  if (error) throw error
}
writeDictionaries('dist/dictionaries')
cpSync('playground/static', 'dist/playground', { recursive: true })
chmodSync('dist/src/cli/main.js', 0o755)
