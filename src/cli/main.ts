#!/usr/bin/env node
import { cacheCompiledCode } from '../common/compile-cache.js'
import { HELP } from './help.js'
import { report } from './report.js'
import { UsageError } from './usage-error.js'

/** Gives the exit code. The commands are loaded only when run, so that `--help` answers at once. */
async function run([command, ...args]: string[]): Promise<number> {
  if (command === 'serve') return (await import('./serve.js')).serveCommand(args)
  if (command === 'render') return (await import('./render.js')).renderCommand(args)
  if (command === 'list') return (await import('./list.js')).listCommand(args)
  if (command === '--help' || command === '-h' || command === 'help') console.log(HELP)
  else if (command === '--version' || command === '-v')
    console.log((await import('../server/release.js')).manifest.version)
  else throw new UsageError(`${command ? `"${command}" is not a command. ` : ''}Give render, serve or list.`)
  return 0
}

cacheCompiledCode()
try {
  process.exitCode = await run(process.argv.slice(2))
} catch (caught) {
  const error = caught as NodeJS.ErrnoException
  const isUsage = error instanceof UsageError || String(error.code).startsWith('ERR_PARSE_ARGS')
  report(`galley: ${error.message}`)
  if (isUsage) report('See galley --help.')
  process.exitCode = isUsage ? 2 : 1
}
