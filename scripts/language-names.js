// Joins GitHub Linguist's file names to Shiki's grammars. Linguist's list is some 800 modules, too slow to load for a
// request, so the result is kept in the source. After updating either package:
//   node scripts/language-names.js
import { writeFileSync } from 'node:fs'
import * as linguist from 'linguist-languages'
import { bundledLanguagesInfo } from 'shiki/langs'

const OUTPUT = new URL('../src/formats/syntax/naming/names.json', import.meta.url)

/** Tables from a grammar's id, or `text`, to what names it, in lower case and joined by bars. */
export function languageNames() {
  const aliases = new Map(
    bundledLanguagesInfo.flatMap(({ id, aliases = [] }) => [id, ...aliases].map((name) => [name.toLowerCase(), id])),
  )
  for (const name of ['text', 'plaintext', 'plain', 'txt']) aliases.set(name, 'text')
  const titles = new Map(bundledLanguagesInfo.map(({ id, name }) => [name, id]))
  const tables = { aliases, filenames: new Map(), extensions: new Map(), interpreters: new Map() }
  const entries = Object.values(linguist).map((entry) => {
    const names = [entry.name.toLowerCase().replaceAll(' ', '-'), ...(entry.aliases ?? [])]
    return { ...entry, id: names.map((name) => aliases.get(name)).find(Boolean) ?? titles.get(entry.name) }
  })
  for (const { id, filenames = [], extensions = [], interpreters = [] } of entries.filter((entry) => entry.id)) {
    for (const filename of filenames) tables.filenames.set(filename.toLowerCase(), id)
    for (const program of interpreters) tables.interpreters.set(program.toLowerCase(), id)
    for (const [rank, extension] of extensions.map((each) => each.slice(1).toLowerCase()).entries()) {
      // A shared extension goes to the language that lists it first among its own.
      if (rank === 0 || !tables.extensions.has(extension)) tables.extensions.set(extension, id)
    }
  }
  return Object.fromEntries(Object.entries(tables).map(([name, table]) => [name, byId(table)]))
}

function byId(table) {
  const groups = {}
  for (const [member, id] of table) groups[id] = id in groups ? `${groups[id]}|${member}` : member
  return groups
}

if (process.argv[1] === import.meta.filename)
  writeFileSync(OUTPUT, `${JSON.stringify(languageNames(), undefined, 2)}\n`)
