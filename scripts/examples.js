// Runs the examples of a page of the manual as a reader would, against a server of their own.
import { execFile } from 'node:child_process'
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { createApp } from '#dist/src/index.js'

export const CHECKOUT = fileURLToPath(new URL('..', import.meta.url))

const RUNNERS = { sh: ['bash', '-ec'], js: [process.execPath, '--input-type=module', '-e'] }

/** All but the block that installs and tests, which is CI's own work. */
function examplesIn(page) {
  const blocks = [...readFileSync(path.join(CHECKOUT, page), 'utf8').matchAll(/^```(sh|js)\n(.*?)^```/gms)]
  return blocks.map(([, language, code]) => ({ language, code })).filter(({ code }) => !code.startsWith('npm '))
}

/** Gives an empty folder the files that examples read, and the package. */
function furnish(folder) {
  mkdirSync(path.join(folder, 'node_modules/.bin'), { recursive: true })
  const links = {
    docs: 'docs',
    'README.md': 'README.md',
    'node_modules/galley-render': '.',
    'node_modules/.bin/galley': 'dist/src/cli/main.js',
  }
  for (const [link, target] of Object.entries(links)) symlinkSync(path.join(CHECKOUT, target), path.join(folder, link))
}

/** Gives each example's code and what it printed. Their files are left in `folder`. */
export async function runExamples(page, folder) {
  furnish(folder)
  const app = await createApp({ workers: 1, logLevel: 'silent' })
  try {
    const { host } = new URL(await app.listen({ host: '127.0.0.1', port: 0 }))
    const env = { ...process.env, PATH: path.join(folder, 'node_modules/.bin') + path.delimiter + process.env.PATH }
    const results = []
    for (const { language, code } of examplesIn(page)) {
      const [command, ...args] = RUNNERS[language]
      // Without --fail, curl would save a refusal as if it were the picture.
      const local = code.replaceAll('localhost:3000', host).replace(/^curl /gm, "curl --fail --noproxy '*' ")
      const { stdout } = await promisify(execFile)(command, [...args, local], { cwd: folder, env })
      results.push({ code, stdout })
    }
    return results
  } finally {
    await app.close()
  }
}
