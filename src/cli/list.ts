import { parseArgs } from 'node:util'
import type { GalleyClient } from '../client/index.js'
import { HELP } from './help.js'
import { readLocalSettings, withLocalService } from './local-service.js'
import { UsageError } from './usage-error.js'

/** Each entry is a name to give, and a remark. */
const CATALOGUES = new Map<string, (client: GalleyClient) => Promise<string[][]>>([
  ['fonts', async (client) => (await client.fonts()).fonts.map(({ family, aliases }) => [family, aliases.join(', ')])],
  [
    'languages',
    async (client) => (await client.languages()).languages.map(({ id, aliases }) => [id, aliases.join(', ')]),
  ],
  ['themes', async (client) => (await client.themes()).themes.map(({ id, type }) => [id, type])],
])

export async function listCommand(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    options: { help: { type: 'boolean', short: 'h' } },
    allowPositionals: true,
  })
  if (values.help) {
    console.log(HELP)
    return 0
  }
  const read = CATALOGUES.get(positionals.join(' '))
  if (!read) throw new UsageError('Give one of fonts, languages and themes.')
  const entries = await withLocalService({ ...readLocalSettings(process.env), workers: 1 }, read)
  console.log(entries.map((entry) => entry.join('\t').trimEnd()).join('\n'))
  return 0
}
