import { listLanguages, unknownLanguage } from './catalog.js'
import { EXTENSIONS, FILE_NAMES, INTERPRETERS, PLAIN } from './file-types.js'

export interface LanguageHints {
  language?: string
  filename?: string
}

/** Ids by id and by alias. */
type LanguageIds = Map<string, string>

const PLAIN_NAMES = ['text', 'plaintext', 'plain', 'txt']
/** Names that take any suffix, as `Dockerfile.dev` and `.env.local` do. */
const SUFFIXED_NAME = /^(dockerfile|containerfile|makefile|\.env)\./

let languageIds: Promise<LanguageIds> | undefined
let rareFileTypes: Promise<Map<string, string>> | undefined

/** The id of the language that a request names or implies, or undefined for plain text. `head` is the text's start. */
export async function resolveLanguage(
  { language, filename }: LanguageHints,
  head: (length: number) => string,
): Promise<string | undefined> {
  if (language === undefined && filename === undefined) return undefined
  const ids = await (languageIds ??= indexLanguages())
  const id = language === undefined ? await infer(filename ?? '', head(256), ids) : named(language, ids)
  return id === PLAIN ? undefined : id
}

async function indexLanguages(): Promise<LanguageIds> {
  const ids = new Map(PLAIN_NAMES.map((name) => [name, PLAIN]))
  for (const { id, aliases } of await listLanguages()) {
    for (const name of [id, ...aliases]) ids.set(name.toLowerCase(), id)
  }
  return ids
}

function named(language: string, ids: LanguageIds): string {
  const id = ids.get(language.trim().toLowerCase())
  if (!id) throw unknownLanguage(language)
  return id
}

const baseName = (path: string): string => path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)

async function infer(filename: string, head: string, ids: LanguageIds): Promise<string | undefined> {
  const name = baseName(filename).toLowerCase()
  const extension = name.includes('.') ? name.slice(name.lastIndexOf('.') + 1) : ''
  const common =
    FILE_NAMES.get(name) ??
    EXTENSIONS.get(extension) ??
    ids.get(extension) ??
    FILE_NAMES.get(SUFFIXED_NAME.exec(name)?.[1] ?? '')
  if (common && common !== PLAIN) return common
  const interpreter = interpreterOf(head)
  const found = INTERPRETERS.get(interpreter) ?? ids.get(interpreter) ?? common
  if (found || !name) return found
  const rare = await (rareFileTypes ??= indexRareFileTypes(ids))
  return rare.get(name) ?? rare.get(`*.${extension}`)
}

/** `python` for `#!/usr/bin/env -S python3.12 -u`. */
function interpreterOf(head: string): string {
  const words = /^#!(.{0,200})/.exec(head)?.[1].trim().split(/\s+/) ?? []
  const program = words.find((word) => baseName(word) !== 'env' && !/^-|=/.test(word)) ?? ''
  return baseName(program)
    .toLowerCase()
    .replace(/[\d.]+$/, '')
}

/** GitHub Linguist's names and `*.extension`s. It is some 800 modules, so it is asked last. */
async function indexRareFileTypes(ids: LanguageIds): Promise<Map<string, string>> {
  interface Entry {
    name: string
    aliases?: readonly string[]
    extensions?: readonly string[]
    filenames?: readonly string[]
  }
  const entries: Entry[] = Object.values(await import('linguist-languages'))
  const types = new Map<string, string>()
  for (const { name, aliases = [], extensions = [], filenames = [] } of entries) {
    const names = [name.toLowerCase().replaceAll(' ', '-'), ...aliases]
    const id = names.map((each) => ids.get(each)).find(Boolean)
    if (!id) continue
    for (const filename of filenames) types.set(filename.toLowerCase(), id)
    for (const [rank, extension] of extensions.entries()) {
      // A shared extension goes to the language that lists it first among its own.
      const pattern = `*${extension.toLowerCase()}`
      if (rank === 0 || !types.has(pattern)) types.set(pattern, id)
    }
  }
  return types
}
