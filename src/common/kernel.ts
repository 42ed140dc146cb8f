import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'

/** Compiles what the build made of a folder of `src/kernels`. */
export function loadKernel(name: 'json' | 'patterns' | 'pixels' | 'words'): WebAssembly.Module {
  return new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve(`#dist/src/kernels/${name}.wasm`)))
}
