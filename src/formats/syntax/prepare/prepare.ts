// The build's part of highlighting. Nothing in this folder is loaded at run time.
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { brotliCompressSync, constants } from 'node:zlib'
import { bundledLanguagesInfo } from 'shiki/langs'
import { bundledThemesInfo } from 'shiki/themes'
import { tablePath } from '../tables.js'
import type { CaptureTable, Catalog, GrammarTable, Injection, PatternTable, RuleTable } from '../tables.js'
import { Assembler } from './assembler.js'
import { Linker, type LinkedCapture, type LinkedRule, type SourceGrammar } from './linker.js'
import { PatternCompiler, quotedGroupsOf } from './patterns.js'
import { prepareTheme } from './themes.js'

/** Markdown's grammar knows no fence for Nix or Vue, and these add them. */
const EXTRA_COMPANIONS: Record<string, string[] | undefined> = { markdown: ['markdown-nix', 'markdown-vue'] }

/** Each language's grammar, with those that Shiki loads beside it. */
async function importLanguages(): Promise<Map<string, SourceGrammar[]>> {
  const languages = new Map<string, SourceGrammar[]>()
  for (const { id, import: load } of bundledLanguagesInfo) {
    languages.set(id, [...new Set((await load()).default as unknown as SourceGrammar[])])
  }
  return languages
}

const grammarsOf = (languages: Map<string, SourceGrammar[]>): SourceGrammar[] => [
  ...new Set([...languages.values()].flat()),
]

export async function writeCatalogAndThemes(): Promise<void> {
  const catalog: Catalog = {
    languages: bundledLanguagesInfo.map(({ id, name, aliases = [] }) => ({ id, name, aliases })),
    themes: bundledThemesInfo.map(({ id, displayName, type }) => ({ id, name: displayName, type })),
    grammars: grammarsOf(await importLanguages()).map(({ name }) => name),
  }
  write('catalog.json', JSON.stringify(catalog))
  for (const { id, import: load } of bundledThemesInfo) {
    write(`themes/${id}.json`, JSON.stringify(prepareTheme(id, (await load()).default)))
  }
}

/** Writes grammars until none is left. Threads share the work by each calling `take` for the next number from 0. */
export async function writeGrammars(take: () => number): Promise<void> {
  const languages = await importLanguages()
  const grammars = grammarsOf(languages)
  const linker = new Linker(grammars)
  const injections = grammars.map((grammar) => {
    const extras = grammars.filter(({ name }) => EXTRA_COMPANIONS[grammar.name]?.includes(name))
    return linker.injectionsOf(grammar, [...(languages.get(grammar.name) ?? []), ...extras])
  })
  const compiler = new PatternCompiler()
  for (let index = take(); index < grammars.length; index = take()) {
    write(`grammars/${grammars[index].name}.br`, grammarFile(linker.rules[index], injections[index], compiler))
  }
}

function write(name: string, content: string | Uint8Array): void {
  mkdirSync(dirname(tablePath(name)), { recursive: true })
  writeFileSync(tablePath(name), content)
}

type Compile = (source: string, read: number[], isEnd: boolean) => PatternTable

function grammarFile(linked: LinkedRule[], injections: Injection[], compiler: PatternCompiler): Uint8Array {
  const assembler = new Assembler()
  const patterns = new Map<string, PatternTable>()
  const compile: Compile = (source, read, isEnd) => {
    const key = `${isEnd} ${read.join()} ${source}`
    if (!patterns.has(key)) patterns.set(key, compiler.compile(assembler, source, read, isEnd))
    return patterns.get(key)!
  }
  const table: GrammarTable = {
    rules: linked.map((rule) => ruleTable(rule, compile)),
    injections,
    sets: assembler.sets,
  }
  const file = Buffer.concat([Buffer.from(`${JSON.stringify(table)}\n`), assembler.bytecode()])
  return brotliCompressSync(file, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } })
}

function ruleTable({ source, captures, endCaptures, rules }: LinkedRule, compile: Compile): RuleTable {
  const name = source.name || undefined
  const opening = { name, captures: captureTables(captures) }
  if (source.match) return { ...opening, match: compile(source.match, groupsRead(captures, [source]), false) }
  if (source.begin === undefined) return { name, rules }
  const end = source.while || source.end || '\uffff'
  const quoted = quotedGroupsOf(end)
  return {
    ...opening,
    contentName: source.contentName || undefined,
    begin: compile(source.begin, [...groupsRead(captures, [source]), ...quoted], false),
    [source.while ? 'while' : 'end']: compile(end, groupsRead(endCaptures, []), true),
    endCaptures: captureTables(endCaptures),
    isEndLast: source.applyEndPatternLast ? true : undefined,
    quoted: quoted.length > 0 ? quoted : undefined,
    rules,
  }
}

function captureTables(captures: LinkedCapture[]): CaptureTable[] | undefined {
  if (captures.length === 0) return undefined
  return captures.map(({ group, source: { name, contentName }, rule }) =>
    rule === undefined ? [group, name ?? ''] : [group, name ?? '', contentName ?? '', rule],
  )
}

/** Those that are captures, and those that a name takes a part from, as `meta.tag.$1` does. */
function groupsRead(captures: LinkedCapture[], owners: LinkedRule['source'][]): number[] {
  const names = [...owners, ...captures.map(({ source }) => source)].map((each) => `${each.name} ${each.contentName}`)
  const named = Array.from(names.join().matchAll(/\$\{?(\d+)/g), (match) => Number(match[1]))
  return [...captures.map(({ group }) => group), ...named]
}
