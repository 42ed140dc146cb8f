// Joins the modules of the command and the library into a few files. Loading three hundred took half of a cold start.
import { copyFileSync, rmSync } from 'node:fs'
import path from 'node:path'
import { build } from 'esbuild'

const CHUNKS = 'dist/chunks'

/** The server stays as it is, and an error's class must be the one that the unbundled code has. */
const SHARED = /src\/(cli\/(serve|usage-error)|client\/error|server\/release)\.js$/

/** Of the dependencies only zod, with its hundred files, is worth taking in. */
const externals = {
  name: 'externals',
  setup({ onResolve }) {
    onResolve({ filter: /./ }, ({ path: name, resolveDir, kind }) => {
      if (kind === 'entry-point' || name === 'zod') return undefined
      if (!name.startsWith('.')) return { external: true }
      const [shared] = SHARED.exec(path.join(resolveDir, name).replaceAll(path.sep, '/')) ?? []
      return shared && { path: `#dist/${shared}`, external: true }
    })
  },
}

/** It reads what `tsc` made, since esbuild's own TypeScript gets computed enums wrong, and writes over the two entries. */
export async function writeBundles() {
  rmSync(CHUNKS, { recursive: true, force: true })
  await build({
    entryPoints: ['dist/src/cli/main.js', 'dist/src/local/index.js'],
    allowOverwrite: true,
    outbase: 'dist',
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    plugins: [externals],
  })
  copyFileSync('node_modules/zod/LICENSE', `${CHUNKS}/zod.LICENSE`)
}
