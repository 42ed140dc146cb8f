#!/usr/bin/env node
import { serveCommand } from './serve.js'
import { UsageError } from './usage-error.js'

const [command, ...args] = process.argv.slice(2)
try {
  if (command !== 'serve') throw new UsageError('Give a command: serve')
  process.exitCode = await serveCommand(args)
} catch (error) {
  console.error(`galley: ${(error as Error).message}`)
  process.exitCode = error instanceof UsageError ? 2 : 1
}
