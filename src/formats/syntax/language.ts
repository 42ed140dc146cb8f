import { unknownLanguage } from './catalog.js'
import {
  ADDED_EXTENSIONS,
  EXTENSIONS,
  FILE_NAMES,
  IDS,
  INTERPRETERS,
  LINGUIST,
  PLAIN,
  SHARED_EXTENSIONS,
  XML_EXTENSIONS,
} from './naming/file-types.js'

export interface LanguageHints {
  language?: string
  filename?: string
}

/** Gives the first `length` units of the text. */
type Head = (length: number) => string

/** The most of a text that its language depends on. Licences at the top of a file can be long. */
const NAMING_LENGTH = 16_384
const FIRST_LINE_LENGTH = 256

/** Names that take any suffix, as `Dockerfile.dev` and `.env.local` do. */
const SUFFIXED_NAME = /^(dockerfile|containerfile|makefile|\.env)\./

/** The id of the language that a request names or implies, or undefined for plain text. */
export async function resolveLanguage({ language, filename }: LanguageHints, head: Head): Promise<string | undefined> {
  if (language === undefined && filename === undefined) return undefined
  const id = language === undefined ? await infer(baseName(filename ?? '').toLowerCase(), head) : named(language)
  return id === PLAIN ? undefined : id
}

function named(language: string): string {
  const id = IDS.get(language.trim().toLowerCase())
  if (!id) throw unknownLanguage(language)
  return id
}

const baseName = (path: string): string => path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)

const extensionOf = (name: string): string => (name.includes('.') ? name.slice(name.lastIndexOf('.') + 1) : '')

async function infer(name: string, head: Head): Promise<string | undefined> {
  const extension = extensionOf(name)
  const stem = name.slice(0, -extension.length - 1)
  const known = FILE_NAMES.get(name)
  if (known && known !== PLAIN) return known
  if (XML_EXTENSIONS.has(extension) && /^\s*<\?xml\s/.test(head(FIRST_LINE_LENGTH))) return 'xml'
  if (extension === 'php' && head(FIRST_LINE_LENGTH).startsWith('<?hh')) return 'hack'

  const common =
    known ?? EXTENSIONS.get(extension) ?? IDS.get(extension) ?? FILE_NAMES.get(SUFFIXED_NAME.exec(name)?.[1] ?? '')
  const compound = LINGUIST.extensions.get(`${extensionOf(stem)}.${extension}`)
  const rivals = SHARED_EXTENSIONS.get(extension)?.split(' ')
  if (common && common !== PLAIN && !rivals) return compound ?? common

  const found = interpretedLanguage(head(FIRST_LINE_LENGTH))
  // Some Raku scripts ask for `perl`.
  if (found && !(found === common && rivals)) return found
  if (common === PLAIN) return compound
  const listed = LINGUIST.fileNames.get(name) ?? compound
  if (listed) return listed
  if (ADDED_EXTENSIONS.has(extension) && !ADDED_EXTENSIONS.has(extensionOf(stem))) return infer(stem, head)
  const usual = common ?? LINGUIST.extensions.get(extension)
  if (usual && !rivals) return usual

  const { languageByContent } = await import('./naming/content.js')
  return languageByContent(head(NAMING_LENGTH), usual, rivals)
}

/** `python` for `#!/usr/bin/env -S python3.12 -u`. */
function interpretedLanguage(head: string): string | undefined {
  const words = /^#!(.*)/.exec(head)?.[1].trim().split(/\s+/) ?? []
  const program = baseName(words.find((word) => baseName(word) !== 'env' && !/^-|=/.test(word)) ?? '').toLowerCase()
  const unversioned = program === 'perl6' ? program : program.replace(/-?[\d.]+$/, '')
  return INTERPRETERS.get(unversioned) ?? IDS.get(unversioned) ?? LINGUIST.interpreters.get(unversioned)
}
