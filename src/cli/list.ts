import { parseArgs } from 'node:util'
import { createGalley, type Galley } from '../local/index.js'
import { HELP } from './help.js'
import { readLocalSettings } from './local-settings.js'
import { UsageError } from './usage-error.js'

/** Each entry is a name to give, and a remark. */
const CATALOGUES = new Map<string, (galley: Galley) => Promise<string[][]>>([
  ['fonts', async (galley) => (await galley.fonts()).fonts.map(({ family, aliases }) => [family, aliases.join(', ')])],
  [
    'languages',
    async (galley) => (await galley.languages()).languages.map(({ id, aliases }) => [id, aliases.join(', ')]),
  ],
  ['themes', async (galley) => (await galley.themes()).themes.map(({ id, type }) => [id, type])],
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
  const entries = await read(await createGalley(readLocalSettings(process.env)))
  console.log(entries.map((entry) => entry.join('\t').trimEnd()).join('\n'))
  return 0
}
