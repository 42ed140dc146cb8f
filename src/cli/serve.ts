import { parseArgs } from 'node:util'
import { serve } from '../app.js'
import { tuneHeap } from '../common/heap.js'
import { readSettings } from '../server/settings.js'
import { HELP } from './help.js'
import { UsageError } from './usage-error.js'

const options = { port: { type: 'string' }, host: { type: 'string' }, help: { type: 'boolean', short: 'h' } } as const

export async function serveCommand(args: string[]): Promise<number> {
  const { port, host, help } = parseArgs({ args, options }).values
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 65535)) {
    throw new UsageError('--port: Give a whole number from 0 to 65535')
  }
  tuneHeap()
  if (help) console.log(HELP)
  else await serve(readSettings({ ...process.env, PORT: port ?? process.env.PORT, HOST: host ?? process.env.HOST }))
  return 0
}
